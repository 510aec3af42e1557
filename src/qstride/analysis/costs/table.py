"""The table of costs, built one graph at a time."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from qstride.algorithms.base import Reference, Request, Walk
from qstride.algorithms.catalogue import WALK_OPTIONS, WALKS, find_walks
from qstride.algorithms.planning import (
    NOT_CONTINUOUS,
    make_request,
    names_a_search,
    require_taken_by,
    walk_for,
)
from qstride.analysis.costs.fault_tolerance import ResourceEstimator
from qstride.analysis.costs.pricing import Pricing
from qstride.analysis.costs.result import Costs
from qstride.analysis.costs.rows import CostRow, blank_row, count_program, count_routed
from qstride.circuits.builder import BlockBuilder
from qstride.circuits.compiler import Compiler
from qstride.circuits.devices.device import find_device
from qstride.circuits.devices.encoding_advice import encoding_notes
from qstride.circuits.devices.synthesis_choice import fewest_routed
from qstride.circuits.options import CircuitOptions
from qstride.circuits.program import Program
from qstride.circuits.walks.grover import grover_program, search_space
from qstride.errors import InputError, LimitError
from qstride.graphs.base import NOTHING
from qstride.graphs.loading import GraphLike, load
from qstride.graphs.marked_sets import remembering
from qstride.graphs.options import GraphOptions
from qstride.messages import Message, MessagePart, Option, warn
from qstride.options import Options
from qstride.options.declaration import CIRCUIT, TIME
from qstride.plans.plan import Plan
from qstride.plans.problem import Problem
from qstride.runs.searches.guessing import guessing_notes
from qstride.runs.searches.oracle_marks import with_truth_table
from qstride.runs.searches.success_notes import failure_notes

Item = TypeVar("Item")
Found = TypeVar("Found")


class CostTableBuilder:
    """Collects the rows and the notes of one call of `cost`.

    Call `add` for each graph, and then `costs` for the result. The options are checked when the
    builder is made, so that a mistake is refused before any circuit is built.
    """

    def __init__(self, options: Options) -> None:
        """Find the walks, the device and the prices that the options name."""
        names = [options.walk] if isinstance(options.walk, str) else list(options.walk or ())
        self._options = replace(
            options, walk=",".join(names) or None, marked=remembering(options.marked)
        )
        self._circuit = options.part(CircuitOptions)
        if options.sequence is None:
            self._walks = find_walks(names, is_search=names_a_search(self._options))
        else:
            self._walks = [walk_for(None, self._options)]
        self._general_notes: list[str] = []
        if len(self._walks) > 1:
            self._general_notes += require_taken_by(self._options, self._walks)
        budget = options.error_budget
        self._estimator = None if budget is None else ResourceEstimator(budget)
        self._pricing = self._parse_price()
        self._device = None if options.device is None else find_device(options.device)
        self._costs = Costs([], [], [])
        self._row_notes: list[tuple[str, str]] = []
        self._counted: list[Walk] = []
        self._searched: Problem | None = None
        """The latest row's problem, with the marks that its oracle really has."""

    def add(self, graph: GraphLike | Plan, graph_options: GraphOptions) -> None:
        """Add a graph's rows: the walks asked for, and for a search those to compare with."""
        requests = self._requests(graph, graph_options)
        problem = requests[0].problem
        name = problem.graph.name
        self._costs.rows.extend(
            self._each_that_works(requests, self._asked_row, lambda one: f"{name} {one.walk.name}")
        )
        if problem.graph.source:
            self._costs.sources.append(dict(problem.graph.source))
        if problem.is_search:
            self._add_other_walks(requests[0])
            self._add_yardsticks(replace(problem, marked=(self._searched or problem).marked))

    def costs(self) -> Costs:
        """Return the finished table. A note about one row names that row, if there are several."""
        lacking: dict[str, MessagePart] = {}
        if not any(walk.is_continuous for walk in self._counted):
            lacking[TIME] = NOT_CONTINUOUS
        if not any(walk.has_circuit for walk in self._counted):
            lacking[CIRCUIT] = "acts on a circuit, and this walk has none; drop it"
        # Grover's row uses the synthesis in any case.
        idle = self._options.without(["synthesis"]).check_effect(lacking)
        subjects = {subject for subject, _ in self._row_notes}
        is_one = len(self._costs.rows) == len(subjects) == 1
        own = [note if is_one else f"{subject}: " + note for subject, note in self._row_notes]
        return replace(self._costs, notes=(*idle, *dict.fromkeys(self._general_notes), *own))

    def _parse_price(self) -> Pricing | None:
        """Check `oracle_cost`, which needs a search with a circuit. Return None if it is absent."""
        options = self._options
        pricing = Pricing.of(options, self._estimator)
        if pricing is None:
            return None
        if not names_a_search(options) or not any(walk.has_circuit for walk in self._walks):
            raise InputError(
                Option("oracle_cost"),
                " prices the queries of a search's circuit; give one, such as ",
                Option("walk", "multistep"),
            )
        return pricing

    def _requests(self, graph: GraphLike | Plan, graph_options: GraphOptions) -> list[Request]:
        """Return one checked request for each walk that can run on the graph.

        Where several searches parse the graph in the same way, it is loaded only once.
        """
        # Whether the tolerance has an effect shows only once all rows are known.
        options = self._options.without(["tolerance"])
        if isinstance(graph, Plan):
            return [make_request(graph, options, graph_options)]
        if len(self._walks) == 1:
            only = options.walk and self._walks[0].name
            return [make_request(graph, replace(options, walk=only), graph_options)]
        take_chains = all(one.keeps_directions or one.may_keep_directions for one in self._walks)
        if not names_a_search(options) or take_chains:
            # Each walk on a chain reads a file in its own way.
            return [make_request(graph, options, graph_options, walk) for walk in self._walks]
        built = load(graph, graph_options)

        def request_for(walk: Walk) -> Request:
            if walk.keeps_directions:
                return make_request(graph, options, graph_options, walk)
            return make_request(built, options, GraphOptions(), walk)

        return self._each_that_works(
            self._walks, request_for, lambda walk: f"{built.name} {walk.name}"
        )

    def _each_that_works(
        self, items: Sequence[Item], work: Callable[[Item], Found], subject: Callable[[Item], str]
    ) -> list[Found]:
        """Apply `work` to each item, and leave out with a note any item that is refused.

        `subject` names an item in that note. If all are refused, the first refusal is raised.
        """
        found = []
        refusals = []
        for item in items:
            try:
                found.append(work(item))
            except InputError as error:
                refusals.append((item, error))
        if not found:
            raise refusals[0][1]
        for item, refusal in refusals:
            self._row_notes.append((subject(item), Message("no row: ", refusal.message)))
        return found

    def _add_other_walks(self, request: Request) -> None:
        """Add the paper's other searches, if this is the paper's problem and no walk was chosen."""
        has_chosen = bool(
            {"walk", "sequence", "device", *WALK_OPTIONS} & set(self._options.given())
        )
        if has_chosen or not request.problem.paper_size:
            return
        name = self._options.schedule or "paper"
        for walk in WALKS.values():
            if walk.in_the_paper and walk is not request.walk:
                other = Request(walk=walk, problem=request.problem, name=name)
                row, _, program = self._row(Compiler(other, self._circuit))
                if self._pricing is not None and program is not None:
                    self._pricing.add(row, program)
                self._costs.other_walks.append(row)

    def _asked_row(self, request: Request) -> CostRow:
        """Count a walk that the user asked for, price it if need be, and keep its notes."""
        compiler = Compiler(request, self._circuit)
        row, plan, program = self._row(compiler)
        self._searched = plan.problem
        self._general_notes += [*request.notes, *request.walk.caveats(plan)]
        notes = []
        if row.success_probability is not None:
            notes = guessing_notes(plan, Reference(row.success_probability, None))
            success = row.success_probability
            notes += failure_notes(plan, success, success, row)
        if self._pricing is not None and plan.marked == NOTHING:
            raise InputError(
                "nothing is marked, so no success has a price; drop ", Option("oracle_cost")
            )
        if self._pricing is not None and program is not None:
            if _has_strides(request.walk):
                row = self._pricing.add_strides(row, plan, self._builders(compiler, program))
            else:
                self._pricing.add(row, program)
        if any(found and found.only_a_guess for found in (row.tradeoff, row.t_state_tradeoff)):
            notes.append(
                "the cheapest choice at this price is only a guess: it succeeds no more often "
                "than measuring the start"
            )
        self._row_notes += [(f"{row.graph} {row.walk}", note) for note in notes]
        return row

    def _builders(self, compiler: Compiler, program: Program) -> list[BlockBuilder]:
        """Return the block builders with which other numbers of steps per query are priced.

        The program's builder may have been chosen because it is cheapest for this k alone. Then the
        compiler's default builder is priced too, unless a device or a construction fixes the
        choice.
        """
        is_pinned = self._device is not None or self._options.construction is not None
        if is_pinned or program.builder is compiler.builder:
            return [program.builder]
        return [program.builder, compiler.builder]

    def _row(self, compiler: Compiler) -> tuple[CostRow, Plan, Program | None]:
        """Count one walk. Return its row, its plan, and its circuit if it has one.

        With a user's oracle, the plan and the success are for the vertices that this oracle marks.
        """
        request = compiler.request
        walk = request.walk
        row = blank_row(request.problem.graph, walk.name)
        program = None
        if walk.has_circuit or not request.problem.is_search:
            program, row = self._with_gate_counts(compiler, row)
        plan = request.plan
        self._counted.append(walk)
        if not plan.is_search:
            return replace(row, success_probability=None), plan, program
        if program is None:
            request, form = with_truth_table(request, self._circuit)
            self._general_notes += request.notes
            plan = request.plan
            steps = walk.steps_taken(plan)
            row = replace(row, queries=plan.schedule.length, walk_steps=steps, oracle_form=form)
        elif (oracle := program.builder.user_oracle) is not None and oracle.readable:
            plan = walk.with_marks(plan, oracle.marked())
        row = replace(
            row,
            steps_per_query=plan.schedule.steps,
            oracle_time=plan.schedule.time,
            success_probability=_success(walk, plan),
        )
        return row, plan, program

    def _with_gate_counts(self, compiler: Compiler, row: CostRow) -> tuple[Program, CostRow]:
        """Build the circuit, routed if there is a device, and fill the row with its counts."""
        if self._device is None:
            program = compiler.program()
        else:
            program, routed = fewest_routed(compiler, self._device)
            row = replace(row, routed=count_routed(program, routed, self._device))
            advice = encoding_notes(compiler, self._device, routed)
            self._row_notes += [(f"{row.graph} {row.walk}", note) for note in advice]
        self._general_notes += program.notes
        row = count_program(program, row, is_continuous=compiler.request.walk.axis.is_time)
        return program, self._with_estimate(row, program)

    def _with_estimate(self, row: CostRow, program: Program) -> CostRow:
        """Add the fault-tolerant figures to the row, if an error budget was given."""
        if self._estimator is None:
            return row
        row, note = self._estimator.with_estimate(row, program)
        if note is not None:
            self._row_notes.append((f"{row.graph} {row.walk}", note))
        return row

    def _add_yardsticks(self, problem: Problem) -> None:
        """Add the two searches that ignore the edges: Grover's search and classical guessing.

        These are a graph's last rows, so its cheapest walk is chosen here too.
        """
        grover = None
        space = search_space(problem)
        if space is not None and problem.marked != NOTHING:
            program, success = grover_program(*space, shallow=self._circuit.shallow)
            row = replace(blank_row(problem.graph, "grover"), success_probability=success)
            row = self._with_estimate(count_program(program, row), program)
            self._costs.yardsticks.append(row)
            grover = row, program
        guesses = problem.guessing_queries
        self._costs.yardsticks.append(
            replace(blank_row(problem.graph, "guessing"), queries=guesses)
        )
        if self._pricing is not None:
            self._costs.cheapest.extend(self._pricing.cheapest(problem.graph.name, grover, guesses))


def _has_strides(walk: Walk) -> bool:
    """Tell whether the walk has a circuit whose number of steps per query may be chosen."""
    return walk.has_circuit and "steps" in walk.free_options


def _success(walk: Walk, search: Plan) -> float | None:
    """Return the exact success probability, or warn and return None if the graph is too large."""
    try:
        return walk.success(search)
    except LimitError as error:
        # The gates of a graph can be counted far beyond the size at which it can be walked.
        warn("no success probability: ", error.message)
        return None
