"""The classical search's exact statistics, against the transition matrix of the whole graph."""

import math

import networkx as nx
import numpy as np
import pytest
from scipy.sparse import csr_array
from support import quotient_of

import qstride
from qstride.exact.classical import directed, random_walk
from qstride.exact.classical.random_walk import RandomWalk, spectral_gap, transition_matrix
from qstride.exact.limits import STEP_OVERHEAD
from qstride.graphs import as_graph, as_marked
from qstride.graphs.symmetry.refinement import whole_quotient

LOLLIPOP = nx.lollipop_graph(3, 3)
WITH_ISOLATED_VERTEX = nx.disjoint_union(nx.path_graph(3), nx.empty_graph(1))
WEIGHTED = nx.Graph([(0, 1, {"weight": 3}), (1, 2), (2, 0), (2, 3, {"weight": 0.5})])
CUT_BY_A_ZERO = nx.Graph([(0, 1), (1, 2, {"weight": 0}), (2, 3)])


def every_vertex(graph, marked):
    graph = as_graph(graph)
    return whole_quotient(graph, as_marked(graph, marked))


def dense_chain(graph):
    weights = nx.to_numpy_array(graph)
    weights += np.diag(weights.sum(axis=1) == 0)
    return weights / weights.sum(axis=1, keepdims=True)


def absorbing_stride(graph, marked, steps):
    """The chain from one query to the next, in which a walker stays on a marked vertex."""
    stride = np.linalg.matrix_power(dense_chain(graph), steps).copy()
    stride[marked] = np.identity(len(graph))[marked]
    return stride


@pytest.fixture(params=["fixed point", "sparse"])
def either_arithmetic(request, monkeypatch):
    if request.param == "sparse":
        monkeypatch.setattr(random_walk, "_PRECISE_CLASSES", 0)


@pytest.mark.parametrize("graph", [LOLLIPOP, WITH_ISOLATED_VERTEX, WEIGHTED])
def test_the_chain_follows_the_weights_and_stays_on_an_isolated_vertex(graph):
    chain = transition_matrix(every_vertex(graph, [0]))
    assert chain.toarray() == pytest.approx(dense_chain(graph))


@pytest.mark.parametrize("queries", [0, 1, 2, 5])
@pytest.mark.parametrize("graph", [LOLLIPOP, WITH_ISOLATED_VERTEX])
def test_the_first_query_finds_the_walker_unmoved_and_a_found_walker_stays(graph, queries):
    stride = absorbing_stride(graph, [1], 2)
    strides = [max(0, query - 1) for query in range(queries + 1)]
    wanted = np.array([np.linalg.matrix_power(stride, n).mean(axis=0) for n in strides])
    found = RandomWalk(every_vertex(graph, [1]), 2).distributions(queries)
    assert found == pytest.approx(wanted)


def test_the_success_at_chosen_queries_is_that_of_the_absorbing_chain(either_arithmetic):
    stride = absorbing_stride(LOLLIPOP, [4], 3)
    wanted = [np.linalg.matrix_power(stride, query - 1)[:, 4].mean() for query in (1, 2, 7)]
    assert RandomWalk(every_vertex(LOLLIPOP, [4]), 3).successes([1, 2, 7]) == pytest.approx(wanted)


@pytest.mark.parametrize("steps", [1, 2, 3, 4])
@pytest.mark.parametrize(
    ("graph", "marked"),
    [
        (LOLLIPOP, [5]),
        (WEIGHTED, [0]),
        (nx.path_graph(5), [0]),
        (nx.path_graph(5), [0, 3]),
        (nx.star_graph(3), [0]),
        (nx.Graph([(0, 1), (2, 3)]), [0, 1]),
        (nx.Graph([(0, 1), (2, 3)]), [0, 2]),
        (WITH_ISOLATED_VERTEX, [0, 1]),
        (CUT_BY_A_ZERO, [0, 1]),
    ],
)
def test_the_expected_queries_are_the_sum_of_the_chances_of_needing_more(
    either_arithmetic, graph, marked, steps
):
    unmarked = np.setdiff1d(range(len(graph)), marked)
    missing = absorbing_stride(graph, marked, steps)[np.ix_(unmarked, unmarked)]
    if abs(np.linalg.eigvals(missing)).max() > 1 - 1e-9:
        wanted = math.inf
    else:
        wanted = 1 + np.linalg.inv(np.identity(len(unmarked)) - missing).sum() / len(graph)
    for quotient in (every_vertex(graph, marked), quotient_of(graph, marked)):
        assert RandomWalk(quotient, steps).expected_queries() == pytest.approx(wanted)


def test_the_largest_hypercube_is_never_refused_for_its_work(monkeypatch):
    monkeypatch.setattr("qstride.exact.limits.MAX_WORK", 0)
    model = RandomWalk(quotient_of("hypercube:64", [0]), 1)
    assert model.curve(2) * 2.0**64 == pytest.approx([0, 1, 2])


