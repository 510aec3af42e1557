"""The limits on a user's oracle, and what its damaged files are told."""

import sys
from itertools import repeat

import pytest
from qiskit import QuantumCircuit, QuantumRegister

import qstride
from qstride.circuits.oracles import files, formulas, user
from qstride.circuits.oracles.files import load_oracle
from qstride.circuits.oracles.formulas import parse_dimacs


def test_a_file_of_over_50_mb_is_refused(tmp_path):
    path = tmp_path / "a.qasm"
    with path.open("wb") as file:
        file.truncate(50 * 10**6 + 1)
    with pytest.raises(qstride.LimitError, match="limit of 50,000,000 bytes"):
        load_oracle(path)


@pytest.mark.parametrize(
    ("raised", "printed", "cause"),
    [
        ("'no such gate'", "line 1", "no such gate"),
        ("", "line 1: no semicolon\nline 2: no end\n", "line 1: no semicolon"),
        ("", "", "a syntax error"),
        ("x" * 300, "", "x" * 200),
    ],
    ids=["raised", "printed", "silent", "long"],
)
def test_a_parser_s_first_complaint_is_passed_on(tmp_path, monkeypatch, raised, printed, cause):
    def fail(*_):
        sys.stderr.write(printed)
        raise ValueError(raised)

    monkeypatch.setattr(files, "_parse", fail)
    path = tmp_path / "a.qasm"
    path.write_text("OPENQASM 3;")
    with pytest.raises(qstride.InputError) as refusal:
        load_oracle(path)
    assert str(refusal.value) == f"the oracle {path} is not valid OpenQASM or QPY: {cause}"


def test_a_formula_may_have_14_variables_and_200_clauses():
    assert formulas._clauses("p cnf 14 200\n" + "14 0\n" * 200, "f") == (14, [[14]] * 200)
    with pytest.raises(qstride.LimitError, match="15 variables"):
        parse_dimacs("p cnf 15 1\n1 0", "f")
    with pytest.raises(qstride.LimitError, match="201 clauses"):
        parse_dimacs("p cnf 1 201\n" + "1 0\n" * 201, "f")


def test_a_literal_is_dropped_only_where_its_own_clause_repeats_it():
    assert formulas._clauses("p cnf 3 2\n1 2 0 1 3 3 0", "f") == (3, [[1, 2], [1, 3]])


def test_a_long_bad_literal_is_cut_short():
    with pytest.raises(qstride.InputError, match=r"f has 'x{20}' in clause 2;"):
        parse_dimacs("p cnf 1 2\n1 0 " + "x" * 50, "f")


def test_an_oracle_may_have_a_million_gates(monkeypatch):
    def lower(gates):
        monkeypatch.setattr(user, "lower_circuit", lambda *_: repeat(None, gates))
        return user.lowered(QuantumCircuit(), [])

    assert len(lower(10**6)) == 10**6
    with pytest.raises(qstride.LimitError, match="over 1,000,000 gates"):
        lower(10**6 + 1)


@pytest.mark.parametrize(
    ("names", "ancillas"),
    [("a work", 2), ("a b work", 3), ("a work b", 0), ("work a", 0), ("work", 0)],
)
def test_only_a_last_register_after_the_inputs_counts_as_work(names, ancillas):
    registers = [QuantumRegister(size, name) for size, name in enumerate(names.split(), 1)]
    assert user.work_qubits(QuantumCircuit(*registers)) == ancillas
