"""The jumping rates and the stages that `best` finds for a continuous search."""

import math
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from scipy.linalg import expm

import qstride
from qstride.algorithms.schedules import jumping_rates, stages
from qstride.exact.continuous.hamiltonian import ContinuousWalk
from qstride.exact.continuous.resonance import resonances
from qstride.plans.schedule import Stage


def model_of(graph):
    plan = qstride.plan(graph, marked=0, walk="continuous", gamma=1, time=1)
    return ContinuousWalk.of(plan.problem)


def hamiltonian(graph, gamma):
    return -gamma * nx.to_numpy_array(graph) - np.diag(np.arange(len(graph)) == 0)


def success_after(graph, schedule):
    state = np.full(len(graph), len(graph) ** -0.5)
    for gamma, time in schedule:
        state = expm(-1j * time * hamiltonian(graph, gamma)) @ state
    return abs(state[0]) ** 2


def test_a_quick_oscillation_far_from_the_resonance_shows_its_first_peak():
    """The complete graph's two levels differ by √((γN − 1)² + 4γ), and the peak is at π over it."""
    gamma = 5e-6
    time = qstride.plan("complete:1e6", walk="continuous", gamma=gamma).schedule.time
    half_period = math.pi / math.sqrt((gamma * 10**6 - 1) ** 2 + 4 * gamma)
    assert time == pytest.approx(half_period, rel=1 / 16)


@pytest.mark.parametrize("given", [{"time": 40.0}, {"gamma": 0.8}])
def test_what_is_given_stays_although_the_papers_schedule_is_better(given):
    schedule = qstride.plan("simplex:20", walk="continuous", schedule="best", **given).schedule
    assert {name: getattr(schedule, name) for name in given} == given


def test_a_model_without_its_spectrum_tries_seven_rates_around_the_critical_one():
    model = SimpleNamespace(is_dense=False, initial_success=0.0001)
    rates = np.array(jumping_rates._candidate_rates(3.0, model)) / 3
    assert rates[0] == 1
    assert sorted(rates) == pytest.approx([0.7, 0.98, 0.99, 1, 1.01, 1.02, 1.4], abs=1e-3)


def test_two_stages_end_at_a_maximum_of_the_success():
    model = model_of("simplex:6")
    found = np.array(stages.find_stages(model, 2))
    for change in np.vstack([np.identity(4), -np.identity(4)]).reshape(8, 2, 2):
        assert model.success(found * (1 + 0.002 * change)) < model.success(found)


def test_stages_are_refined_on_a_graph_of_few_classes_too():
    """Its model works in many digits. Unrefined, two stages reach 0.83, just as one does."""
    graph = nx.cubical_graph()
    assert success_after(graph, stages.find_stages(model_of(graph), 2)) > 0.88


def test_refining_keeps_each_stage_near_its_resonance():
    """The second γ would do better still if it could leave its resonance."""
    model = model_of(nx.balanced_tree(4, 3))
    before = stages._half_periods(model, resonances(model)[::2])
    changes = np.array(stages._refined(model, before)) / before - 1
    assert abs(changes).max() == pytest.approx(0.3)


def test_refining_never_lowers_the_success_on_a_huge_graph():
    model = model_of("simplex:1e15")
    first, second = stages._half_periods(model, resonances(model)[:2])
    before = [first, Stage(second.gamma, 0.9 * second.time)]
    assert 0.9 < model.success(before) <= model.success(stages._refined(model, before))


def test_stages_that_are_all_but_certain_stay_at_their_resonances():
    model = model_of("simplex:1024")
    assert [stage.gamma for stage in stages.find_stages(model, 2)] == resonances(model)[:2]


def test_a_stage_lasts_half_a_period_of_the_two_levels_that_hold_the_state():
    graph = nx.path_graph(6)
    state = np.full(6, 6**-0.5)
    for gamma, time in stages._half_periods(model_of(graph), (0.1, 0.9, 0.5, 2.0)):
        energies, vectors = np.linalg.eigh(hamiltonian(graph, gamma))
        held = energies[np.argsort(-abs(state @ vectors))[:2]]
        assert time == pytest.approx(math.pi / np.ptp(held))
        state = expm(-1j * time * hamiltonian(graph, gamma)) @ state


def test_two_levels_of_one_energy_give_a_stage_of_no_time():
    model = SimpleNamespace(
        spectrum=lambda gamma: (0.0, np.zeros(2), np.identity(2)),
        final_state=lambda earlier: np.array([0.6, 0.8]),
    )
    assert stages._half_periods(model, (0.5,)) == [Stage(0.5, 0.0)]


def test_one_resonance_gives_no_stages():
    assert stages.find_stages(model_of("complete:9"), 3) is None


def chosen_rates(monkeypatch, success_of_rates, most):
    """The γ of the stages, if there are resonances at 9, 8, … 1 and they have this success."""
    monkeypatch.setattr(stages, "resonances", lambda model: list(range(9, 0, -1)))
    monkeypatch.setattr(stages, "_half_periods", lambda model, gammas: list(gammas))
    monkeypatch.setattr(stages, "_refined", lambda model, gammas: gammas)
    return stages.find_stages(SimpleNamespace(is_dense=True, success=success_of_rates), most)


@pytest.mark.parametrize(("of_three", "count"), [(0.524, 2), (0.526, 3)])
def test_a_further_stage_must_raise_the_success_by_over_a_twentieth(monkeypatch, of_three, count):
    successes = {1: 1.0, 2: 0.5, 3: of_three}
    assert len(chosen_rates(monkeypatch, lambda rates: successes[len(rates)], most=3)) == count


def test_any_two_of_the_six_highest_resonances_may_be_chosen(monkeypatch):
    assert chosen_rates(monkeypatch, lambda rates: 1 / sum(rates), most=2) == [5, 4]
