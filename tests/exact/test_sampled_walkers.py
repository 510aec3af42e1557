"""Whole runs of seeded classical walkers: when they stop, what they report, and their limits."""

from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest

import qstride
from qstride.exact.classical import walkers
from qstride.exact.limits import STEP_OVERHEAD
from qstride.graphs import as_graph, as_marked
from qstride.plans.schedule import Stage
from qstride.plans.sinks import Sink


def search_one_way_ring(queries, watch):
    """Search for vertex 0 with walkers that start on 0, … 4, and can only move one vertex down."""
    ring = nx.cycle_graph(5, nx.DiGraph).reverse()
    graph = qstride.plan(ring, walk="classical", steps=1, queries=1).graph
    one_on_each = SimpleNamespace(
        integers=lambda _, size: np.arange(size), random=np.random.default_rng(0).random
    )
    reports = []
    found_at, watched = walkers.simulate_walkers(
        graph,
        as_marked(graph, [0]),
        steps=1,
        queries=queries,
        shots=5,
        rng=one_on_each,
        progress=lambda _, done, total: reports.append((done, total)),
        watch=watch,
    )
    return found_at.tolist(), watched.tolist(), reports


@pytest.mark.parametrize(
    ("queries", "found_at"),
    [(0, [0, 0, 0, 0, 0]), (1, [1, 0, 0, 0, 0]), (3, [1, 2, 3, 0, 0]), (9, [1, 2, 3, 4, 5])],
)
def test_walkers_succeed_up_to_the_last_query_and_no_later(queries, found_at):
    assert search_one_way_ring(queries, watch=0)[0] == found_at


@pytest.mark.parametrize(
    ("watch", "vertices"), [(0, [0, 1, 2, 3, 4]), (1, [0, 1, 2, 3, 4]), (3, [0, 0, 0, 1, 2])]
)
def test_walkers_are_seen_at_the_watched_query_or_where_they_succeeded(watch, vertices):
    assert search_one_way_ring(9, watch)[1] == vertices


@pytest.mark.parametrize(("queries", "strides"), [(3, 2), (9, 4)])
def test_progress_counts_the_successful_walkers_after_each_stride(queries, strides):
    assert search_one_way_ring(queries, 0)[2] == [(done + 1, 5) for done in range(strides)]


@pytest.mark.parametrize("loops", [None, 2])
def test_a_step_on_the_simplex_follows_its_edges_and_loops(loops):
    graph = as_graph("simplex:3", self_loops=loops)
    weights = graph.arcs.matrix().toarray()[4]
    arrived = walkers.random_step(graph, np.random.default_rng(0))(np.full(4000, 4))
    shares = np.bincount(arrived, minlength=12) / 4000
    assert shares == pytest.approx(weights / weights.sum(), abs=0.03)


@pytest.mark.parametrize(("draw", "choose"), [(0.0, min), (np.nextafter(1, 0), max)])
def test_the_most_extreme_draw_still_takes_an_arc_of_the_walkers_own_vertex(draw, choose):
    graph = nx.circulant_graph(30, [1, 2, 5])
    weights = np.random.default_rng(1).uniform(0.5, 2, 90)
    nx.set_edge_attributes(graph, dict(zip(graph.edges, weights, strict=True)), "weight")
    extreme = SimpleNamespace(random=lambda size: np.full(size, draw))
    arrived = walkers.random_step(as_graph(graph), extreme)(np.arange(30))
    assert arrived.tolist() == [choose(graph[vertex]) for vertex in range(30)]


def test_a_walker_on_an_absorbing_vertex_arrives_in_no_time():
    path = as_graph("path:3")
    sink = Sink(as_marked(path, [2]))
    rng = np.random.default_rng(0)
    left, times = walkers.walk_in_time(path, np.arange(3), Stage(1, 0), sink, rng)
    assert (left.tolist(), times.tolist()) == ([0, 1], [0])


def test_walkers_in_continuous_time_are_refused_by_the_jumps_of_the_busiest_vertex(monkeypatch):
    monkeypatch.setattr("qstride.exact.limits.MAX_WORK", STEP_OVERHEAD)
    star = as_graph(nx.star_graph(4))
    with pytest.raises(qstride.LimitError, match="2 walkers of up to 6 steps each"):
        walkers.walk_in_time(star, np.arange(2), Stage(0.5, 3), None, np.random.default_rng(0))


def test_walkers_need_64_bytes_each_and_one_for_each_vertex(monkeypatch):
    monkeypatch.setattr("qstride.machine.available_memory", lambda: 645)
    walkers.require_walkers(as_graph("cycle:5"), 10, 1)
    with pytest.raises(qstride.LimitError, match="the simulation needs 646 bytes"):
        walkers.require_walkers(as_graph("cycle:6"), 10, 1)
