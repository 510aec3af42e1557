"""The choice of a synthesis for a device, and the note that another encoding routes far better."""

import pytest
from qiskit import QuantumCircuit
from qiskit_aer import AerSimulator

from qstride.algorithms.planning import make_request
from qstride.circuits.compiler import Compiler
from qstride.circuits.devices import encoding_advice, synthesis_choice
from qstride.circuits.devices.device import Device
from qstride.circuits.devices.encoding_advice import encoding_notes
from qstride.circuits.devices.synthesis_choice import fewest_routed
from qstride.circuits.options import CircuitOptions
from qstride.options import Options

# It couples all pairs, so that routing adds no gate.
DEVICE = Device(AerSimulator())


def compiler_for(graph="simplex:3", **circuit):
    return Compiler(make_request(graph, Options(steps=2, queries=1)), CircuitOptions(**circuit))


def cx_gates(count):
    circuit = QuantumCircuit(2)
    circuit.cx([0] * count, [1] * count)
    return circuit


def advised(encoding, gates, graph="simplex:3"):
    compiler = compiler_for(graph, encoding=encoding, synthesis="shallow")
    return encoding_notes(compiler, DEVICE, cx_gates(gates))


def compact_program():
    return compiler_for(encoding="compact").program()


@pytest.mark.parametrize(
    ("graph", "own", "others"),
    [
        ("simplex:3", "full", ["compact", "unary"]),
        ("simplex:3", "compact", ["full", "unary"]),
        ("cycle:4", "full", ["unary"]),
    ],
)
def test_each_other_encoding_is_named_that_holds_the_walk_and_really_searches(graph, own, others):
    assert [note.options[0].value for note in advised(own, 1000, graph)] == others


def test_the_subspace_is_not_named_however_few_gates_it_takes():
    cx = compiler_for(encoding="subspace").program().gate_counts.cx
    assert not any("subspace" in note for note in advised("full", 4 * cx))


def test_an_encoding_is_named_if_it_takes_at_most_half_the_gates():
    program = compact_program()
    cx = program.gate_counts.cx
    assert advised("unary", 2 * cx) == [
        f"encoding='compact' would route to {cx} two-qubit gates on {program.width} qubits, "
        f"against {2 * cx} here"
    ]
    assert advised("unary", 2 * cx - 1) == []


@pytest.mark.parametrize(("routed", "notes"), [(500, 2), (501, 0)])
def test_the_advice_goes_by_the_gates_after_routing(monkeypatch, routed, notes):
    monkeypatch.setattr(synthesis_choice, "route", lambda *_: cx_gates(routed))
    assert len(advised("full", 1000)) == notes


def test_an_encoding_that_has_too_many_gates_already_is_not_routed(monkeypatch):
    monkeypatch.setattr(encoding_advice, "fewest_routed", lambda *_: pytest.fail("it was routed"))
    assert advised("full", 2) == []


def test_the_shallow_synthesis_wins_unless_it_is_too_wide_or_the_user_chose():
    def chosen(most_qubits=None, **circuit):
        compiler = compiler_for("complete:16", **circuit)
        return fewest_routed(compiler, DEVICE, most_qubits=most_qubits)[0]

    shallow = chosen()
    assert shallow.builder.shallow
    assert chosen(shallow.width).synthesis == "shallow"
    assert chosen(shallow.width - 1).synthesis == "narrow"
    assert chosen(1).synthesis == "narrow"
    assert chosen(synthesis="narrow").synthesis == "narrow"


def test_the_router_gets_a_unary_circuit_s_rotations_whole(monkeypatch):
    monkeypatch.setattr(synthesis_choice, "route", lambda circuit, _: circuit)
    _, given = fewest_routed(compiler_for("cycle:4", encoding="unary"), DEVICE)
    assert "givens" in given.count_ops()
    assert "cx" not in given.count_ops()
