"""The expected length of a classical search on a chain that is not reversible."""

import math

import numpy as np

from qstride.arrays import Bools, Floats, Sparse
from qstride.machine import require_memory
from qstride.messages import Message, Option

_MOST_FACTORED = 3000
"""A system of more vertices is factored only if iterating fails, since its fill may be dense."""

_MOST_ITERATIONS = 10_000

_BYTES_PER_ENTRY = 40
"""A chance and its index, in the power of the chain and in the copies made of it."""

_BYTES_PER_FACTORED_ENTRY = 12
"""A float and its index."""


def expected_queries(chain: Sparse, marked: Bools, steps: int) -> float:
    """Return the mean number of queries from a uniform start, or infinity if it may not end.

    Let Q be the chain's `steps`-th power, restricted to the unmarked vertices. The mean numbers of
    failed queries from each of those solve (I − Q)·x = 1.
    """
    from scipy.sparse import eye_array
    from scipy.sparse.csgraph import dijkstra
    from scipy.sparse.linalg import matrix_power

    size = len(marked)
    chain = chain.copy()
    chain.eliminate_zeros()
    widest = int(np.diff(chain.indptr).max())
    reached = min(size, widest ** min(steps, size.bit_length()))
    require_memory(
        _BYTES_PER_ENTRY * size * reached, "the chain's stride", Message("lower ", Option("steps"))
    )
    stride = matrix_power(chain, steps).tocsr()
    distances = dijkstra(stride.T, indices=np.flatnonzero(marked), unweighted=True, min_only=True)
    if np.isinf(distances).any():
        return math.inf
    unmarked = np.flatnonzero(~marked)
    if not len(unmarked):
        return 1.0
    misses = _solved(eye_array(len(unmarked)) - stride[unmarked][:, unmarked])
    return 1 + float(misses.sum()) / size


def _solved(system: Sparse) -> Floats:
    """Return the x for which `system`·x is all ones."""
    from scipy.sparse.linalg import bicgstab, spsolve

    ones = np.ones(system.shape[0])
    if len(ones) > _MOST_FACTORED:
        solution, failed = bicgstab(system, ones, rtol=1e-10, maxiter=_MOST_ITERATIONS)
        if not failed:
            return np.asarray(solution)
        # Iterating fails on chains that mix slowly, such as a long cycle.
        require_memory(
            _BYTES_PER_FACTORED_ENTRY * len(ones) ** 2,
            "solving for this chain's expected queries",
            "choose a smaller graph",
        )
    return np.atleast_1d(spsolve(system.tocsc(), ones))
