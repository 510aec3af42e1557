"""Gates for matrices, tables and states, against the arrays that they were made from."""

import math
from functools import reduce

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.quantum_info import Operator, random_unitary
from scipy.linalg import block_diag, expm
from support import evolve_sparse, matrix_of, random_state

from qstride.circuits.gates import preparation, shannon
from qstride.circuits.gates.cosine_sine import cosine_sine_gates, multiplexed_unitary
from qstride.circuits.gates.counts import count_gates
from qstride.circuits.gates.givens import OneHotReflection, add_matrix, add_permutation, gather
from qstride.circuits.gates.logic import Logic
from qstride.circuits.gates.multiplexors import without_idle_controls
from qstride.circuits.gates.ops import Ops
from qstride.errors import LimitError


def one_hot_matrix(ops, width):
    states = 2 ** np.arange(width)
    return matrix_of(ops, width)[np.ix_(states, states)]


def unitary_cx(matrices, width):
    """Check the gates of a multiplexed unitary on `width` qubits, and return their CX count."""
    whole = block_diag(*matrices)
    qubits = len(whole).bit_length() - 1
    ops = Logic(qubits, shallow=False)
    multiplexed_unitary(ops, np.array(matrices), range(width, qubits), range(width))
    assert np.allclose(matrix_of(ops, qubits), whole)
    return count_gates(ops).cx


@pytest.mark.parametrize("width", [2, 3, 5])
def test_a_tensor_product_takes_no_cx(width):
    factors = [np.array([[0, 1], [1, 0]]), np.diag([1, 1j]), np.array([[1, 1], [1, -1]]) / 2**0.5]
    assert unitary_cx([reduce(np.kron, (factors * 2)[:width])], width) == 0


def test_a_product_on_only_one_qubit_is_not_taken_for_a_tensor_product():
    matrix = np.kron(random_unitary(4, seed=1).data, random_unitary(2, seed=2).data)
    assert 0 < unitary_cx([matrix], 3) <= shannon.synthesis_cx(3)


def test_only_the_controls_that_matter_are_kept():
    a, b = (random_unitary(2, seed=seed).data for seed in (1, 2))
    table, kept = without_idle_controls(np.array([a, a, b, b]), [5, 7])
    assert kept == [7]
    assert np.array_equal(table, [a, b])
    assert unitary_cx([a, a, b, b], 1) == unitary_cx([a, b], 1)


def test_a_sign_that_rounding_has_shrunk_keeps_its_side():
    _, negated = cosine_sine_gates(np.array([[[1 - 1e-15]], [[-1 + 1e-15]]]))
    assert negated.tolist() == [False, True]


def test_the_allowed_error_grows_with_the_entries_of_a_large_matrix():
    errors = [shannon.synthesis_error(width) for width in (1, 6, 7, 8, 10)]
    assert errors == pytest.approx([1e-12, 1e-12, 3.28e-12, 1.31e-11, 2.10e-10], rel=0.01, abs=0)


@pytest.mark.parametrize(("miss", "is_accepted"), [(0.7e-12, True), (1.4e-12, False)])
def test_qiskits_circuit_is_used_only_within_the_allowed_error(monkeypatch, miss, is_accepted):
    def circuit(angle):
        made = QuantumCircuit(2)
        made.rx(angle, 0)
        made.cz(0, 1)
        return made

    # A rotation that is too large by 2ε moves every state by ε.
    monkeypatch.setattr(shannon, "qs_decomposition", lambda _: circuit(0.3 + 2 * miss))
    block = shannon.synthesised(Operator(circuit(0.3)).data)
    assert Operator(block).equiv(circuit(0.3))
    assert (count_gates(block.ops).cx == 1) == is_accepted


def test_the_second_attempt_moves_every_qubit_off_the_axes(monkeypatch):
    asked = []

    def rounding_to_nothing(matrix):
        asked.append(matrix)
        return QuantumCircuit(2)

    monkeypatch.setattr(shannon, "qs_decomposition", rounding_to_nothing)
    near_identity = expm(1e-6j * np.diag([1, -1, -1, 1]))
    assert Operator(shannon.synthesised(near_identity)).equiv(near_identity, atol=1e-11, rtol=0)
    _, second = asked
    assert abs(second).min() > 0.05
    assert abs(second.imag).max() > 0.05


def test_one_basis_state_is_prepared_by_x_gates_and_a_phase_on_the_first_qubit():
    ops = Ops()
    preparation.prepare_state(ops, [0b101], np.array([1.0]))
    assert [(gate.name, wires) for gate, wires in ops] == [("x", (0,)), ("x", (2,))]
    ops = Ops()
    preparation.prepare_state(ops, [0], np.array([1j]))
    assert evolve_sparse(ops, 0) == pytest.approx({0: 1j})
    assert {wires for _, wires in ops} == {(0,)}


def test_a_start_is_refused_once_its_table_is_past_the_limit(monkeypatch):
    halves = np.sqrt([0.5, 0.5])
    with pytest.raises(LimitError, match="a table over 25 qubits, past the limit of 24;"):
        preparation.prepare_state(Ops(), [0, 2**25 - 1], halves)
    monkeypatch.setattr(preparation, "MAX_TABLE_WIRES", 3)
    ops = Ops()
    preparation.prepare_state(ops, [0, 7], halves)
    assert evolve_sparse(ops, 0) == pytest.approx({0: halves[0], 7: halves[1]})


def test_two_real_amplitudes_are_gathered_by_one_rotation():
    amplitudes = np.array([0.6, -0.8])
    ops = gather(amplitudes, [0, 1])
    assert [gate.name for gate, _ in ops] == ["givens"]
    assert np.allclose(one_hot_matrix(ops, 2) @ amplitudes, [1, 0])


@pytest.mark.parametrize(
    ("state", "angle"), [(np.full(4, 0.5), math.pi), (random_state(3, 0), 0.7)]
)
def test_a_one_hot_reflection_and_its_inverse_have_their_matrices(state, angle):
    size = len(state)
    expected = (1 - np.exp(1j * angle)) * np.outer(state, state.conj()) - np.identity(size)
    gate = OneHotReflection(state, angle)
    assert np.allclose(one_hot_matrix(gate.ops, size), expected)
    assert np.allclose(one_hot_matrix(gate.inverse().ops, size), expected.conj().T)
    assert count_gates(gate.ops).cx == 2 * (2 * size - 3)


def test_a_one_hot_swap_reaches_only_the_other_qubit():
    ops = Ops()
    add_permutation(ops, [1, 0])
    ((swap, _),) = ops
    assert np.allclose(one_hot_matrix(ops, 2), [[0, 1], [1, 0]])
    for reached in np.identity(2, dtype=bool):
        assert np.array_equal(swap.reached_after(reached), ~reached)


def test_a_relabelling_keeps_the_phases_of_its_matrix():
    matrix = np.array([[0, 0, 1j], [-1, 0, 0], [0, 1, 0]])
    ops = Ops()
    add_matrix(ops, matrix, range(3), may_relabel=True)
    *phases, (relabelling, _) = ops
    assert np.allclose(one_hot_matrix(phases, 3)[relabelling.sources], matrix)
