"""The table of costs for searches in a list: the walk, and the searches that it competes with."""

from collections.abc import Sequence
from dataclasses import replace

from qstride.algorithms.element_distinctness import rivals
from qstride.algorithms.element_distinctness.planning import DEFAULT_SUCCESS
from qstride.algorithms.element_distinctness.reference import exact_reference, solution_notes
from qstride.analysis.costs.fault_tolerance import ResourceEstimator
from qstride.analysis.costs.pricing import Cheapest, Pricing
from qstride.analysis.costs.result import Costs
from qstride.analysis.costs.rows import CostRow, count_program
from qstride.circuits.lists.grover import grover_program
from qstride.circuits.lists.requests import ask_list
from qstride.circuits.lists.walk import require_buildable, walk_program
from qstride.circuits.options import CircuitOptions
from qstride.circuits.program import Program
from qstride.errors import LimitError
from qstride.messages import Message
from qstride.options import Options
from qstride.plans.lists.plan import WALK_NAME, ListPlan
from qstride.progress import silent

_WIDEST_WITH_DEPTH = 800
"""The depth of a wider circuit would take far longer to find than all its counts."""

_NO_LIST = "with no list given, the lookups are counted on a random one"


class ListCostTable:
    """Collects the rows of one problem after another, as `CostTableBuilder` does for graphs."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._shallow = options.part(CircuitOptions).shallow
        budget = options.error_budget
        self._estimator = None if budget is None else ResourceEstimator(budget)
        self._pricing = Pricing.of(options, self._estimator)
        self._costs = Costs([], [], [])
        self._notes: list[str] = []

    def costs(self, problems: Sequence[object]) -> Costs:
        for done, problem in enumerate(problems):
            self._options.progress("counting gates", done, len(problems))
            self._add(ask_list(problem, self._options))
        return replace(self._costs, notes=tuple(dict.fromkeys(self._notes)))

    def _add(self, plan: ListPlan) -> None:
        """Add the walk's row and its yardsticks. If too large to build, they lack gates."""
        given, schedule = plan.given, plan.schedule
        size, arity = given.size, given.predicate.arity
        # Several problems of one kind must differ in their names.
        taken = sum(row.graph.partition(" #")[0] == given.name for row in self._costs.rows)
        name = f"{given.name} #{taken + 1}" if taken else given.name

        def row_of(walk: str, queries: int, success: float | None) -> CostRow:
            return CostRow(
                graph=name, walk=walk, size=size, queries=queries, success_probability=success
            )

        walk = row_of(WALK_NAME, schedule.queries, self._success(plan))
        walk = replace(walk, walk_steps=schedule.steps * schedule.rounds)
        target = self._options.success or DEFAULT_SUCCESS
        classical = row_of("classical", *rivals.classical(size, arity, target))
        grover = row_of("grover", *rivals.grover(size, arity, target))
        nested = [row_of("buhrman", *rivals.buhrman(size, target))] if arity == 2 else []
        aim = f"the yardsticks aim for a success of {target} on a list with one solution"
        self._notes += [f"{name}: {schedule}", *plan.notes, aim]
        try:
            require_buildable(given, schedule)
        except LimitError:
            if self._pricing or self._estimator:
                raise
            self._notes.append(f"{name} is too large to build, so only its queries are counted")
        else:
            if given.values is None and given.oracle is None:
                self._notes.append(_NO_LIST)
            walk_gates = walk_program(given, schedule, shallow=self._shallow)
            rounds = int(grover.queries) // (2 * arity)
            grover_gates = grover_program(given, rounds, shallow=self._shallow)
            walk, grover = self._counted(walk, walk_gates), self._counted(grover, grover_gates)
            if self._pricing is not None:
                # The walk measures its values. Grover's search must query its answer to check it.
                searches = [
                    (walk, walk_gates, 0),
                    (grover, grover_gates, arity),
                    (classical, None, 0),
                ]
                self._costs.cheapest.extend(_cheapest(self._pricing, searches))
        self._costs.rows.append(walk)
        self._costs.yardsticks.extend([grover, *nested, classical])

    def _success(self, plan: ListPlan) -> float | None:
        try:
            self._notes += solution_notes(plan)
            return exact_reference(plan, silent).success
        except LimitError as error:
            self._notes.append(Message("no success probability: ", error.message))
            return None

    def _counted(self, row: CostRow, program: Program) -> CostRow:
        counted = count_program(program, row, with_depth=program.width <= _WIDEST_WITH_DEPTH)
        # A round holds many queries, so no stride lies between two of them.
        row = replace(counted, cx_per_stride=None)
        if self._estimator is None:
            return row
        row, note = self._estimator.with_estimate(row, program)
        self._notes += [f"{row.graph} {row.walk}: {note}"] if note else []
        return row


def _cheapest(
    pricing: Pricing, searches: list[tuple[CostRow, Program | None, int]]
) -> list[Cheapest]:
    """Name the cheapest of the walk and its yardsticks. Each comes with its `checks`."""
    expected = {
        row.walk: pricing.expected(row, program, checks)
        for row, program, checks in searches
        if row.success_probability
    }
    found = []
    for place, unit in enumerate(pricing.units):
        others = {name: costs[place] for name, costs in expected.items()}
        best, least = min(others.items(), key=lambda pair: pair[1])
        walks = {WALK_NAME: others.pop(WALK_NAME)} if WALK_NAME in others else {}
        graph = searches[0][0].graph
        found.append(Cheapest(graph, unit.name, pricing.price, best, least, walks, others))
    return found
