"""The coined walk on every arc, without a matrix of the step."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from qstride.arrays import Array, Floats
from qstride.exact.limits import require_affordable
from qstride.graphs import Graph, Marked, Simplex
from qstride.graphs.quotient import Quotient
from qstride.graphs.refinement import whole_quotient
from qstride.machine import require_memory
from qstride.progress import Progress, silent


class SteppedWalk(ABC):
    """A model that takes its walk steps one by one."""

    size: int
    progress: Progress = staticmethod(silent)

    @abstractmethod
    def probabilities(self, steps: int) -> Iterator[float]:
        """The success probability after 0, 1, 2, … queries, without end."""

    def curve(self, steps: int, queries: int) -> Floats:
        require_affordable(steps * queries, self.size, "lower --steps or --queries")
        curve = np.empty(queries + 1)
        for done, probability in zip(range(queries + 1), self.probabilities(steps), strict=False):
            curve[done] = probability
            self.progress(f"exact model, k = {steps}", done, queries)
        return curve

    def success(self, steps: int, queries: int) -> float:
        return float(self.curve(steps, queries)[-1])


class ArcWalk(SteppedWalk):
    """One amplitude for each arc of a quotient; `whole_quotient` gives the whole graph.

    A state lists the amplitude that each of the graph's own arcs has in that class, so on the
    whole graph it is the state vector, in the order of `Graph.arcs`.
    """

    def __init__(self, quotient: Quotient, *, skw: bool = False) -> None:
        from scipy.sparse import csr_array

        self.quotient = quotient
        self.size = quotient.dimension
        self._skw = skw
        layout = (2 * quotient.transitions, np.arange(self.size), quotient.arcs.starts)
        self._twice_mean = csr_array(layout, shape=(quotient.class_count, self.size))

    def coin(self, state: Array) -> Array:
        return np.asarray((self._twice_mean @ state)[self.quotient.arcs.tails] - state)

    def shift(self, state: Array) -> Array:
        return np.asarray(state[self.quotient.arcs.reverse])

    def step(self, state: Array) -> Array:
        """U0 = shift · coin, in one pass fewer than the two apart."""
        arcs = self.quotient.arcs
        result: Array = (self._twice_mean @ state).take(arcs.heads, mode="clip")
        result -= state.take(arcs.reverse, mode="clip")
        return result

    def apply_oracle(self, state: Array) -> None:
        """R_w in place; for `skw`, the reflection that turns the next coin into −I."""
        marked = self.quotient.marked_arcs
        if self._skw:
            state[marked] -= (self._twice_mean @ state)[self.quotient.arcs.tails[marked]]
        else:
            state[marked] *= -1

    def probabilities(self, steps: int) -> Iterator[float]:
        marked = self.quotient.marked_arcs
        shares = self.quotient.arc_shares[marked]
        state = np.ones(self.size)
        while True:
            yield float(shares @ state[marked] ** 2)
            self.apply_oracle(state)
            for _ in range(steps):
                state = self.step(state)


class SimplexWalk(SteppedWalk):
    """The whole simplex as an array over (clique, tail, head), with bridges on the diagonal.

    Inside a clique the shift transposes the last two axes. Rather than move the data, each step
    swaps which of them is read as the tail, so the state is updated in place.
    """

    def __init__(self, graph: Simplex, marked: Marked, *, skw: bool = False) -> None:
        self.size = graph.arc_count
        require_memory(10 * self.size, f"the whole of {graph.name}", "use --model subspace")
        self._graph = graph
        self._marked = np.nonzero(graph.marked_mask(marked).reshape(graph.m + 1, graph.m))
        self._skw = skw

    def probabilities(self, steps: int) -> Iterator[float]:
        m = self._graph.m
        state = np.ones((m + 1, m, m))
        diagonal = state.reshape(m + 1, m * m)[:, :: m + 1]
        bridges = self._graph.bridges().reshape(m + 1, m)
        twice_mean = np.full(m, 2 / m)
        while True:
            rows = state[self._marked]
            yield float((rows**2).sum() / self.size)
            state[self._marked] = rows - (rows @ twice_mean)[:, None] if self._skw else -rows
            for _ in range(steps):
                # Minus the coin: the global sign is unobservable, and saves a negation.
                state -= (state @ twice_mean)[:, :, None]
                diagonal[:] = diagonal.ravel()[bridges]
                state = state.transpose(0, 2, 1)


def whole_graph_walk(graph: Graph, marked: Marked, *, skw: bool = False) -> SteppedWalk:
    """The whole-graph model, in memory proportional to the arcs."""
    if isinstance(graph, Simplex):
        return SimplexWalk(graph, marked, skw=skw)
    return ArcWalk(whole_quotient(graph, marked), skw=skw)
