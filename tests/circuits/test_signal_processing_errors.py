"""The degree and the error of signal processing, against series and products computed here."""

import numpy as np
import pytest
from scipy.special import jv

from qstride import LimitError
from qstride.circuits.hamiltonian import signal_processing
from qstride.circuits.hamiltonian.signal_processing import (
    degree_for,
    largest_error,
    signal_rotations,
)


@pytest.mark.parametrize("tau", [0, 0.01, 1, -7.5, 128, 5000])
def test_the_degree_is_the_least_odd_one_whose_tail_is_within_the_error(tau):
    sizes = abs(jv(np.arange(int(abs(tau)) + 1000), tau))
    for error in np.geomspace(1e-14, 0.1, 60):
        degree = degree_for(tau, error)
        assert degree % 2 == 1
        assert 2 * sizes[degree + 1 :].sum() <= error
        assert degree == 1 or 2 * sizes[degree - 1 :].sum() > error


def error_at(rotations, tau, theta):
    z = np.exp(1j * theta)
    product = rotations[0]
    for rotation in rotations[1:]:
        product = rotation @ np.diag([z, 1 / z]) @ product
    return abs(
        (np.diag([1 / z, 1]) @ product @ np.diag([1, z])).sum() / 2 - np.exp(1j * tau * z.real)
    )


@pytest.mark.parametrize(("tau", "error"), [(0.5, 1e-2), (-3, 1e-6), (6, 1e-12)])
def test_the_rotations_are_within_three_times_the_error(tau, error):
    rotations = signal_rotations.__wrapped__(tau, error)
    assert max(error_at(rotations, tau, theta) for theta in np.linspace(0, np.pi, 50)) <= 3 * error


def test_the_largest_error_is_sought_on_the_whole_circle():
    rotations = signal_rotations(3.0, 1e-6)
    # Against another time, the error is |exp(3ix) − exp(iτx)|, which is 2 at x = ±½ and 0 at ±1.
    assert largest_error(rotations, 3 + 2 * np.pi) == pytest.approx(2, abs=0.01)


def test_rotations_that_miss_the_error_are_refused(monkeypatch):
    monkeypatch.setattr(signal_processing, "largest_error", lambda *_: 3.1e-3)
    with pytest.raises(LimitError, match="no rotations that are so precise; raise tolerance"):
        signal_rotations.__wrapped__(1.0, 1e-3)


def test_rotations_that_miss_the_error_are_found_again_in_more_digits(monkeypatch):
    digits = []

    def first_column(tau, error, original=signal_processing._first_column):
        digits.append(signal_processing.mpmath.mp.dps)
        return original(tau, error)

    monkeypatch.setattr(signal_processing, "_first_column", first_column)
    monkeypatch.setattr(signal_processing, "largest_error", lambda *_: float(len(digits) < 2))
    assert largest_error(signal_rotations.__wrapped__(1.0, 1e-3), 1.0) <= 3e-3
    assert digits[0] < digits[1]
