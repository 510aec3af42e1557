"""Helpers for tests that look at the gates of one layout."""

import numpy as np
from support import evolve_sparse

from qstride.circuits.gates.counts import count_gates
from qstride.circuits.gates.logic import Logic


def gates_of(layout, method, *arguments, shallow=True, controls=0):
    """Return the gates that a method appends, with room for controls after the layout's qubits."""
    ops = Logic(layout.width + controls, shallow=shallow)
    method(ops, *arguments)
    return ops


def cx_of(layout, method, *arguments, **options):
    return count_gates(gates_of(layout, method, *arguments, **options)).cx


def matrix_on(ops, states):
    """Return the gates' matrix on these basis states, and check that nothing leaves them."""
    columns = [evolve_sparse(ops, state) for state in states]
    matrix = np.array([[column.get(state, 0) for column in columns] for state in states])
    assert np.allclose(np.linalg.norm(matrix, axis=0), 1)
    return matrix


def coin_projector(graph):
    """Return Σ |s⟩⟨s| over the vertices, as a matrix on the arcs."""
    arcs = graph.arcs
    amplitudes = np.sqrt(arcs.every_weight / arcs.strengths[arcs.tails])
    return np.outer(amplitudes, amplitudes) * np.equal.outer(arcs.tails, arcs.tails)
