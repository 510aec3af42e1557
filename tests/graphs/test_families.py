import networkx as nx
import numpy as np
import pytest
from support import cases

from qstride import InputError, LimitError
from qstride.graphs import Marked, Simplex, as_graph, as_marked
from qstride.graphs.marking import describe_marked
from qstride.graphs.matchings import matchings


def edges(graph):
    return set(zip(graph.arcs.tails.tolist(), graph.arcs.heads.tolist(), strict=True))


@pytest.mark.parametrize(
    "case", [c for c in cases("graphs") if ":" in c["name"]], ids=lambda c: c["name"]
)
def test_vertices_are_numbered_as_documented(case):
    graph = as_graph(case["name"].split(",")[0])
    assert edges(graph) == {(u, v) for edge in case["edges"] for u, v in (edge, edge[::-1])}


@pytest.mark.parametrize(
    ("name", "twin"),
    [
        ("complete:6", nx.complete_graph(6)),
        ("cycle:5", nx.cycle_graph(5)),
        ("simplex:2", nx.cycle_graph(6)),
    ],
)
def test_families_match_networkx(name, twin):
    graph = as_graph(name)
    assert nx.is_isomorphic(nx.Graph(list(edges(graph))), twin)
    assert graph.arc_count == 2 * twin.number_of_edges()
    assert np.array_equal(graph.arcs.tails[graph.arcs.reverse], graph.arcs.heads)


@pytest.mark.parametrize("source", ["cycle:7", "torus:3x4", nx.petersen_graph()], ids=str)
def test_matchings_cover_each_edge_once(source):
    graph = as_graph(source)
    found = matchings(graph)
    assert all(len(set(matching.ravel())) == matching.size for matching in found)
    listed = sorted(tuple(sorted(edge)) for matching in found for edge in matching.tolist())
    assert listed == sorted((u, v) for u, v in edges(graph) if u < v)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("simplex:1", "at least 2"),
        ("simplex:-3", "at least 2"),
        ("simplex:2.5", "whole numbers"),
        ("simplex", "simplex:M"),
        ("torus:6", "torus:AxB"),
        ("torus:2x5", "at least 3"),
        ("hypercube:1000", "at most 64"),
        ("simplx:4", "no graph family or file"),
    ],
)
def test_bad_names(name, cause):
    with pytest.raises(InputError, match=cause):
        as_graph(name)


def test_a_huge_family_is_not_built():
    with pytest.raises(LimitError, match="999,999,000,000 arcs"):
        _ = as_graph("complete:1000000").arcs


def test_a_whole_clique_of_vertices_is_that_clique():
    assert as_marked(Simplex(3), "3,4,5,0") == Marked(vertices=(0,), cliques=(1,))


def test_labels_with_commas_round_trip():
    graph = as_graph(nx.grid_2d_graph(2, 2))
    marked = as_marked(graph, [(0, 1), (1, 1)])
    assert as_marked(graph, describe_marked(graph, marked)) == marked == Marked((1, 3))
    assert as_marked(graph, (1, 0)) == as_marked(graph, "(1, 0)") == Marked((2,))


@pytest.mark.parametrize(
    ("graph", "marked", "cause"),
    [
        ("simplex:3", "clique:4", "cliques 0 to 3"),
        ("simplex:3", "clique:-1", "out of range"),
        ("simplex:3", "clique:x", "names no clique"),
        ("simplex:3", "12", "0 to 11"),
        ("simplex:3", "", "empty"),
        ("cycle:5", "clique:0", "only the simplex"),
        (nx.Graph([("Alice", "Bob")]), "Alise", "did you mean 'Alice'"),
        (nx.Graph({0: [], 1: [2]}), None, "isolated"),
    ],
)
def test_bad_marked_sets(graph, marked, cause):
    with pytest.raises(InputError, match=cause):
        as_marked(as_graph(graph), marked)
