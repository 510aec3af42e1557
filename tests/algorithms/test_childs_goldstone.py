"""The continuous search's choice of stages, its advice, its states, its energies and its scan."""

import math
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy.linalg import expm

import qstride
from qstride.algorithms import childs_goldstone
from qstride.algorithms.catalogue import WALKS
from qstride.algorithms.planning import make_request
from qstride.algorithms.schedules.landscape import Landscape
from qstride.exact.continuous import hamiltonian
from qstride.options import Options
from qstride.plans.schedule import Stage
from qstride.progress import silent

WALK = WALKS["continuous"]
PATH = nx.to_numpy_array(nx.path_graph(4))
MARK = np.diag([1.0, 0, 0, 0])


def planned(graph, **options):
    return qstride.plan(graph, walk="continuous", **options)


def stage_reaching(success, size=100):
    """On the complete graph at γ = 1/N, the failure is (1 − 1/N)·cos²(t/√N)."""
    return Stage(1 / size, math.sqrt(size) * math.acos(math.sqrt((1 - success) / (1 - 1 / size))))


def offer_two_stages(monkeypatch, success):
    """Let the search for stages on complete:100 find two that reach this success."""
    gamma, time = stage_reaching(success)
    halves = [Stage(gamma, time / 2)] * 2
    monkeypatch.setattr(childs_goldstone, "find_stages", lambda model, most: halves[:most])


def as_best(search):
    return replace(search, schedule=replace(search.schedule, name="best"))


@pytest.mark.parametrize(
    ("options", "count"),
    [({"gamma": 0.2}, 1), ({"time": 3}, 1), ({"gamma": [0.2, 0.1], "time": [3, 1]}, 2)],
)
def test_stages_may_only_repeat_the_number_of_rates_and_times_given(options, count):
    schedule = planned("complete:5", stages=count, **options).schedule
    assert schedule == planned("complete:5", **options).schedule
    assert len(schedule.every_stage) == count
    with pytest.raises(qstride.InputError, match="chooses γ and the times itself"):
        planned("complete:5", stages=3 - count, **options)


def test_the_papers_schedule_is_only_for_its_problem_and_only_if_best_is_not_asked():
    paper = planned("simplex:4").schedule
    assert (paper.name, paper.gamma, paper.time) == ("paper", 1.25, pytest.approx(math.pi))
    assert planned("simplex:4", schedule="best").schedule.name == "best"


@pytest.mark.parametrize("stages", [None, 1])
def test_one_stage_gets_no_note_on_further_ones(stages):
    schedule = planned("complete:100", stages=stages).schedule
    assert (len(schedule.every_stage), schedule.notes) == (1, ())


@pytest.mark.parametrize(("gain", "count"), [(1.049, 1), (1.051, 2)])
def test_a_second_stage_must_raise_the_success_by_over_five_percent(monkeypatch, gain, count):
    monkeypatch.setattr(childs_goldstone, "best_stage", lambda *_: stage_reaching(0.4))
    offer_two_stages(monkeypatch, 0.4 * gain)
    assert len(planned("complete:100", stages=2).schedule.every_stage) == count


@pytest.mark.parametrize(
    ("one", "two", "is_advised"),
    [
        (0.49, 0.99, True),
        (0.51, 0.99, False),
        (0.1, 0.51, True),
        (0.1, 0.49, False),
        (0.4, 0.61, True),
        (0.4, 0.59, False),
    ],
)
def test_two_stages_are_advised_if_they_turn_a_likely_failure_into_a_much_likelier_success(
    monkeypatch, one, two, is_advised
):
    offer_two_stages(monkeypatch, two)
    gamma, time = stage_reaching(one)
    notes = WALK.warnings(as_best(planned("complete:100", gamma=gamma, time=time)))
    assert notes == [f"one stage reaches only {one} here; stages=2 reaches {two:.3f}"] * is_advised


def test_two_stages_are_not_advised_for_a_given_schedule_or_one_that_has_them(monkeypatch):
    offer_two_stages(monkeypatch, 0.99)
    assert WALK.warnings(planned("complete:100", gamma=0.01, time=1)) == []
    assert WALK.warnings(as_best(planned("complete:100", gamma=[0.01] * 2, time=[1, 1]))) == []


@pytest.mark.parametrize(("classes", "tried"), [(64, [2]), (65, [])])
def test_two_stages_are_tried_unasked_with_up_to_64_classes(monkeypatch, classes, tried):
    asked = []
    monkeypatch.setattr(childs_goldstone, "find_stages", lambda model, most: asked.append(most))
    # With one end marked, no two vertices of a path are alike.
    assert WALK.warnings(as_best(planned(f"path:{classes}", marked=0, gamma=1, time=1))) == []
    assert asked == tried


