"""The `best` schedule of a continuous search in several stages, found from the spectrum.

A *resonance* is a γ at which two states have the same energy, so that one turns into the other. A
graph whose eigenvalues fall into groups has one for each gap between groups. At the first, the
start turns into a state near the marked set. At each later one, that state turns into one nearer
still. Each such turn takes the time π/ΔE, for the two energies that share the state.
"""

import math
from itertools import combinations

import numpy as np

from qstride.errors import LimitError
from qstride.exact.continuous.hamiltonian import DENSE_CLASSES, ContinuousWalk
from qstride.exact.continuous.resonance import resonances
from qstride.messages import Option
from qstride.plans.schedule import Stage

_MOST_RESONANCES = 6
"""Every subset of the resonances is tried, so few are kept. Later ones hardly move the walker."""

_REACH = 0.3
"""The share by which refining may change a γ or a time, so that it stays at its resonance."""

_REFINED_BELOW = 0.999
"""A schedule with a higher success has nothing left to gain from refining."""

_WORTH_A_STAGE = 1.05
"""One more stage must multiply the success by this much."""


def find_stages(model: ContinuousWalk, most: int) -> list[Stage] | None:
    """The most successful schedule of 2 to `most` stages; None if there is only one resonance."""
    if not model.is_dense:
        raise LimitError(
            Option("stages"),
            f" needs the whole spectrum, of at most {DENSE_CLASSES} vertex classes, and "
            f"there are {model.quotient.class_count:,}; give each stage's ",
            Option("gamma"),
            " and ",
            Option("time"),
        )
    gammas = resonances(model)[:_MOST_RESONANCES]
    best = None
    for count in range(2, min(most, len(gammas)) + 1):
        tries = [_half_periods(model, chosen) for chosen in combinations(gammas, count)]
        found = _refined(model, max(tries, key=model.success))
        if best is None or model.success(found) > _WORTH_A_STAGE * model.success(best):
            best = found
    return best


def _half_periods(model: ContinuousWalk, gammas: tuple[float, ...]) -> list[Stage]:
    """A stage at each γ, which lasts π/ΔE for the two eigenstates that hold most of the state."""
    stages: list[Stage] = []
    for gamma in gammas:
        _, heights, vectors = model.spectrum(gamma)
        first, second = np.argsort(abs(model.final_state(stages).conj() @ vectors))[-2:]
        gap = abs(float(heights[first] - heights[second]))
        stages.append(Stage(gamma, math.pi / gap if gap else 0.0))
    return stages


def _refined(model: ContinuousWalk, stages: list[Stage]) -> list[Stage]:
    """Move the stages to the nearest maximum, since resonances are exact only on large graphs."""
    from scipy.optimize import minimize

    if model.success(stages) > _REFINED_BELOW:
        return stages
    # Hundreds of spectra in many digits would take seconds, so the optimiser works in floats.
    in_floats = ContinuousWalk(model.quotient, laplacian=model.laplacian)
    in_floats.is_precise = False

    def scaled(changes: np.ndarray) -> list[Stage]:
        return [Stage(*row) for row in (np.array(stages) * (1 + changes.reshape(-1, 2))).tolist()]

    size = 2 * len(stages)
    found = minimize(
        lambda changes: -in_floats.success(scaled(changes)),
        np.zeros(size),
        method="Nelder-Mead",
        bounds=[(-_REACH, _REACH)] * size,
        options={"initial_simplex": 0.02 * np.eye(size + 1, size, k=-1), "maxfev": 100 * size},
    )
    # On a huge graph floats are too coarse, and may have misled it.
    return max(stages, scaled(found.x), key=model.success)
