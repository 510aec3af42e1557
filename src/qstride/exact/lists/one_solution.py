"""The walk on a list with exactly one solution, in 2L + 1 dimensions whatever its length.

All that matters of a state (S, y) is the number j of the solution's L positions that lie in S, and
whether y is one of the others (b = 1) or not (b = 0). The uniform superposition of such states is
the basis vector with the index 2j + b (Childs and Eisenberg, arXiv:quant-ph/0311038).
"""

from functools import reduce

import mpmath
import numpy as np

from qstride.arrays import Array, Floats
from qstride.exact.limits import MAX_CURVE
from qstride.plans.lists.schedule import ListSchedule

_DIGITS = 60
"""A power multiplies rounding errors by its exponent, which may have 36 digits."""


class OneSolution:
    """The operators for one subset size r, or for an array of them at once.

    If r is an mpmath number in an array of objects, the entries have mpmath's precision.
    """

    def __init__(self, size: int, arity: int, subset_size: Array) -> None:
        """Build the start, and the projectors on the uniform states of the two diffusions.

        `size` is the list's length N, `arity` is L, and `subset_size` is r.
        """
        dimension = 2 * arity + 1
        inside = subset_size
        outside = size - inside
        self.identity = np.identity(dimension, dtype=subset_size.dtype)
        self._outer = np.zeros((*inside.shape, dimension, dimension), dtype=inside.dtype)
        self._inner = self._outer.copy()
        self.start = self._outer[..., 0].copy()
        # The chance that a random S holds j of the solution's positions is hypergeometric.
        chances = [inside * 0 + 1]
        for drawn in range(arity):
            stays = [chance * (outside - drawn + j) for j, chance in enumerate(chances)]
            rises = [chance * (inside - j) for j, chance in enumerate(chances)]
            pairs = zip([*stays, 0], [0, *rises], strict=True)
            chances = [(stay + rise) / (size - drawn) for stay, rise in pairs]
        for j in range(arity):
            pair = slice(2 * j, 2 * j + 2)
            # Of the N − r positions outside S, L − j belong to the solution.
            uniform = _unit_vector((arity - j) / outside)
            self._outer[..., pair, pair] = _projector(uniform)
            self.start[..., pair] = uniform * np.sqrt(abs(chances[j]))[..., None]
            # The states (j, 1) and (j + 1, 0) both have j + 1 of them among the r + 1 of S ∪ {y}.
            pair = slice(2 * j + 1, 2 * j + 3)
            self._inner[..., pair, pair] = _projector(_unit_vector(1 - (j + 1) / (inside + 1)))
        self._outer[..., -1, -1] = self._inner[..., 0, 0] = 1
        self.start[..., -1] = np.sqrt(abs(chances[-1]))

    @property
    def step(self) -> Array:
        """The matrix of one step with Grover's diffusions."""
        return np.asarray((self.identity - 2 * self._inner) @ (self.identity - 2 * self._outer))

    def diffusion(self, angle: float, *, inner: bool) -> Array:
        """Return the matrix of the inner or the outer diffusion by this angle."""
        projector = self._inner if inner else self._outer
        return np.asarray(self.identity + (np.exp(1j * angle) - 1) * projector)

    def round(self, steps: Array, marking: complex = -1) -> Array:
        """Return the matrix of a marking and then the `steps`. Only j = L is marked."""
        return np.asarray(steps * np.array([1] * (len(self.identity) - 1) + [marking]))


def success_of(state: Array) -> Array:
    """Return the probability that S ∪ {y} holds the solution, which the last two states do.

    Dividing by the squared norm removes its drift in a high power of a matrix of floats.
    """
    chances = abs(state) ** 2
    return np.asarray(chances[..., -2:].sum(axis=-1) / chances.sum(axis=-1))


def success_curve(size: int, arity: int, schedule: ListSchedule) -> tuple[float, Floats | None]:
    """Return the final success, and the success after each round unless those are too many.

    Before the first round the walker holds S alone.
    """
    with mpmath.workdps(_DIGITS):
        model = OneSolution(size, arity, np.array([mpmath.mpf(schedule.subset_size)]))
        if not schedule.fixed_point:
            one_round = model.round(np.linalg.matrix_power(model.step[0], schedule.steps))
            if schedule.rounds > MAX_CURVE:
                end = np.linalg.matrix_power(one_round, schedule.rounds) @ model.start[0]
                return float(success_of(end)), None
    if schedule.fixed_point:
        rounds = _fixed_point_rounds(size, arity, schedule)
    else:
        rounds = [one_round.astype(float)] * schedule.rounds
    state = model.start[0].astype(float)
    curve = [state[-1] ** 2]
    for matrix in rounds:
        state = matrix @ state
        curve.append(success_of(state))
    return float(curve[-1]), np.array(curve) if schedule.rounds <= MAX_CURVE else None


def _fixed_point_rounds(size: int, arity: int, schedule: ListSchedule) -> list[Array]:
    """Return each round's matrix. The rounds share their filter, so it is multiplied out once."""
    model = OneSolution(size, arity, np.array(float(schedule.subset_size)))
    angles = enumerate(schedule.filter_angles)
    parts = (model.diffusion(angle, inner=index % 2 == 0) for index, angle in angles)
    left, _, right = np.linalg.svd(reduce(lambda a, b: b @ a, parts, model.identity))
    # The nearest unitary matrix, so that the product's rounding errors do not build up.
    there = left @ right
    return [
        model.round(
            there.conj().T @ model.diffusion(phases.start_phase, inner=True) @ there,
            np.exp(1j * schedule.marking_angle(number)),
        )
        for number, phases in enumerate(schedule.fixed_point)
    ]


def _unit_vector(second_share: Array) -> Array:
    """Return the vector of two entries whose second has this square.

    A share above 1 belongs to states that do not exist, and which are never reached.
    """
    share = np.minimum(second_share, 0 * second_share + 1)
    return np.asarray(np.sqrt(np.stack([1 - share, share], axis=-1)))


def _projector(vector: Array) -> Array:
    return np.asarray(vector[..., :, None] * vector[..., None, :])
