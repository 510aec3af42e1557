"""The spectral gaps and the vertices' overlaps, against the eigenvalues of NetworkX graphs."""

import networkx as nx
import numpy as np
import pytest

from qstride.algorithms.schedules.spectral_gaps import Gaps, gaps_of, vertex_spectra
from qstride.graphs.loading import load
from qstride.graphs.metropolis import with_metropolis_weights
from qstride.graphs.options import GraphOptions


def loaded(graph, **options):
    return load(graph, GraphOptions(**options))


def eigenvalues(network):
    """Those of the random walk's transition matrix, in rising order."""
    adjacency = nx.to_numpy_array(network)
    roots = np.sqrt(adjacency.sum(axis=1))
    return np.linalg.eigvalsh(adjacency / np.outer(roots, roots))


def with_loops(network, weight):
    network.add_weighted_edges_from([(vertex, vertex, weight) for vertex in network])
    return network


@pytest.mark.parametrize(
    "network",
    [
        nx.path_graph(2),
        nx.path_graph(7),
        nx.cycle_graph(5),
        nx.lollipop_graph(4, 3),
        nx.star_graph(4),
        with_loops(nx.path_graph(2), 3),
        nx.wheel_graph(256),
    ],
    ids=str,
)
def test_a_graph_of_up_to_256_vertices_has_tight_lower_bounds(network):
    values = eigenvalues(network)
    gaps = gaps_of(loaded(network))
    true = 1 - values[-2], 1 + values[0]
    assert gaps[:2] == pytest.approx(true, abs=1e-12)
    assert gaps.top < true[0] and (gaps.bottom < true[1] or gaps.bottom == 0)
    assert gaps.is_bipartite == nx.is_bipartite(network)


def test_one_vertex_with_a_loop_mixes_at_once():
    assert gaps_of(loaded(with_loops(nx.empty_graph(1), 1))) == pytest.approx((1, 2, False))


def test_gaps_assume_no_symmetric_spectrum_unless_told():
    assert not Gaps(0.5, 0.1).is_bipartite


@pytest.mark.parametrize(
    ("name", "network"),
    [
        ("hypercube:4", nx.hypercube_graph(4)),
        ("bipartite:2x5", nx.complete_bipartite_graph(2, 5)),
        ("bipartite:1x2", nx.complete_bipartite_graph(1, 2)),
        ("bipartite:2x2", nx.complete_bipartite_graph(2, 2)),
    ],
)
def test_a_familys_formula_is_exact_with_loops(name, network):
    values = eigenvalues(with_loops(network, 0.5))
    expected = 1 - values[-2], 1 + values[0], False
    assert gaps_of(loaded(name, self_loops=0.5)) == pytest.approx(expected)


@pytest.mark.parametrize("name", ["grid:2x3", "grid:3x3", "path:5"])
def test_a_grid_is_bipartite_until_its_border_gets_loops(name):
    assert gaps_of(loaded(name))[1:] == (0, True)
    graph = with_metropolis_weights(loaded(name))
    values = eigenvalues(nx.from_scipy_sparse_array(graph.arcs.matrix()))
    assert gaps_of(graph) == pytest.approx((1 - values[-2], 1 + values[0], False))


@pytest.mark.parametrize(
    ("name", "network"),
    [
        ("hypercube:4", nx.hypercube_graph(4)),
        ("torus:3x4", nx.grid_2d_graph(3, 4, periodic=True)),
        ("path:5", nx.path_graph(5)),
    ],
)
def test_the_listed_gaps_are_those_of_the_spectrum(name, network):
    spectra = vertex_spectra(loaded(name))
    assert set(spectra.gaps.round(9)) == set((1 - eigenvalues(network)[:-1]).round(9))
    # Each vertex's overlaps add up to what the start leaves, and alike vertices share a row.
    degrees = np.array([degree for _, degree in network.degree])
    left = 1 - degrees / degrees.sum()
    assert spectra.shares.sum(axis=1) == pytest.approx(left[:1] if nx.is_regular(network) else left)


@pytest.mark.parametrize(
    ("last", "first_without"), [("path:256", "path:257"), ("torus:1024x1024", "torus:17x61681")]
)
def test_the_overlaps_are_listed_up_to_a_size(last, first_without):
    graph, larger = loaded(last), loaded(first_without)
    assert larger.vertex_count == graph.vertex_count + 1
    assert len(vertex_spectra(graph).gaps) == graph.vertex_count - 1
    assert vertex_spectra(larger) is None
