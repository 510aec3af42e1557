"""What is found out about a user's own list or check by simulating it."""

import numpy as np
import pytest
from qiskit import QuantumCircuit, QuantumRegister

from qstride.circuits.lists import truth_tables


def test_the_phases_of_diagonal_gates_are_followed():
    circuit = QuantumCircuit(2)
    circuit.t(0)
    circuit.cx(0, 1)
    outputs, phases = truth_tables._follow(circuit, np.arange(4))
    assert outputs.tolist() == [0, 3, 2, 1]
    assert phases / phases[0] == pytest.approx(np.exp(0.25j * np.pi * np.array([0, 1, 0, 1])))


@pytest.mark.parametrize(("qubits", "is_followed"), [(62, True), (63, False)])
def test_the_widest_circuit_that_is_followed(qubits, is_followed):
    circuit = QuantumCircuit(QuantumRegister(qubits))
    circuit.cx(0, qubits - 1)
    assert (truth_tables._follow(circuit, np.arange(2)) is not None) == is_followed


@pytest.mark.parametrize(("inputs", "is_followed"), [(2**18, True), (2**18 + 1, False)])
def test_the_most_basis_states_that_are_followed(inputs, is_followed):
    circuit = QuantumCircuit(20)
    circuit.cx(0, 1)
    assert (truth_tables._follow(circuit, np.arange(inputs)) is not None) == is_followed
