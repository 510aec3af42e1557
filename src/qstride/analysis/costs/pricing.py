"""Each walk's expected cost at a given price of a query, and the cheapest of the walks."""

from dataclasses import dataclass, replace
from typing import Self

from qstride.analysis.costs.fault_tolerance import ResourceEstimator
from qstride.analysis.costs.rows import CostRow
from qstride.analysis.costs.tradeoff import StrideGrid
from qstride.analysis.costs.units import CostUnit, CxGates, every_call, without_the_oracle
from qstride.circuits.builder import BlockBuilder
from qstride.circuits.program import Program
from qstride.errors import real_number
from qstride.messages import Option
from qstride.options import Options
from qstride.plans.plan import Plan


@dataclass(frozen=True)
class Cheapest:
    """The cheapest of one graph's walks, at one price of a query.

    Each figure is the expected cost of a success. Attempts are repeated until one succeeds, and
    each attempt spends one more query on checking its answer.

    Attributes:
        graph: The graph's name.
        unit: The unit of the price and of every cost: `CX` or `T states`.
        oracle_cost: The price of a query.
        walk: The cheapest walk among those counted. For a list it may be a yardstick.
        expected_cost: That walk's cost.
        walks: Each walk's cost: at its cheapest k and t where it has a `tradeoff`, else on its
            own schedule.
        yardsticks: The cost of Grover's search and of guessing, which ignore the edges.
    """

    graph: str
    unit: str
    oracle_cost: float
    walk: str
    expected_cost: float
    walks: dict[str, float]
    yardsticks: dict[str, float]


class Pricing:
    """Collects the expected costs of one graph's walks, and then names the cheapest.

    Every walk is priced in CX gates, and also in T states if that unit is given. `oracle_cost` is
    the price of one query in either unit.
    """

    def __init__(self, oracle_cost: float, t_states: CostUnit | None) -> None:
        self.price = oracle_cost
        self.units: list[CostUnit] = [CxGates()] if t_states is None else [CxGates(), t_states]
        self._walks: dict[str, list[float]] = {}

    @classmethod
    def of(cls, options: Options, estimator: ResourceEstimator | None) -> Self | None:
        """Check the option `oracle_cost`, and return its pricing. Return None if it is absent."""
        if options.oracle_cost is None:
            return None
        price = real_number(options.oracle_cost, Option("oracle_cost"), zero=True)
        return cls(price, None if estimator is None else estimator.unit)

    def add_strides(self, row: CostRow, search: Plan, builders: list[BlockBuilder]) -> CostRow:
        """Price a walk at its cheapest steps per query and queries. Return the row with them."""
        strides = StrideGrid(search, builders)
        found = [strides.tradeoff(self.price, unit) for unit in self.units]
        self._walks[row.walk] = [tradeoff.expected_cost for tradeoff in found]
        in_t_states = found[1] if len(found) > 1 else None
        return replace(row, tradeoff=found[0], t_state_tradeoff=in_t_states)

    def add(self, row: CostRow, program: Program) -> None:
        """Price a walk on its own schedule, unless it never succeeds or has no queries to count."""
        # A continuous search in the subspace encoding has its oracle built in.
        hides_queries = row.oracle_time is not None and not row.queries
        if row.success_probability and not hides_queries:
            self._walks[row.walk] = self.expected(row, program)

    def cheapest(
        self, graph: str, grover: tuple[CostRow, Program] | None, guesses: float
    ) -> list[Cheapest]:
        """Name the cheapest walk in each unit, and forget the walks, ready for the next graph.

        `grover` is the row and the circuit of Grover's search, and `guesses` is the expected number
        of queries of classical guessing.
        """
        walks = self._walks
        self._walks = {}
        yardsticks = {} if grover is None else {"grover": self.expected(*grover)}
        yardsticks["guessing"] = [self.price * guesses for _ in self.units]
        found = []
        for place, unit in enumerate(self.units if walks else []):
            costs = {walk: own[place] for walk, own in walks.items()}
            walk = min(costs, key=costs.__getitem__)
            others = {name: own[place] for name, own in yardsticks.items()}
            found.append(Cheapest(graph, unit.name, self.price, walk, costs[walk], costs, others))
        return found

    def expected(self, row: CostRow, program: Program | None, checks: int = 1) -> list[float]:
        """Return (gates outside the oracle + price · (queries + checks)) / success, in each unit.

        `checks` counts the queries that check an attempt's answer.
        """
        assert row.success_probability
        gates = without_the_oracle([] if program is None else every_call(program))
        queries = self.price * (row.queries + checks)
        attempts = (float(unit.price(gates) + queries) for unit in self.units)
        return [cost / row.success_probability for cost in attempts]
