"""The choice of r, k and t: the fewest queries that reach a given success.

A schedule depends on the length N of the list and the size L of a solution, never on the values.
"""

import bisect
import math
from dataclasses import replace
from fractions import Fraction

import numpy as np

from qstride.algorithms.schedules.amplification import fixed_point_rounds, for_any_share
from qstride.arrays import Array, Floats, Ints
from qstride.errors import LimitError
from qstride.exact.lists.one_solution import OneSolution, success_curve, success_of
from qstride.exact.polynomials.windows import all_phase_offsets, window_for
from qstride.messages import Option
from qstride.plans.lists.schedule import ListSchedule

_SIZES_TRIED = 128
_STEPS_TRIED = 48
_ROUNDS_TRIED = 64
"""The points of one grid on each axis. An axis with no more whole numbers is searched in full."""

_ZOOMS = (4, 1.5, 1.1)
"""Each later grid reaches this factor to either side of the best schedule so far."""

_IDEAL_PARTS = (0.7, 0.8, 0.9, 0.95)
"""The shares of the failing amplitude to try for the rounds; the rest goes to their reflections."""

_MOST_ANGLES = 10**6
"""A fixed-point schedule lists its angles, and the exact model multiplies a matrix for each."""

_ROUNDING = 1e-12


def for_one_solution(
    size: int, arity: int, success: float, fixed: tuple[int | None, int | None, int | None]
) -> ListSchedule:
    """Choose those of r, k and t that are not `fixed`, for a list with exactly one solution.

    Ties go to the smallest r, which takes the fewest gates. If the fixed ones rule the success out,
    the likeliest schedule that was tried is returned, and its own `success` is None. On a long list
    the grids leave schedules out, and one of those may be cheaper.
    """
    target = success - _ROUNDING
    while True:
        found = _best_on_grids(size, arity, target, fixed)
        if found.success is None:
            return found
        # On a huge list the grids' rounding errors may have flattered it.
        shortfall = success - success_curve(size, arity, found)[0]
        if shortfall <= _ROUNDING:
            return replace(found, success=success)
        target += 2 * shortfall


def _best_on_grids(
    size: int, arity: int, target: float, fixed: tuple[int | None, int | None, int | None]
) -> ListSchedule:
    """Search a grid of r and k, and then finer grids around its best point."""
    fixed_size, fixed_steps, fixed_rounds = fixed
    least_size = max(1, arity - 1)
    # Past about π√r steps, a round only repeats what fewer steps would do.
    most_steps = 4 * math.isqrt(fixed_size or size) + 4
    sizes = whole_numbers(least_size, size - 1, _SIZES_TRIED)
    steps = whole_numbers(1, most_steps, _STEPS_TRIED)
    for zoom in (*_ZOOMS, 1):
        grid = np.meshgrid(fixed_size or sizes, fixed_steps or steps)
        r, k = (axis.ravel() for axis in grid)
        t, reached = _fewest_rounds(size, arity, r, k, target, fixed_rounds)
        is_enough = reached >= target
        queries = np.where(is_enough, r + 2.0 * k * t, np.inf)
        best = np.lexsort((-reached, r, queries))[0]
        if not is_enough.any():
            # More queries than the list has entries are no use, whatever their success.
            best = np.lexsort((-reached, np.maximum(r + 2.0 * k * t - 1, size)))[0]
        found = ListSchedule(int(r[best]), int(k[best]), int(t[best]))
        # The best point stays on the next grid, so no grid does worse than the one before.
        near = whole_numbers(r[best] / zoom, r[best] * zoom, _SIZES_TRIED)
        sizes = np.union1d(near.clip(least_size, size - 1), r[best])
        steps = np.union1d(whole_numbers(k[best] / zoom, k[best] * zoom, _STEPS_TRIED), k[best])
    return replace(found, success=target if is_enough.any() else None)


def whole_numbers(low: float, high: float, most: int) -> Ints:
    """List every whole number of a range, or `most` of them in geometric progression."""
    low = max(1, math.floor(low))
    if high - low < most:
        return np.arange(low, math.ceil(high) + 1)
    spread = np.geomspace(float(low), float(high), most).astype(np.int64)
    return np.unique([*spread[:-1].clip(low, int(high)), int(high)])