def test_the_distributions_are_those_of_the_schrodinger_equation():
    search = planned("path:4", marked=0, gamma=0.7, time=2)
    reference = WALK.reference(search, whole=False, progress=silent)
    states = [expm(1j * time * (0.7 * PATH + MARK)) @ np.full(4, 0.5) for time in reference.times]
    expected = abs(np.array(states)) ** 2
    found = WALK.distributions(search, search.problem.classes(whole=True))
    assert found == pytest.approx(expected)
    assert sorted(reference.ending) == pytest.approx(sorted(expected[-1]))


@pytest.mark.parametrize(("dense_classes", "points"), [(400, 201), (0, 65)])
def test_an_outline_has_extra_points_only_where_the_spectrum_makes_them_cheap(
    monkeypatch, dense_classes, points
):
    monkeypatch.setattr(hamiltonian, "DENSE_CLASSES", dense_classes)
    times, curve = WALK.outline(planned("complete:16", gamma=1 / 16, time=3), 200)
    assert times == pytest.approx(np.linspace(0, 3, points))
    assert curve == pytest.approx(1 - 15 / 16 * np.cos(times / 4) ** 2)


@pytest.mark.parametrize("gammas", [[0.7], [0.7, 0.3]])
def test_the_energies_of_each_stage_are_the_hamiltonians_eigenvalues(gammas):
    search = planned("path:4", marked=0, gamma=gammas, time=[1] * len(gammas))
    spectra = WALK.spectra(make_request(search, Options()))
    expected = [pytest.approx(np.linalg.eigvalsh(-gamma * PATH - MARK)) for gamma in gammas]
    if len(gammas) == 1:
        assert [spectra.energies] == expected
    else:
        assert [stage["energies"] for stage in spectra.stages] == expected


@pytest.mark.parametrize("is_laplacian", [False, True])
def test_the_hamiltonian_of_reduce_has_the_papers_signs(is_laplacian):
    operators = {"A": PATH, "W": MARK}
    walking = -PATH
    if is_laplacian:
        operators["D"] = np.diag([1, 2, 2, 1])
        walking = nx.laplacian_matrix(nx.path_graph(4)).toarray()
    name, matrix = WALK.generator(None, operators, 0.7)
    assert (name, matrix) == ("H", pytest.approx(0.7 * walking - MARK))


@pytest.mark.parametrize("points", [21, 22])
@pytest.mark.parametrize("rates", [[1, 1.1, 1.2, 1.5], [0.5, 0.8, 0.9, 1]])
def test_a_scan_needs_over_two_points_a_beat_at_its_quickest_rate(rates, points):
    # On the complete graph of N = 16 vertices, the two energies differ by √((γN − 1)² + 4γ).
    quickest = max(math.sqrt((rate - 1) ** 2 + rate / 4) for rate in rates)
    times = np.linspace(0, 10.1 * 2 * math.pi / quickest, points).tolist()
    grid = Landscape([rate / 16 for rate in rates], times, np.zeros((4, points)))
    search = planned("complete:16", gamma=[1, 1], time=[0, 1])
    notes = WALK.landscape_notes(search, grid)
    assert ["beats about 10.1 times, and 21 points" in note for note in notes] == [True] * (
        points == 21
    )


def test_a_later_stage_of_no_time_is_scanned_widely():
    grid = WALK.landscape(planned("complete:16", gamma=[0.1, 0.2], time=[1, 0]))
    assert (grid.rows[0], grid.rows[-1]) == pytest.approx((0.02, 0.38))


def test_the_rates_of_a_scan_differ_even_if_the_resonance_is_narrower_than_rounding():
    grid = WALK.landscape(planned("complete:16", gamma=[0.1, 0.2], time=[1, 1e20]))
    assert len(set(grid.rows)) == len(grid.rows)


def test_a_scan_without_the_whole_spectrum_is_coarser_but_as_exact(monkeypatch):
    search = planned("complete:16", gamma=[0.1, 0.2], time=[1, 0.1])
    fine = WALK.landscape(search)
    monkeypatch.setattr(hamiltonian, "DENSE_CLASSES", 0)
    coarse = WALK.landscape(search)
    assert coarse.success.shape == (17, 65)
    assert coarse.success == pytest.approx(fine.success[::6, ::4])
