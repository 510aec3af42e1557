"""The writers of OpenQASM, QPY and flat files, on circuits of a few gates."""

import io
import math
import re

import pytest
from qiskit import QuantumCircuit, qasm2, qpy, transpile
from qiskit.circuit.library import CXGate, HGate, PhaseGate, SXGate, XGate
from qiskit.quantum_info import Operator
from qiskit.transpiler import CouplingMap

import qstride
from qstride.circuits.devices.device import Device
from qstride.circuits.export import flat
from qstride.circuits.export.content import Content, routed_content
from qstride.circuits.export.qasm import format_angle, write_qasm
from qstride.circuits.export.qpy import write_qpy
from qstride.circuits.gates.block import Block, Repeat, Subcircuit

X = XGate(), (0,)
STEP = Block("walk_step", 1, [X])
ROUNDS = [(Repeat(Block("round", 1, [(HGate(), (0,)), (Repeat(STEP, 3), (0,))]), 2), (0,))]


def qasm(ops, version, **options):
    return write_qasm(ops, {"q": 1}, {}, [], version=version, **options)


def through_qpy(ops, header=(), **options):
    return qpy.load(io.BytesIO(write_qpy(ops, {"q": 1}, {}, header, **options)))[0]


@pytest.mark.parametrize(
    ("half_turns", "text"),
    [
        (0, "0.0"),
        (1, "pi"),
        (-1, "-pi"),
        (-0.5, "-pi/2"),
        (2, "2*pi"),
        (7.5, "15*pi/2"),
        (8, "25.132741228718345"),
    ],
)
def test_a_simple_angle_is_written_as_a_fraction_of_pi(half_turns, text):
    assert format_angle(half_turns * math.pi) == text


def test_nested_loops_have_a_counter_each():
    assert qasm(ROUNDS, 3, loops=True).splitlines()[-6:] == [
        "for int i0 in [1:2] {",
        "  h q[0];",
        "  for int i1 in [1:3] {",
        "    walk_step q[0];",
        "  }",
        "}",
    ]


def test_loops_are_written_only_on_request():
    assert "for " not in qasm(ROUNDS, 3)
    assert "for_loop" not in through_qpy(ROUNDS).count_ops()
    assert through_qpy(ROUNDS, loops=True).count_ops() == {"for_loop": 1}


@pytest.mark.parametrize(("version", "name"), [(2, "u1"), (3, "p")])
def test_the_phase_gate_has_the_name_that_each_version_gives_it(version, name):
    assert qasm([(PhaseGate(0.25), (0,))], version).endswith(f"\n{name}(0.25) q[0];\n")


def test_different_blocks_of_one_name_are_numbered_from_two():
    ops = [(Block("coin", 1, [X] * length), (0,)) for length in (1, 2, 1, 3)]
    calls = re.findall(r"^(\w+) q\[0\]", qasm(ops, 2), re.M)
    assert calls == ["coin", "coin_v2", "coin", "coin_v3"]


def test_a_gate_that_the_include_file_lacks_is_defined_with_readable_angles():
    text = qasm([(SXGate(), (0,))], 2)
    assert "pi/2" in text
    assert Operator(qasm2.loads(text)).equiv(Operator(SXGate()))


def test_a_qpy_header_keeps_text_that_looks_like_a_gate_s_random_name():
    name = "graph_0123456789ab4" + "c" * 19
    assert through_qpy([(STEP, (0,))], [name]).metadata == {"description": name}


@pytest.mark.parametrize(("loops", "way_out"), [(False, "add loops=True"), (True, "use format=")])
def test_qpy_stores_up_to_a_million_gates(monkeypatch, loops, way_out):
    def write(gates):
        block = Block("long", 1, [(Repeat(STEP, gates), (0,))])
        # With loops, the limit is only on the gates that are gathered in subcircuits.
        ops = [(Subcircuit("rounds", 1, [(block, (0,))]), (0,)), *[X] * loops]
        write_qpy(ops, {"q": 1}, {}, [], loops=loops)

    monkeypatch.setattr(qpy, "dump", lambda *_, **__: None)
    write(10**6)
    with pytest.raises(qstride.LimitError, match=f"1,000,001 gates.* of 1,000,000; {way_out}"):
        write(10**6 + 1)


@pytest.mark.parametrize(("format", "most"), [("qpy", 10**6), ("qasm2", 2 * 10**6)])
def test_a_flat_file_may_fill_its_limit(monkeypatch, format, most):
    def flatten(gates):
        flat.flattened(Content([(Repeat(STEP, gates), (0,))], {"q": 1}, {}), format)

    monkeypatch.setattr(flat, "unrolled", lambda _: [])
    flatten(most)
    with pytest.raises(qstride.LimitError, match=f"past the limit of {most:,}; drop flat"):
        flatten(most + 1)


@pytest.mark.parametrize(
    ("is_routed", "source", "others"),
    [(True, "the device", [1]), (False, "the registers below, taken in order", [0, 1, 2])],
)
def test_a_flat_file_leaves_out_only_a_device_s_idle_qubits(is_routed, source, others):
    content = Content([(CXGate(), (1, 3))], {"q": 4}, {"vertex": [3]}, is_routed=is_routed)
    written = flat.flattened(content, "qasm3")
    assert written.registers == {"q_measured": 1, "q_others": len(others)}
    assert written.remarks[-1] == (
        f"Of {source}, q_measured holds the qubits [3] and q_others holds {others}. The bits of c "
        "are those of vertex."
    )


@pytest.mark.parametrize(
    ("is_measured", "ending"),
    [(True, "Only the classical registers hold the result"), (False, "They end on [2, 1]")],
)
def test_a_routed_file_says_where_its_qubits_are(is_measured, ending):
    class Backend:
        name = "tōy\n"

    circuit = QuantumCircuit(2)
    circuit.cx(0, 1)
    if is_measured:
        circuit.measure_all()
    line = CouplingMap.from_line(4)
    routed = transpile(circuit, coupling_map=line, initial_layout=[2, 1], optimization_level=0)
    content = routed_content(routed, Device(Backend))
    assert content.is_routed
    assert content.remarks == (
        r"Routed for t\u014dy\n, so the blocks are unrolled and the global phase is lost. The "
        f"registers below, in order, start on the qubits [2, 1] of q. {ending}.",
    )
