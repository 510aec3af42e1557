"""Controlled circuits, and circuits from outside, against Qiskit's operators."""

import math
from itertools import permutations

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.circuit import library as standard
from qiskit.quantum_info import Operator
from support import evolve_sparse, matrix_of

from qstride.circuits.gates.block import Block, width_of
from qstride.circuits.gates.controls import control_unpaired_gates, phase_on_ones
from qstride.circuits.gates.counts import count_gates
from qstride.circuits.gates.elementary import Elementary, add_elementary, lower_circuit
from qstride.circuits.gates.logic import Logic
from qstride.circuits.gates.multi_controlled import MultiX
from qstride.circuits.gates.translation import translated
from qstride.errors import InputError

H = standard.HGate()
CX = standard.CXGate()


def under_control(matrix):
    return np.kron(np.diag([1, 0]), np.identity(len(matrix))) + np.kron(np.diag([0, 1]), matrix)


def controlled_cx(body, width):
    """Check the body under a control, and return the CX gates that it takes there."""
    ops = Logic(width + 1, shallow=False)
    control_unpaired_gates(ops, body, width)
    assert np.allclose(matrix_of(ops, width + 1), under_control(matrix_of(body, width)))
    return count_gates(ops).cx


@pytest.mark.parametrize(("shallow", "widest"), [(True, 3), (False, 6)])
@pytest.mark.parametrize("width", range(2, 8))
def test_a_controlled_phase_takes_an_ancilla_only_on_many_qubits(shallow, widest, width):
    ops = Logic(width, shallow=shallow)
    phase_on_ones(ops, 0.3, range(width))
    ones = 2**width - 1
    assert evolve_sparse(ops, ones) == pytest.approx({ones: np.exp(0.3j)})
    assert evolve_sparse(ops, ones - 1) == pytest.approx({ones - 1: 1})
    assert (width_of(ops) > width) == (width > widest)


def test_a_controlled_toffoli_takes_the_first_free_ancilla():
    ops = Logic(4, shallow=True)
    control_unpaired_gates(ops, [(MultiX(2, 0), (1, 2, 3))], 0)
    assert (width_of(ops), count_gates(ops).cx) == (5, 12)


@pytest.mark.parametrize("second", list(permutations(range(3), 2)))
def test_interleaved_cx_gates_need_no_control_exactly_if_they_commute(second):
    body = [(CX, (0, 1)), (CX, second)] * 2
    commute = np.allclose(matrix_of(body, 3), np.identity(8))
    assert (controlled_cx(body, 3) == 4) == commute


def test_gates_that_pair_with_their_inverses_need_no_control():
    assert controlled_cx([(H, (0,)), (H, (1,))] * 2, 2) == 0
    for gate in (standard.RYGate(0.3), Block("turn", 1, [(standard.RYGate(0.3), (0,))])):
        assert (
            controlled_cx([(gate, (0,)), (standard.XGate(), (0,)), (gate.inverse(), (0,))], 1) == 1
        )


def test_a_gate_pairs_only_once():
    assert controlled_cx([(H, (0,))] * 3, 1) == 2
    assert controlled_cx([(CX, (0, 1))] * 3, 2) == 2 + 6


def test_a_block_does_not_pair_with_a_gate_of_the_same_name():
    namesake = Block("h", 1, [(standard.XGate(), (0,))])
    assert controlled_cx([(namesake, (0,)), (H, (0,))], 1) == 1 + 2
    assert controlled_cx([(H, (0,)), (namesake.inverse(), (0,))], 1) == 2 + 1


@pytest.mark.parametrize(("between", "controlled"), [(255, 255), (256, 258)])
def test_an_inverse_is_sought_among_the_last_256_gates(between, controlled):
    ops = Logic(3, shallow=False)
    control_unpaired_gates(ops, [(H, (0,)), *[(standard.TGate(), (1,))] * between, (H, (0,))], 2)
    assert count_gates(ops).cx == 2 * controlled


def added(matrix, control=None):
    ops = Logic(3, shallow=False)
    add_elementary(ops, [Elementary(np.array(matrix, dtype=complex), 0)], [0, 2], control)
    return ops


@pytest.mark.parametrize(
    ("matrix", "names"),
    [
        (H.to_matrix(), ["h"]),
        (H.to_matrix() + 1e-15, ["h"]),
        ([[0, -1], [1, 0]], ["ry"]),
        ([[1, 0], [0, 1j]], ["s"]),
        ([[1, 0], [0, 1]], []),
    ],
)
def test_a_simple_matrix_takes_one_gate_or_none(matrix, names):
    assert [gate.name for gate, _ in added(matrix)] == names
    assert count_gates(added(matrix, control=1)).cx == 2 * len(names)


@pytest.mark.parametrize(
    "matrix",
    [
        H.to_matrix(),
        [[0, 1j], [np.exp(0.3j), 0]],
        [[1j, 0], [0, np.exp(0.3j)]],
        # The tiny entries have phases of their own, as rounding leaves them.
        [[1j, 2e-14], [2e-14j, np.exp(0.3j)]],
        standard.UGate(0.4, 1.1, -2.3).to_matrix(),
    ],
)
def test_a_one_qubit_matrix_keeps_its_phase_with_and_without_a_control(matrix):
    assert np.allclose(matrix_of(added(matrix), 1), matrix)
    assert np.allclose(matrix_of(added(matrix, control=1), 2), under_control(np.array(matrix)))


def test_a_global_phase_stands_on_the_first_qubit():
    (gate,) = lower_circuit(QuantumCircuit(2, global_phase=0.3), [4, 7])
    assert gate.target == 4
    assert np.allclose(gate.matrix, np.exp(0.3j) * np.identity(2))


@pytest.mark.parametrize("state", range(8))
def test_open_controls_are_kept(state):
    circuit = QuantumCircuit(4)
    circuit.mcx([0, 1, 2], 3, ctrl_state=state)
    gates = list(lower_circuit(circuit, range(4)))
    ops = Logic(4, shallow=False)
    add_elementary(ops, gates, range(4), None)
    assert np.allclose(matrix_of(ops, 4), Operator(circuit).data)
    assert len(gates) == 1 + 2 * (3 - state.bit_count())


def test_a_reset_is_refused_as_no_gate():
    circuit = QuantumCircuit(1)
    circuit.reset(0)
    with pytest.raises(InputError, match="the oracle holds a reset, which is no gate; remove it"):
        list(lower_circuit(circuit, [0]))


def test_translation_does_not_take_idle_qubits_for_zero():
    circuit = QuantumCircuit(6, global_phase=math.pi / 3)
    circuit.mcx([0, 1, 2, 3], 4)
    assert Operator(translated(circuit, ["u", "cx"])) == Operator(circuit)
