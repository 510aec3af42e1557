"""The classical search: start at a uniform vertex, query, take k random steps, query again."""

import math
from functools import cache, cached_property, partial
from itertools import pairwise

import mpmath
import numpy as np

from qstride.arrays import Array, Floats, Sparse
from qstride.errors import LimitError
from qstride.exact.algebra import fixed_point, precise
from qstride.exact.classical import directed
from qstride.exact.classical.chains import forward_matrix
from qstride.exact.limits import FEWER_STEPS, require_affordable
from qstride.graphs.symmetry.quotient import Quotient
from qstride.messages import Message, Option

_PRECISE_CLASSES = 65
"""Enough for the largest hypercube, whose chances of 2^-64 would vanish in float64."""

_DENSE_CLASSES = 600
"""Up to here a whole spectrum is quicker than Lanczos's few eigenvalues."""


class RandomWalk:
    """The exact statistics of the classical search, from the Markov chain on the vertex classes.

    `steps` is k. A small undirected chain is held as a dense matrix in fixed point, which takes any
    k and any number of queries. Any other is a sparse matrix, which is applied step by step.

    >>> from qstride.graphs import Marked, Simplex
    >>> RandomWalk(Simplex(3).known_quotient(Marked(cliques=(0,))), steps=1).expected_queries()
    9.25
    """

    def __init__(self, quotient: Quotient, steps: int) -> None:
        self._quotient = quotient
        self._steps = steps
        self._unmarked = ~quotient.marked
        is_small = quotient.class_count <= _PRECISE_CLASSES and not quotient.arcs.is_directed
        # Fixed point finds the success as a difference, which would not be exactly 0 without marks.
        self._precise = is_small and quotient.marked.any()

    @cached_property
    def _chain(self) -> Sparse:
        return transition_matrix(self._quotient)

    def curve(self, queries: int) -> Floats:
        """The chance of having found a marked vertex after 0, 1, … `queries` queries."""
        if self._precise:
            query = self._precise_query()
            missed = [self._precise_start()]
            for _ in range(queries):
                missed.append(fixed_point.product(query, missed[-1]))
            return fixed_point.to_floats(missed[0].sum() - np.array(missed).sum(axis=1))
        require_affordable(self._steps * queries, self._chain.nnz, FEWER_STEPS)
        walkers = self._quotient.vertex_shares
        found = [0.0]
        forward = self._chain.T.tocsr()
        for _ in range(queries):
            found.append(walkers[self._quotient.marked].sum())
            walkers = walkers * self._unmarked
            for _ in range(self._steps):
                walkers = forward @ walkers
        return np.cumsum(found)

    def successes(self, queries: list[int]) -> list[float]:
        """Return the values of `curve` at these rising numbers of queries."""
        if not self._precise:
            return list(self.curve(queries[-1])[queries].tolist())
        start = self._precise_start()
        query = self._precise_query()
        missed = start
        leap = cache(partial(fixed_point.power, query))
        found = []
        for before, after in pairwise([0, *queries]):
            missed = fixed_point.product(leap(after - before), missed)
            found.append(float((start.sum() - missed.sum()) / fixed_point.ONE))
        return found

    def distributions(self, queries: int) -> Floats:
        """Where the walker is at query 0, 1, …; once it has found a marked vertex, it stays."""
        marked = self._quotient.marked
        forward = self._chain.T.tocsr()
        rows = [self._quotient.vertex_shares] * min(2, queries + 1)
        for _ in range(queries - 1):
            moving = rows[-1] * self._unmarked
            for _ in range(self._steps):
                moving = forward @ moving
            rows.append(rows[-1] * marked + moving)
        return np.array(rows)

    def expected_queries(self) -> float:
        """The mean number of queries, the successful one included; infinite if it may not end."""
        if self._quotient.arcs.is_directed:
            return directed.expected_queries(self._chain, self._quotient.marked, self._steps)
        if not self._always_ends():
            return math.inf
        if not self._precise:
            return self._solve_iteratively()
        with mpmath.workprec(fixed_point.BITS):
            system = fixed_point.identity(len(self._unmarked)) - self._precise_query()
            visits = mpmath.lu_solve(system.tolist(), self._precise_start().tolist())
            return float(sum(visits))

    def _precise_start(self) -> Array:
        sizes = self._quotient.exact.sizes
        return np.array([fixed_point.ratio(size, sizes.sum()) for size in sizes], dtype=object)

    def _precise_query(self) -> Array:
        """Return the matrix that drops walkers on marked vertices and moves the rest k steps."""
        quotient = self._quotient.exact
        arcs = self._quotient.arcs
        step = fixed_point.identity(quotient.class_count) * (arcs.degrees == 0)
        chances = map(fixed_point.ratio, quotient.counts, quotient.degrees[arcs.tails])
        step[arcs.heads, arcs.tails] = np.array(list(chances), dtype=object)
        return np.asarray(fixed_point.power(step, self._steps) * self._unmarked)

    def _always_ends(self) -> bool:
        """Tell whether a walker can reach a marked vertex at a query, wherever it starts."""
        if self._precise:
            return self._few_classes_end()
        from scipy.sparse import block_array
        from scipy.sparse.csgraph import connected_components

        links = self._chain
        if self._steps % 2 == 0:
            # An even stride never leaves its side of a bipartite graph.
            links = block_array([[None, links], [links, None]])
        parts = connected_components(links, directed=False)[1][: len(self._unmarked)]
        return bool(np.isin(parts, parts[self._quotient.marked]).all())

    def _few_classes_end(self) -> bool:
        """Answer `_always_ends` from a dense matrix, which saves loading SciPy."""
        quotient = self._quotient
        size = quotient.class_count
        links = np.zeros((size, size), dtype=bool)
        links[quotient.arcs.tails, quotient.arcs.heads] = quotient.transitions != 0
        links |= links.T
        if self._steps % 2 == 0:
            links = links @ links
        reaches = np.linalg.matrix_power(links | np.identity(size, dtype=bool), size)
        return bool(reaches[:, quotient.marked].any(axis=1).all())

    def _solve_iteratively(self) -> float:
        """Find the expected queries by conjugate gradients.

        The mean numbers x of failed queries solve (I − Q)·x = 1, where Q is P^k on the unmarked
        classes. Scaling each class by the root of its total degree makes that system symmetric.
        """
        from scipy.sparse.linalg import LinearOperator, cg

        quotient = self._quotient
        size = len(self._unmarked)
        require_affordable(
            self._steps * math.sqrt(size), self._chain.nnz, Message("lower ", Option("steps"))
        )
        symmetric = quotient.symmetric(quotient.transitions)
        scale = np.sqrt(np.asarray(quotient.sizes * quotient.degrees, dtype=float))

        def escape(vector: Floats) -> Floats:
            moved = vector * self._unmarked
            for _ in range(self._steps):
                moved = symmetric @ moved
            return np.asarray(vector - moved * self._unmarked)

        system = LinearOperator((size, size), escape, dtype=float)
        misses, failed = cg(system, scale * self._unmarked, rtol=1e-12)
        if failed:
            raise LimitError("the expected queries did not converge; choose a smaller graph")
        return 1 + float(quotient.vertex_shares @ (misses / scale))


