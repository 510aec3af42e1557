"""What the classical walks say of a directed graph."""

import networkx as nx
import numpy as np
import pytest

import qstride

TRANSPOSED = "the columns add up to 1 and the rows do not, so each row was scaled; transpose P?"
CHAIN = np.array([[0, 0.5, 0.5], [0.25, 0, 0.75], [1, 0, 0]])
DOUBLY_STOCHASTIC = np.array([[0, 0.25, 0.75], [0.75, 0, 0.25], [0.25, 0.75, 0]])
ONE_ARC_INTO_EACH = np.array([[0, 1, 1], [1, 0, 0], [0, 0, 0]])


def notes_on(graph):
    walked = qstride.evolve(graph, walk="classical", steps=1, start=0, backend="exact")
    return [str(note) for note in walked.notes]


@pytest.mark.parametrize(
    ("matrix", "is_noted"),
    [(CHAIN.T, True), (CHAIN, False), (DOUBLY_STOCHASTIC, False), (ONE_ARC_INTO_EACH, True)],
)
def test_only_chances_that_add_up_by_columns_alone_look_transposed(matrix, is_noted):
    graph = nx.from_numpy_array(matrix, create_using=nx.DiGraph)
    assert (TRANSPOSED in notes_on(graph)) == is_noted


def test_the_first_vertex_with_no_way_out_is_named():
    notes = notes_on(nx.DiGraph([(0, 1), (0, 2)]))
    assert any(note.startswith("vertex 1 has no way out, so a walker stays") for note in notes)


def test_a_directed_chain_is_reduced_only_as_undirected():
    graph = nx.cycle_graph(4, nx.DiGraph)
    with pytest.raises(qstride.InputError, match="no classes to reduce to; give undirected=True"):
        qstride.reduce(graph, walk="classical")
    reduced = qstride.reduce(graph, walk="classical", undirected=True)
    assert reduced.eigenvalues == pytest.approx([-1, 0, 1])