def test_a_large_chain_is_refused_by_its_steps_and_its_arcs(monkeypatch):
    quotient = every_vertex("cycle:100", [0])
    monkeypatch.setattr("qstride.exact.limits.MAX_WORK", 30 * (200 + STEP_OVERHEAD))
    assert len(RandomWalk(quotient, 3).curve(10)) == 11
    with pytest.raises(
        qstride.LimitError, match=r"33 steps over 200 .* lower steps=... or queries"
    ):
        RandomWalk(quotient, 3).curve(11)
    # Conjugate gradients are taken to need √100 strides.
    assert math.isfinite(RandomWalk(quotient, 3).expected_queries())
    with pytest.raises(qstride.LimitError, match=r"50 steps over 200 .* lower steps=...$"):
        RandomWalk(quotient, 5).expected_queries()


@pytest.mark.parametrize(
    ("graph", "marked", "gap"),
    [
        ("complete:2", [0], 2),
        ("complete:5", [0], 5 / 4),
        ("cycle:12", [0], 1 - math.cos(math.pi / 6)),
        ("hypercube:6", [0], 2 / 6),
        (nx.disjoint_union(nx.complete_graph(5), nx.empty_graph(1)), [0], 5 / 4),
        ("path:600", [0], 1 - math.cos(math.pi / 599)),
    ],
)
def test_the_spectral_gap_has_its_closed_form(graph, marked, gap):
    assert spectral_gap(quotient_of(graph, marked)) == pytest.approx(gap, rel=1e-8)


@pytest.mark.parametrize("isolated", [0, 1])
def test_a_chain_with_no_eigenvalue_below_one_has_a_gap_of_one(isolated):
    graph = nx.disjoint_union(nx.complete_graph(3), nx.empty_graph(isolated))
    assert spectral_gap(quotient_of(graph, [0, 1, 2])) == 1


@pytest.mark.parametrize(
    ("graph", "gap"), [("hypercube:10", 2 / 10), ("torus:26x40", (1 - math.cos(math.pi / 20)) / 2)]
)
def test_the_spectral_gap_of_a_large_chain_is_right_to_a_percent(graph, gap):
    assert spectral_gap(every_vertex(graph, [0])) == pytest.approx(gap, rel=0.01)


@pytest.mark.parametrize("isolated", [0, 2])
def test_no_component_of_a_large_chain_passes_its_eigenvalue_one_for_a_gap(isolated):
    parts = [nx.barabasi_albert_graph(size, 3, seed=0) for size in (150, 200, 300)]
    graph = nx.disjoint_union_all([*parts, nx.empty_graph(isolated)])
    gap = min(np.sort(nx.normalized_laplacian_spectrum(part))[1] for part in parts)
    assert spectral_gap(every_vertex(graph, [0])) == pytest.approx(gap, rel=0.01)


def test_a_large_chain_of_separate_edges_has_the_widest_gap():
    graph = nx.Graph((vertex, vertex + 1) for vertex in range(0, 602, 2))
    assert spectral_gap(every_vertex(graph, [0])) == pytest.approx(2)


def test_a_walker_on_a_directed_cycle_needs_half_a_turn_on_average():
    chain = csr_array(np.roll(np.identity(300), 1, axis=1))
    assert directed.expected_queries(chain, np.arange(300) == 0, 1) == pytest.approx(301 / 2)


def test_a_long_directed_cycle_is_factored_where_iterating_fails(monkeypatch):
    size = 3002
    vertices = np.arange(size)
    chain = csr_array((np.ones(size), (vertices, np.roll(vertices, -1))))
    monkeypatch.setattr(directed, "_MOST_ITERATIONS", 50)
    dense_factors = 12 * (size - 1) ** 2
    monkeypatch.setattr("qstride.machine.available_memory", lambda: dense_factors)
    assert directed.expected_queries(chain, vertices == 0, 1) == pytest.approx((size + 1) / 2)
    monkeypatch.setattr("qstride.machine.available_memory", lambda: dense_factors - 1)
    with pytest.raises(qstride.LimitError, match=r"expected queries needs .* a smaller graph"):
        directed.expected_queries(chain, vertices == 0, 1)


def test_a_directed_search_ends_if_each_vertex_leads_to_some_mark():
    chain = csr_array(dense_chain(nx.DiGraph([(0, 1), (2, 3)])))
    assert directed.expected_queries(chain, np.isin(range(4), [1, 3]), 1) == pytest.approx(1.5)
    assert directed.expected_queries(chain, np.isin(range(4), [1, 2]), 1) == math.inf


def test_a_directed_stride_needs_forty_bytes_for_each_entry(monkeypatch):
    chain = csr_array(np.roll(np.identity(5), 1, axis=1))
    monkeypatch.setattr("qstride.machine.available_memory", lambda: 200)
    assert directed.expected_queries(chain, np.arange(5) == 0, 1) == pytest.approx(3)
    monkeypatch.setattr("qstride.machine.available_memory", lambda: 199)
    with pytest.raises(qstride.LimitError, match="the chain's stride needs 200 bytes"):
        directed.expected_queries(chain, np.arange(5) == 0, 1)
