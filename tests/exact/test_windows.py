"""The degrees of a Dolph–Chebyshev window, and the operators that its phases compose."""

import math

import numpy as np
import pytest
from scipy.stats import unitary_group

from qstride.exact.polynomials.windows import compose, window_for
from qstride.plans.amplification import Window


def chebyshev(degree, x):
    return np.polynomial.Chebyshev.basis(degree)(x)


def window_that_needs(degree):
    """T_L(cosh r) = cosh(L·r), so this rate reaches the ripple half a degree before `degree`."""
    return window_for(rate=math.acosh(100) / (degree - 0.5), ripple=0.01)


@pytest.mark.parametrize("ripple", [2, 0.99, 0.9, 0.6, 0.3, 0.001])
@pytest.mark.parametrize("rate", [0.1, 0.7])
def test_a_short_window_has_the_least_odd_degree_that_reaches_the_ripple(rate, ripple):
    least = next(odd for odd in range(1, 200, 2) if chebyshev(odd, math.cosh(rate)) * ripple >= 1)
    assert window_for(rate, ripple).degrees == (least,)


def test_a_long_window_has_short_levels_and_wastes_little():
    for needed in [*range(100, 1200), 10**6, 10**12 + 1]:
        window = window_that_needs(needed)
        assert all(level % 2 and 3 <= level <= 127 for level in window.degrees)
        assert needed <= window.degree < 1.04 * needed


@pytest.mark.parametrize(
    ("needed", "degrees"), [(127, (127,)), (128, (3, 43)), (381, (3, 127)), (382, (5, 77))]
)
def test_a_level_is_added_only_when_the_outermost_is_full(needed, degrees):
    assert window_that_needs(needed).degrees == degrees


@pytest.mark.parametrize("degrees", [(5,), (3, 5)])
@pytest.mark.parametrize("is_own_inverse", [False, True])
def test_the_window_maps_the_singular_value_between_any_two_projectors(degrees, is_own_inverse):
    """The signal takes the state 0 to the state 1 with the amplitude x."""
    forward = unitary_group.rvs(4, random_state=1)
    backward = forward.conj().T
    if is_own_inverse:
        forward = backward = forward @ np.diag([1, 1, -1, -1]) @ backward

    def turn_of(state):
        return lambda offset: np.diag(np.where(np.arange(4) == state, -np.exp(1j * offset), 1))

    def join(parts):
        return np.linalg.multi_dot(parts[::-1])

    window = Window(degrees, rate=0.2)
    there, back = compose(window, (forward, backward), (turn_of(1), turn_of(0)), join)
    x, scale = abs(forward[1, 0]), math.cosh(window.rate)
    expected = chebyshev(window.degree, x * scale) / chebyshev(window.degree, scale)
    assert abs(there[1, 0]) == pytest.approx(abs(expected))
    assert back @ there == pytest.approx(np.identity(4))
