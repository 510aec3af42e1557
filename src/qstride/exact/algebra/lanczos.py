"""Bounds on both ends of a sparse matrix's spectrum, from outside.

Lanczos's estimates lie inside the spectrum, so they make a gap look too wide, and a small residual
does not show that no eigenvalue was missed. But its k-th vector is p(A)·v, where the polynomial p
has the estimates for roots. That vector has norm 1, so |p(λ)|·|⟨λ|v⟩| ≤ 1 for every eigenvalue λ,
and none lies where |p| is large, unless the random v is all but orthogonal to its eigenvector.

Van Dorsselaer, Hochstenbach and van der Vorst, "Computing probabilistic bounds for extreme
eigenvalues of symmetric matrices with the Lanczos method", SIAM J. Matrix Anal. Appl. 22, 837.
"""

import math
import sys

import numpy as np

from qstride.arrays import Floats, Sparse
from qstride.errors import LimitError
from qstride.exact.limits import is_too_long

RISK = 1e-9
"""The chance, over the start, that a bound is wrong. Each further digit costs 10% more products."""

_TIGHT = 0.99
"""The share of the estimated gap that a bound must reach. The rest costs 0.5% more walk steps."""

_ROUNDING = 1e-13
"""More than the recurrence's error in an eigenvalue. A gap near this cannot be told from none."""

_GROWTH = 1.2
"""The factor by which the iterations grow between two checks of the bounds."""

_BISECTIONS = 20
"""So many bisections fix a gap's logarithm to 3e-5."""


def distances_from_ends(matrix: Sparse, top: Floats) -> tuple[float, float]:
    """Lower bounds on 1 − λ and on 1 + λ, over the eigenvalues λ of a symmetric matrix of norm 1.

    Its unit eigenvector `top`, of eigenvalue 1, is left out. Only the first bound is made tight.
    """
    size = len(top)
    # A random unit vector's overlap with a given one is below x with a chance under x·√size.
    least_overlap = RISK / 2 / math.sqrt(size)
    vector = np.random.default_rng(0).standard_normal(size)
    vector -= top * (top @ vector)
    vector /= np.linalg.norm(vector)
    previous = np.zeros(size)
    diagonal: list[float] = []
    off_diagonal: list[float] = []
    next_check = 8.0
    while not is_too_long(len(diagonal), matrix.nnz):
        following = matrix @ vector - (off_diagonal[-1] if off_diagonal else 0.0) * previous
        diagonal.append(float(vector @ following))
        following -= diagonal[-1] * vector
        following -= top * (top @ following)
        off_diagonal.append(float(np.linalg.norm(following)) or sys.float_info.min)
        # With few distinct eigenvalues, soon only rounding is left. The bound may still be loose
        # then, and the iteration goes on from that remainder.
        if off_diagonal[-1] < _ROUNDING or len(diagonal) >= next_check:
            next_check = _GROWTH * len(diagonal)
            entries = np.array(diagonal)
            estimate = _gap(entries, np.array(off_diagonal), overlap=math.inf)
            bound = _gap(entries, np.array(off_diagonal), least_overlap)
            if bound >= _TIGHT * estimate:
                return bound, _gap(-entries, np.array(off_diagonal), least_overlap)
        previous = vector
        vector = following / off_diagonal[-1]
    raise LimitError("this graph's spectral gap is too small to find; choose a smaller graph")


def _gap(diagonal: Floats, off_diagonal: Floats, overlap: float) -> float:
    """Return how far below 1 the Lanczos polynomial p stays above 1/overlap, and has no root.

    No eigenvalue lies there unless the start's overlap with its eigenvector is below `overlap`. The
    two arrays are those of the tridiagonal matrix T of the Lanczos iteration.
    """
    from scipy.linalg import LinAlgError, cholesky_banded

    needed = np.log(off_diagonal).sum() - math.log(overlap)

    def is_clear(gap: float) -> bool:
        # p(x) is det(x − T) over the product of the off-diagonal entries. Beyond all its roots,
        # x − T is positive.
        try:
            factor = cholesky_banded(np.array([1 - gap - diagonal, off_diagonal]), lower=True)
        except LinAlgError:
            return False
        return bool(2 * np.log(factor[0]).sum() >= needed)

    clear = _ROUNDING
    blocked = 2.0
    for _ in range(_BISECTIONS):
        middle = math.sqrt(clear * blocked)
        if is_clear(middle):
            clear = middle
        else:
            blocked = middle
    return clear - _ROUNDING
