"""The exact model of the continuous search, and the times at which continuous walks are read."""

import math

import networkx as nx
import pytest

from qstride.exact.continuous.hamiltonian import ContinuousWalk, stage_times
from qstride.exact.continuous.reading_times import even_moments, given_moments
from qstride.graphs import Marked, as_graph
from qstride.graphs.marked_sets import as_marked
from qstride.plans.problem import Problem
from qstride.plans.schedule import Stage


def model_of(graph, marked, **options):
    graph = as_graph(graph)
    problem = Problem(graph, as_marked(graph, marked) if marked else Marked())
    return ContinuousWalk(problem.classes(whole=True), **options)


def frequency(model, gamma):
    """The beats in the time 2π, which is the difference of energies that causes them."""
    (beats,) = model.beats([Stage(gamma, 2 * math.pi)])
    return beats


@pytest.mark.parametrize(("classes", "is_dense"), [(400, True), (401, False)])
def test_the_whole_spectrum_is_found_for_up_to_400_classes(classes, is_dense):
    assert model_of(f"path:{classes}", [0]).is_dense == is_dense


def test_the_target_is_uniform_on_the_marks_and_zero_without_any():
    assert model_of("cycle:5", [1, 3]).target == pytest.approx([0, 0.5**0.5, 0, 0.5**0.5, 0])
    assert model_of("cycle:5", []).target.tolist() == [0] * 5


def test_the_bound_on_a_zero_matrix_is_1():
    only_loops = nx.Graph([(0, 0), (1, 1)])
    assert model_of(only_loops, [0], laplacian=True).norm_bound == 1


def test_only_levels_that_hold_both_the_start_and_the_marks_beat():
    # The ring holds much of the start and no mark. The difference of the two marked vertices holds
    # none of the start. What remains is Grover's pair of levels, 2·√(2/16) apart at γ = 1/16.
    graph = nx.disjoint_union(nx.complete_graph(16), nx.cycle_graph(10))
    assert frequency(model_of(graph, [0, 1]), 1 / 16) == pytest.approx(2 * math.sqrt(2 / 16))


def test_a_level_that_holds_little_of_the_start_does_not_beat():
    # Far above the resonance, the start is all but an eigenvector.
    assert frequency(model_of("complete:16", [0]), 10) == 0


@pytest.mark.parametrize(
    ("size", "gamma", "wanted"),
    [
        # On a regular graph the start's energy has the deviation √(p(1 − p)), for a marked share p.
        (40, 0.5, math.sqrt(39) / 40 / 0.15),
        # The marked vertex leaks to its two neighbours at the rate γ·√2, and a quarter shows.
        (40, 10, 10 * math.sqrt(2) / 4),
        # No two energies differ by more than the 4γ of the ring and the 1 of the oracle.
        (8, 0.1, 1.4),
    ],
)
def test_without_a_spectrum_the_beats_of_a_ring_are_estimated(size, gamma, wanted):
    model = model_of(f"cycle:{size}", [0])
    model.is_dense = False
    assert frequency(model, gamma) == pytest.approx(wanted)


def test_the_times_of_a_curve_run_on_from_stage_to_stage():
    stages = [Stage(1, 3.0), Stage(2, 1.0), Stage(3, 6.0)]
    assert stage_times(stages, [2, 4, 1]).tolist() == [0, 1.5, 3, 3.25, 3.5, 3.75, 4, 10]


def readings(size, periods):
    """The readings of a ring, whose energies at γ = 1/2 span 2, and the notes on them."""
    problem = Problem(as_graph(f"cycle:{size}"), Marked())
    moments, notes = even_moments(problem, Stage(0.5, periods * math.pi))
    return moments.points[0], notes


@pytest.mark.parametrize(("periods", "count"), [(3.99, 32), (4.01, 64)])
def test_a_smooth_curve_has_eight_readings_a_period(periods, count):
    assert readings(8, periods) == (count, ())


@pytest.mark.parametrize(("size", "count"), [(2048, 4096), (8192, 1024), (10**6, 256)])
def test_a_large_graph_gets_fewer_readings_and_a_note(size, count):
    found, (note,) = readings(size, 5000)
    assert found == count
    assert f"{count + 1:,} moments are too few" in note


def test_a_walk_that_is_read_only_at_the_start_does_not_move():
    moments = given_moments(0.5, (0.0,), None)
    assert moments.stretches == (Stage(0.5, 0),)
    assert moments.times == (0,)
