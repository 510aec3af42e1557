"""The models of a coined search: their defaults, their precision, and which one is chosen."""

import networkx as nx
import numpy as np
import pytest

import qstride
from qstride.exact import coined_model
from qstride.exact.coined.general import GeneralWalk
from qstride.exact.coined.models import model_for
from qstride.exact.coined.reduced import ReducedWalk, eigenphases
from qstride.exact.coined.stepped_search import ArcWalk, SimplexWalk, whole_graph_walk
from qstride.exact.limits import STEP_OVERHEAD, require_affordable
from qstride.graphs import as_graph, as_marked
from qstride.plans.problem import Problem


def search_on(graph):
    graph = as_graph(graph)
    return Problem(graph, as_marked(graph, [0]))


def dense_distributions(graph, steps, queries):
    """Each vertex's probability after each round, where the query negates the arcs of vertex 0."""
    tails, heads = graph.arcs.tails, graph.arcs.heads
    coin = 2 * (tails[:, None] == tails) / graph.arcs.degrees[tails] - np.identity(len(tails))
    shift = (tails[:, None] == heads) & (heads[:, None] == tails)
    a_round = np.linalg.matrix_power(shift @ coin, steps) * np.where(tails == 0, -1, 1)
    states = [np.linalg.matrix_power(a_round, t).sum(axis=1) for t in range(queries + 1)]
    return np.array([np.bincount(tails, state**2) for state in states]) / len(tails)


@pytest.mark.parametrize(
    "build",
    [
        model_for,
        lambda problem: coined_model(problem.graph, problem.marked),
        lambda problem: ReducedWalk(problem.quotient),
        lambda problem: ArcWalk(problem.quotient),
        lambda problem: GeneralWalk(problem, problem.quotient),
        lambda problem: SimplexWalk(problem.graph, problem.marked),
        lambda problem: whole_graph_walk(problem.graph, problem.marked),
    ],
)
def test_by_default_the_query_negates_every_marked_arc(build):
    problem = search_on("simplex:3")
    wanted = dense_distributions(problem.graph, 3, 5)[:, 0]
    assert build(problem).curve(3, 5) == pytest.approx(wanted)


@pytest.mark.parametrize("queries", [0, 3])
def test_there_is_a_distribution_for_the_start_and_for_each_query(queries):
    problem = search_on(nx.lollipop_graph(3, 2))
    whole = problem.classes(whole=True)
    wanted = dense_distributions(problem.graph, 2, queries)
    for model in (GeneralWalk(problem, whole), ReducedWalk(whole)):
        assert model.distributions(2, queries) == pytest.approx(wanted)


@pytest.mark.parametrize("graph", ["complete:4", "bipartite:3x3"])
def test_a_curve_may_begin_at_a_later_query(graph):
    problem = search_on(graph)
    wanted = dense_distributions(problem.graph, 1, 6)[2:, 0]
    assert ReducedWalk(problem.classes(whole=True)).curve(1, 6, first=2) == pytest.approx(wanted)


# Grover's walk on a complete bipartite graph has period 4, so huge powers have known values.
@pytest.mark.parametrize("graph", ["bipartite:2x3", "bipartite:3x3", "bipartite:3x5"])
def test_huge_powers_of_a_periodic_step_do_not_drift(graph):
    problem = search_on(graph)
    model = ReducedWalk(problem.classes(whole=True))
    wanted = dense_distributions(problem.graph, 1, 3)[:, 0]
    huge = 4 * 10**12
    assert model.success(huge + 1, 3) == pytest.approx(wanted[3], abs=1e-12)
    assert model.curve(huge + 1, 3) == pytest.approx(wanted, abs=1e-12)
    assert model.success(huge, 0) == pytest.approx(wanted[0], abs=1e-12)
    assert model.curve(huge, 0) == pytest.approx(wanted[:1], abs=1e-12)


@pytest.mark.parametrize(
    ("graph", "steps", "every", "count"),
    [
        ("bipartite:2x3", 4 * 10**4, 10**5, 3),
        ("bipartite:3x3", 4 * 10**6, 10**6, 3),
        ("bipartite:3x3", 4 * 10**4, 10**5, 1000),
    ],
)
def test_the_samples_of_a_long_scan_do_not_drift(graph, steps, every, count):
    # Each stride is the identity, so the success stays as it began.
    model = ReducedWalk(search_on(graph).classes(whole=True))
    samples = model.sample(steps, every, count)
    assert samples == pytest.approx(np.full(count + 1, samples[0]), abs=1e-11)


def test_an_eigenvalue_of_minus_one_has_the_phase_plus_pi_however_it_is_rounded():
    unitary = np.diag([-1 - 1e-16j, -1 + 1e-16j, -1j])
    assert eigenphases(unitary) == pytest.approx([-np.pi / 2, np.pi, np.pi])


def test_a_search_of_any_length_is_computed_in_up_to_130_dimensions():
    # With one mark, a cycle's invariant subspace has as many dimensions as it has vertices.
    assert isinstance(model_for(search_on("cycle:130")), ReducedWalk)
    with pytest.raises(qstride.LimitError, match=r"1e\+12 steps over 131 amplitudes"):
        model_for(search_on("cycle:131")).success(10**6, 10**6)


def test_the_limit_on_work_is_the_one_that_the_refusal_states():
    size = 400 * 10**9 - STEP_OVERHEAD
    require_affordable(1, size, "stop")
    with pytest.raises(qstride.LimitError, match=r"past its limit of 4e\+11 updates; stop"):
        require_affordable(1, size + 1, "stop")


@pytest.mark.parametrize(("queries", "has_curve"), [(10_000, True), (10_001, False)])
def test_a_curve_is_reported_for_up_to_ten_thousand_queries(queries, has_curve):
    result = qstride.run("cycle:17", steps=1, queries=queries, backend="exact")
    assert ("curve" in result.to_dict()) == has_curve


def test_the_whole_simplex_needs_ten_bytes_an_arc(monkeypatch):
    problem = search_on("simplex:3")
    monkeypatch.setattr("qstride.machine.available_memory", lambda: 360)
    assert model_for(problem, whole=True).size == 36
    monkeypatch.setattr("qstride.machine.available_memory", lambda: 359)
    with pytest.raises(qstride.LimitError, match="the whole of simplex:3 needs 360 bytes"):
        model_for(problem, whole=True)
