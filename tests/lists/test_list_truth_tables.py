"""A user's own circuit for a list or a check is read as what it computes, or refused."""

import numpy as np
import pytest
from list_support import read_check, read_list
from qiskit import QuantumCircuit, QuantumRegister

from qstride import InputError, LimitError
from qstride.circuits.lists import truth_tables


def lookup():
    """The list 2, 3, 2, 1."""
    circuit = QuantumCircuit(QuantumRegister(2, "index"), QuantumRegister(2, "value"))
    circuit.x(3)
    circuit.cx(0, 2)
    circuit.h(3)
    circuit.ccz(0, 1, 3)
    circuit.h(3)
    return circuit


def test_a_list_is_read_from_its_oracle():
    given = read_list(lookup())
    assert (given.values, given.value_bits) == ((2, 3, 2, 1), 2)


@pytest.mark.parametrize(
    ("gate", "qubits", "reason"),
    [("x", [0], "must take"), ("z", [1], "must take"), ("cx", [2, 3], "must"), ("h", [2], "mixes")],
)
def test_an_oracle_that_is_no_lookup_is_refused(gate, qubits, reason):
    circuit = lookup()
    getattr(circuit, gate)(*qubits)
    with pytest.raises(InputError, match=reason):
        read_list(circuit)


def test_a_list_that_is_too_long_is_left_unread(monkeypatch):
    monkeypatch.setattr(truth_tables, "_MOST_QUBITS", 4)
    assert read_list(lookup()).values == (2, 3, 2, 1)
    monkeypatch.setattr(truth_tables, "_MOST_QUBITS", 3)
    assert read_list(lookup()).values is None


def test_a_checks_first_register_is_its_tables_first_axis(monkeypatch):
    circuit = QuantumCircuit(4)
    circuit.cz(0, 3)
    monkeypatch.setattr(truth_tables, "_MOST_STATES", 32)
    table = read_check(circuit).predicate.table
    assert np.argwhere(table).tolist() == [[1, 2], [1, 3], [3, 2], [3, 3]]
    monkeypatch.setattr(truth_tables, "_MOST_STATES", 15)
    with pytest.raises(LimitError, match="too large for its truth table"):
        read_check(circuit)


@pytest.mark.parametrize(
    ("width", "gate", "reason"),
    [
        (5, "z", "acts on 5 qubits, and needs 2 equal registers of at least 2"),
        (2, "z", "acts on 2 qubits"),
        (4, "s", "must multiply each basis state"),
        (4, "x", "must multiply each basis state"),
    ],
)
def test_a_check_that_is_no_phase_oracle_on_the_values_is_refused(width, gate, reason):
    circuit = QuantumCircuit(width)
    getattr(circuit, gate)(0)
    with pytest.raises(InputError, match=reason):
        read_check(circuit)
