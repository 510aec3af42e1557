"""The walks without an oracle, at the edges of their starts, lengths and limits."""

import math

import networkx as nx
import numpy as np
import pytest
from scipy.linalg import expm

import qstride
from qstride import LimitError
from qstride.algorithms.catalogue import walk_of
from qstride.algorithms.without_oracle.continuous_time_walk import slice_walk


def states_of(graph, **options):
    walk = qstride.plan(graph, **options)
    return walk_of(walk).states(walk)


@pytest.mark.parametrize("name", ["coined", "classical", "szegedy"])
def test_a_walk_of_no_steps_is_read_only_at_its_start(name):
    (state,) = states_of("cycle:4", walk=name, start=1, steps=0)
    assert state.distribution() == pytest.approx([0, 1, 0, 0])


@pytest.mark.parametrize("name", ["coined", "classical"])
def test_the_uniform_start_stays_uniform_on_a_cycle(name):
    for state in states_of("cycle:9", walk=name, start="uniform", steps=2):
        assert state.distribution() == pytest.approx([1 / 9] * 9)


def test_a_coined_walk_is_refused_without_130_bytes_for_each_arc(monkeypatch):
    walk = qstride.plan("complete:5", start=0, steps=1)
    monkeypatch.setattr("qstride.machine.available_memory", lambda: 2600)
    assert len(list(walk_of(walk).states(walk))) == 2
    monkeypatch.setattr("qstride.machine.available_memory", lambda: 2599)
    with pytest.raises(LimitError, match=r"this walk needs .*; choose a smaller graph"):
        next(walk_of(walk).states(walk))


def test_a_walk_may_be_read_at_ten_thousand_times():
    walk = qstride.plan("cycle:4", walk="continuous", times=list(range(1, 10_001)))
    assert walk.schedule.time == 10_000
    with pytest.raises(LimitError, match="10,001 values passes the limit of 10,000"):
        qstride.plan("cycle:4", walk="continuous", times=list(range(1, 10_002)))


def test_too_long_a_continuous_walk_is_refused_before_its_first_reading():
    states = states_of("cycle:4", walk="continuous", times=[1, 1e15])
    with pytest.raises(LimitError, match="or a shorter time"):
        next(states)


@pytest.mark.parametrize("gamma", [0.5, 4])
def test_no_slice_outlasts_the_mean_time_of_a_jump_even_where_one_would_be_exact(gamma):
    # The hypercube's terms commute, so its product formula has no error.
    walk = qstride.plan("hypercube:2", walk="continuous", gamma=gamma, times=[6])
    (slices,) = slice_walk(walk, 0.01, math.inf)
    assert slices.tau == pytest.approx(1 / gamma)


def test_a_random_walker_that_starts_on_a_sink_arrives_at_the_time_0():
    # The other half of the walkers leave vertex 1 at the rate 1, for the sink.
    first, last = (
        (state.distribution().tolist(), state.arrivals.total, state.arrivals.time_sum)
        for state in states_of("path:2", walk="classical", start="uniform", absorb=0, times=[2])
    )
    assert first == (pytest.approx([0, 0.5]), pytest.approx(0.5), 0)
    assert last[0] == pytest.approx([0, math.exp(-2) / 2])
    assert last[1:] == pytest.approx((1 - math.exp(-2) / 2, (1 - 3 * math.exp(-2)) / 2))


@pytest.mark.parametrize("time", [0.5, 4, 30])
def test_a_random_walk_in_continuous_time_has_no_negative_probability(time):
    *_, last = states_of("path:60", walk="classical", start=0, times=[time])
    laplacian = nx.laplacian_matrix(nx.path_graph(60)).toarray()
    assert last.distribution() == pytest.approx(expm(-time * laplacian)[0], abs=1e-12)
    assert np.min(last.distribution()) >= 0