def _fewest_rounds(
    size: int, arity: int, r: Ints, k: Ints, target: float, fixed: int | None
) -> tuple[Ints, Floats]:
    """For each r and k, find the first round that reaches the target, or else the likeliest.

    Many rounds are taken in leaps. The leap that reaches the target is then split into smaller
    ones, until a leap is one round. The likeliest is sought only at the ends of the leaps, and
    within N queries. If none of those is within N queries, it is round 1, with the success 0.
    """
    model = OneSolution(size, arity, r.astype(float))
    one_round = model.round(_powers(model.step, k))
    state = model.start[..., None]
    if fixed is not None:
        rounds = np.full(len(r), fixed)
        return rounds, success_of((_powers(one_round, rounds) @ state)[..., 0])
    # Perfect reflections would peak after (π/4)·(N/r)^(L/2) rounds, and poorer ones peak later.
    horizon = 3 * (size / r) ** (arity / 2) + 3
    # Far more steps than the list has entries would be of no use.
    span = np.minimum(horizon, size / k + _ROUNDS_TRIED).astype(np.int64)
    done = np.zeros_like(span)
    best_rounds = np.ones_like(span)
    best = np.zeros(len(r))
    while span.max() > 1:
        span = -(-span // _ROUNDS_TRIED)
        leap = _powers(one_round, span)
        for _ in range(_ROUNDS_TRIED):
            ahead = leap @ state
            reached = success_of(ahead[..., 0])
            is_short = reached < target
            is_useful = r + 2.0 * k * (done + span) - 1 <= size
            is_better = np.where(
                best < target,
                ~is_short | (is_useful & (reached > best)),
                ~is_short & (done + span < best_rounds),
            )
            best_rounds = np.where(is_better, done + span, best_rounds)
            best = np.where(is_better, reached, best)
            state = np.where(is_short[:, None, None], ahead, state)
            done += span * is_short
    return best_rounds, best


def _powers(matrices: Array, exponents: Ints) -> Array:
    """Raise each matrix of a stack to its own exponent, by repeated squaring."""
    result = np.broadcast_to(np.identity(matrices.shape[-1]), matrices.shape)
    while exponents.any():
        result = np.where((exponents % 2 == 1)[:, None, None], result @ matrices, result)
        exponents = exponents // 2
        matrices = np.where((exponents > 0)[:, None, None], matrices @ matrices, matrices)
    return result


def for_any_count(size: int, arity: int, success: float, subset_size: int | None) -> ListSchedule:
    """Choose a schedule that reaches the success for every list with at least one solution.

    More solutions only mark more sets, so fixed-point amplitude amplification never overshoots
    (Yoder, Low and Chuang, arXiv:1409.3305). It needs accurate reflections about the start, which
    take several times the steps of a usual round. On a short list it is cheaper simply to read
    enough entries at random, which is the walk with k = t = 1.

    A given `subset_size` must be at least `arity`, so that the marked sets can hold a solution.
    """
    to_read = max(2, entries_to_read(size, arity, success))
    classical = ListSchedule(max(to_read - 1, subset_size or 0), 1, 1, success, any_count=True)
    if subset_size == classical.subset_size:
        return classical
    tried = [subset_size] if subset_size else whole_numbers(arity, to_read - 2, _SIZES_TRIED)
    options = [
        (_fixed_point_queries(size, arity, success, int(r), part), int(r), part)
        for r in tried
        for part in _IDEAL_PARTS
    ]
    queries, r, part = min(options, default=(math.inf, 0, 0.0))
    if queries >= classical.queries and not subset_size:
        return classical
    outer = for_any_share(_marked_share(size, arity, r), success, part)
    nested = outer.amplification.nested
    window = window_for(_rate(size, r), outer.ripple)
    if max(outer.amplification.round_count, window.degree) > _MOST_ANGLES:
        raise LimitError(
            f"with r = {r:,}, fixed-point amplification has over {_MOST_ANGLES:,} rounds or steps "
            "a round, each with its own angles; drop ",
            Option("subset_size" if subset_size else "any_count"),
        )
    rounds = outer.amplification.rounds if nested is None else fixed_point_rounds(nested)
    angles = tuple(math.pi + offset for offset in all_phase_offsets(window))
    return ListSchedule(r, window.degree, len(rounds), success, True, rounds, angles)


def _fixed_point_queries(size: int, arity: int, success: float, r: int, part: float) -> int:
    outer = for_any_share(_marked_share(size, arity, r), success, part)
    steps = window_for(_rate(size, r), outer.ripple).degree
    return ListSchedule(r, steps, outer.amplification.round_count).queries


def _rate(size: int, r: int) -> float:
    """Return how fast a Chebyshev filter can suppress every state but the uniform one.

    The two diffusions' projectors meet at angles θ with sin²θ = j(N − j + 1)/((N − r)(r + 1)),
    from the spectrum of the Johnson graph. The uniform state has j = 0, and the nearest j = 1.
    """
    return math.atanh(math.sqrt(size / ((size - r) * (r + 1))))


def _marked_share(size: int, arity: int, entries: int) -> Fraction:
    """Return the chance that so many random entries hold one given solution."""
    return Fraction(math.comb(entries, arity), math.comb(size, arity))


def entries_to_read(size: int, arity: int, success: float) -> int:
    """Count the random entries that hold a given solution with this probability.

    >>> entries_to_read(20, 2, 0.9)
    19
    """
    least = Fraction(str(success))
    return bisect.bisect_left(range(size), least, key=lambda q: _marked_share(size, arity, q))
