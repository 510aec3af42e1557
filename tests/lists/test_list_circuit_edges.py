"""A user's list or check at the edges: work qubits, wide values and the largest that is read."""

import numpy as np
import pytest
from list_support import read_check, read_list
from qiskit import QuantumCircuit, QuantumRegister

from qstride import InputError, LimitError
from qstride.circuits.lists import truth_tables, walk
from qstride.plans.lists.problems import as_list_problem
from qstride.plans.lists.schedule import ListSchedule


def registers(**sizes):
    return QuantumCircuit(*(QuantumRegister(size, name) for name, size in sizes.items()))


@pytest.mark.parametrize("value", [0b0000, 0b0101, 0b1111])
def test_an_oracle_is_tried_on_zeros_on_ones_and_on_alternating_bits(value):
    oracle = registers(index=2, value=4)
    oracle.mcx([2, 3, 4, 5], 0, ctrl_state=value)
    with pytest.raises(InputError, match="for every v"):
        read_list(oracle)


def test_an_oracle_that_leaves_a_work_qubit_set_is_refused():
    oracle = registers(index=2, value=2, work=1)
    oracle.cx(0, 4)
    with pytest.raises(InputError, match="return any work qubits to zero"):
        read_list(oracle)


def test_the_longest_list_that_is_read(monkeypatch):
    oracle = registers(index=2, value=2)
    monkeypatch.setattr(truth_tables, "_MOST_STATES", 4)
    assert read_list(oracle).values == (0, 0, 0, 0)
    monkeypatch.setattr(truth_tables, "_MOST_STATES", 3)
    assert read_list(oracle).values is None


def test_a_check_may_have_work_qubits_and_wider_values_than_the_list():
    check = registers(first=3, second=3, work=1)
    check.cx(2, 6)
    check.z(6)
    check.cx(2, 6)
    given = read_check(check)
    assert given.value_bits == 3
    assert np.array_equal(given.predicate.table, np.indices((8, 8))[0] >= 4)


def test_the_largest_check_that_is_read(monkeypatch):
    monkeypatch.setattr(truth_tables, "_MOST_STATES", 16)
    assert read_check(QuantumCircuit(4)).predicate.table.shape == (4, 4)
    monkeypatch.setattr(truth_tables, "_MOST_STATES", 15)
    with pytest.raises(LimitError, match="give a smaller one"):
        read_check(QuantumCircuit(4))


@pytest.mark.parametrize("shallow", [False, True])
def test_a_users_check_is_never_counted_before_its_values_are_sorted(shallow):
    check = QuantumCircuit(4)
    check.cz(0, 3)
    program = walk.walk_program(read_check(check), ListSchedule(2, 1, 2), shallow=shallow)
    assert not program.layout.counter


def test_a_circuit_with_just_the_most_subsets_is_built(monkeypatch):
    given = as_list_problem("distinctness:8")._input
    monkeypatch.setattr(walk, "_MOST_SUBSETS", 6)
    walk.require_buildable(given, ListSchedule(4, 1, 1))
    monkeypatch.setattr(walk, "_MOST_SUBSETS", 5)
    with pytest.raises(LimitError, match="too large to build"):
        walk.require_buildable(given, ListSchedule(4, 1, 1))


def test_rounding_does_not_spoil_the_table_of_a_wide_check():
    check = QuantumCircuit(16)
    check.h(0)
    check.cx(15, 0)
    check.h(0)
    first, second = np.indices((256, 256))
    assert np.array_equal(read_check(check).predicate.table, (first % 2 == 1) & (second >= 128))