def transition_matrix(quotient: Quotient) -> Sparse:
    """Return P, where P[u, v] is the chance of a step from class u to class v.

    A walker on an isolated vertex stays there.
    """
    from scipy.sparse import diags_array

    if quotient.arcs.is_directed:
        return forward_matrix(quotient.arcs).T.tocsr()
    isolated = diags_array((quotient.arcs.degrees == 0).astype(float))
    return (quotient.arcs.matrix(quotient.transitions) + isolated).tocsr()


def transition_eigenvalues(quotient: Quotient) -> Floats:
    """Return the eigenvalues of P, leaving out the isolated vertices."""
    connected = quotient.arcs.degrees > 0
    matrix = quotient.symmetric(quotient.transitions).toarray()
    return np.linalg.eigvalsh(matrix[np.ix_(connected, connected)])


def spectral_gap(quotient: Quotient) -> float:
    """Return 1 − λ, where λ is the largest eigenvalue of P below 1."""
    if precise.is_needed(quotient) and quotient.arcs.degrees.all():
        with mpmath.workdps(precise.DIGITS):
            scale = mpmath.diag([precise.number(d) ** -0.5 for d in quotient.exact.degrees])
            _, gaps, _ = precise.spectrum(-scale * precise.adjacency(quotient) * scale)
        return next((float(gap) for gap in gaps if gap > 1e-60), 1.0)
    is_dense = quotient.class_count <= _DENSE_CLASSES
    values = transition_eigenvalues(quotient) if is_dense else _leading_eigenvalues(quotient)
    return min(2.0, 1 - max((float(value) for value in values if value < 1 - 1e-12), default=0.0))


def _leading_eigenvalues(quotient: Quotient) -> Floats:
    """Estimate the largest eigenvalues of P below 1, to about 10⁻³, by Lanczos's method.

    Each connected component has the eigenvalue 1, and a rough estimate of that would pass for a
    tiny gap. Its eigenvector is known, so the method runs on a matrix in which it has −1 instead.
    """
    from scipy.sparse.csgraph import connected_components
    from scipy.sparse.linalg import LinearOperator, eigsh

    matrix = quotient.symmetric(quotient.transitions)
    _, parts = connected_components(matrix, directed=False)
    weights = np.asarray(quotient.sizes * quotient.degrees, dtype=float)
    totals = np.bincount(parts, weights)[parts]
    stationary = np.sqrt(weights / np.where(totals > 0, totals, 1))

    def deflated(vector: Floats) -> Floats:
        overlaps = np.bincount(parts, stationary * vector)
        return np.asarray(matrix @ vector - 2 * stationary * overlaps[parts])

    operator = LinearOperator(matrix.shape, deflated, dtype=float)
    start = np.random.default_rng(0).random(quotient.class_count)
    return np.asarray(eigsh(operator, 2, which="LA", v0=start, tol=1e-3, return_eigenvectors=False))
