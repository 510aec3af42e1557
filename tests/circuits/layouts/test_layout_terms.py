"""The terms that the layouts give the continuous walk, against the graph's own matrices."""

import networkx as nx
import numpy as np
import pytest
from layout_support import cx_of, gates_of, matrix_on
from scipy.linalg import expm, logm

from qstride.circuits.layouts.compact import CompactLayout
from qstride.circuits.layouts.selection import vertex_layout
from qstride.circuits.layouts.unary import UnaryLayout, _edge_matrix
from qstride.graphs import as_graph

ANGLE = 0.1


def adjacency(graph):
    matrix = np.zeros((graph.vertex_count, graph.vertex_count))
    matrix[graph.arcs.tails, graph.arcs.heads] = graph.arcs.every_weight
    return matrix


def traceless(matrix):
    return matrix - np.trace(matrix) / len(matrix) * np.eye(len(matrix))


def generator(layout, term, states):
    """Return the traceless T for which the term's gates are exp(iθT), up to a global phase."""
    unitary = matrix_on(gates_of(layout, term, ANGLE), states)
    unitary = unitary * np.exp(-1j * np.angle(np.trace(unitary)))
    return traceless(logm(unitary) / (1j * ANGLE))


@pytest.mark.parametrize("laplacian", [False, True])
@pytest.mark.parametrize(
    "name",
    [
        *(f"bipartite:{sides}" for sides in ("2x5", "4x1", "3x3")),
        *(f"path:{side}" for side in (2, 3, 4, 5, 6, 7)),
        *(f"cycle:{side}" for side in (3, 4, 5, 6, 9)),
        "grid:2x3",
    ],
)
def test_the_terms_add_up_to_the_hamiltonian(name, laplacian):
    graph = as_graph(name)
    layout = vertex_layout(graph)
    states = [layout.vertex_state(vertex) for vertex in range(graph.vertex_count)]
    expected = adjacency(graph)
    if laplacian:
        expected -= np.diag(expected.sum(axis=1))
    total = sum(generator(layout, term, states) for term in layout.terms(laplacian=laplacian))
    assert np.allclose(total, traceless(expected))


def test_a_matching_that_covers_a_path_takes_no_cx():
    layout = vertex_layout(as_graph("path:6"))
    assert cx_of(layout, layout.terms(laplacian=False)[0], ANGLE) == 0


@pytest.mark.parametrize(("side", "cx"), [(3, [2, 10, 10]), (5, [8, 38, 38]), (6, [0, 30])])
def test_the_cx_of_each_matching_of_a_ring(side, cx):
    layout = vertex_layout(as_graph(f"cycle:{side}"))
    assert [cx_of(layout, term, ANGLE) for term in layout.terms(laplacian=False)] == cx


@pytest.mark.parametrize("dimension", [3, 4, 5])
def test_the_unary_hypercube_is_one_exact_term(dimension):
    graph = as_graph(f"hypercube:{dimension}")
    layout = UnaryLayout(graph, coined=False)
    (term,) = layout.terms(laplacian=False)
    ops = gates_of(layout, term, 0.7)
    axes = [first ^ second for _, (first, second) in ops]
    assert axes == sorted(axes)  # Edges along different axes commute only as whole axes.
    if dimension == 3:
        unitary = matrix_on(ops, [1 << vertex for vertex in range(8)])
        assert np.allclose(unitary, expm(0.7j * adjacency(graph)))


def test_a_unary_edge_keeps_the_phase_of_its_weight():
    weight = 0.3 + 0.4j
    hamiltonian = np.array([[0, weight], [np.conj(weight), 0]])
    assert np.allclose(_edge_matrix(weight), expm(1j * hamiltonian))


def test_the_unary_coin_states_belong_to_their_vertices():
    graph = nx.empty_graph(4)
    graph.add_weighted_edges_from([(0, 2, 9), (2, 3, 16)])
    states = UnaryLayout(as_graph(graph), coined=True).coin_states()
    assert [(vertex, qubits) for vertex, qubits, _ in states] == [(0, [0]), (2, [1, 2]), (3, [3])]
    assert states[1][2] == pytest.approx([0.6, 0.8])


def test_the_compact_walk_is_the_simplex_seen_from_its_cliques():
    m = 3
    graph = as_graph(f"simplex:{m}")
    matrix = adjacency(graph)
    inside = np.kron(np.eye(m + 1), np.full((m, 1), m**-0.5))
    # What the adjacency matrix takes out of the cliques' uniform states has `kind` 1.
    outside = matrix @ inside - inside @ (inside.T @ matrix @ inside)
    difference = np.array([1, -1, 0, 0]) / np.sqrt(2)
    plane = np.column_stack([inside @ difference, outside @ difference])
    plane /= np.linalg.norm(plane, axis=0)
    expected = plane.T @ expm(0.7j * matrix) @ plane

    layout = CompactLayout(m, coined=False)
    basis = np.kron(np.eye(2), difference[:, None])
    found = basis.T @ matrix_on(gates_of(layout, layout.walk, 0.7), range(8)) @ basis
    assert np.allclose(found / found[0, 0], expected / expected[0, 0])


def test_positions_past_the_end_of_a_path_are_not_rotated_back():
    # On three qubits, the second matching of either path leaves out only the vertex 0.
    short, long = (vertex_layout(as_graph(f"path:{side}")) for side in (5, 7))
    assert cx_of(short, short.terms(laplacian=False)[1], ANGLE) == cx_of(
        long, long.terms(laplacian=False)[1], ANGLE
    )
