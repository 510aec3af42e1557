"""The integrators of dx/dt = Gx, by a series and by squaring: their accuracy and their work."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.linalg import expm
from scipy.sparse import csr_array

from qstride.exact.continuous import taylor
from qstride.exact.continuous.reading_times import given_moments
from qstride.exact.continuous.squaring import squaring_work
from qstride.exact.continuous.taylor import TaylorIntegrator
from qstride.plans.schedule import Moments, Stage
from qstride.plans.sinks import Arrivals

# A chain that leaves vertex 0 for each of three others at the rate 1. Its columns have the norm 6,
# and its rows only 3.
STAR = np.outer([-3.0, 1, 1, 1], [1, 0, 0, 0])


@pytest.fixture(params=["series", "squaring"])
def _each_method(request, monkeypatch):
    work = math.inf if request.param == "series" else 0
    monkeypatch.setattr(taylor, "squaring_work", lambda *_: work)


@pytest.mark.usefixtures("_each_method")
@pytest.mark.parametrize(("time", "count"), [(0, 1), (1e-9, 1), (0.01, 3), (0.7, 1), (40, 2)])
def test_amplitudes_follow_the_exponential_and_what_they_lose_arrives(time, count):
    rates = np.array([0, 0, 0.5])
    generator = 1j * np.array([[0, 2, 0], [2, 0, 2], [0, 2, 1]]) - np.diag(rates) / 2
    integrator = TaylorIntegrator(csr_array(generator), rates, of_amplitudes=True)
    start = np.array([0.6, 0, 0.8j])
    moments = Moments.even(Stage(1, time), count)
    arrivals = Arrivals()
    states = list(integrator.states(start, moments, arrivals))
    wanted = np.array([expm(generator * moment) @ start for moment in moments.times])
    assert abs(states - wanted).max() < 1e-13
    assert arrivals.total == pytest.approx(1 - np.linalg.norm(wanted[-1]) ** 2, abs=1e-13)


@pytest.mark.usefixtures("_each_method")
@pytest.mark.parametrize("times", [(1.5,), (0.001, 0.4, 1.5)])
def test_a_decay_at_the_full_norm_has_its_exact_mean_time_however_it_is_read(times):
    integrator = TaylorIntegrator(csr_array([[-2.0]]), np.array([2.0]), of_amplitudes=False)
    arrivals = Arrivals()
    *_, last = integrator.states(np.ones(1), given_moments(1, times, None), arrivals)
    assert last[0] == pytest.approx(math.exp(-3), abs=2e-15)
    assert arrivals.mean_time == pytest.approx(1 / 2 - 1.5 / math.expm1(3), abs=1e-14)


def test_the_series_announces_28_products_for_each_time_step_and_each_reading(monkeypatch):
    # A time step has ‖G‖·h ≤ 3, and 3ⁿ/n! first falls below 10⁻¹⁶ at n = 28.
    asked = []
    monkeypatch.setattr(taylor, "squaring_work", lambda *_: math.inf)
    monkeypatch.setattr(taylor, "require_affordable", lambda *work: asked.append(work[:2]))
    integrator = TaylorIntegrator(csr_array(STAR), np.zeros(4), of_amplitudes=False)
    next(integrator.states(np.ones(4), Moments.even(Stage(1, 50.0), 7), Arrivals()))
    assert asked == [(28 * (100 + 7), 4)]


@pytest.mark.parametrize("order", [1, 2, 5])
def test_gausss_rule_integrates_the_square_of_the_series(order):
    nodes, weights, _ = taylor._gauss_rule(order)
    assert weights @ nodes ** (2 * order) == pytest.approx(1 / (2 * order + 1), rel=1e-13)


def test_the_work_of_squaring_follows_the_largest_column():
    def work(generator):
        return squaring_work(csr_array(generator), Moments.even(Stage(1, 10.0), 1))

    assert work(STAR) == work(-6 * np.identity(4)) > work(-3 * np.identity(4))


@pytest.mark.parametrize(("radians", "is_possible"), [(10**13, True), (10**13 + 1, False)])
def test_squaring_is_ruled_out_past_ten_trillion_radians(radians, is_possible):
    work = squaring_work(csr_array([[1j]]), Moments.even(Stage(1, float(radians)), 1))
    assert math.isfinite(work) == is_possible


def test_the_series_takes_no_more_time_steps_than_it_announces(monkeypatch):
    monkeypatch.setattr(taylor, "squaring_work", lambda *_: math.inf)
    integrator = TaylorIntegrator(csr_array([[-2.0]]), np.array([2.0]), of_amplitudes=False)
    moments = Moments.even(Stage(1, 15.0), 4)
    times = []
    arrivals = SimpleNamespace(add=lambda time, _: times.append(time))
    list(integrator.states(np.ones(1), moments, arrivals))
    # ‖G‖·t is 7.5 between two readings, which takes three time steps of at most 3.
    assert len(times) == 4 * 3
