"""A program's counts, rounds and limits, and the Qiskit objects that are made from it."""

from dataclasses import replace

import networkx as nx
import pytest
from qiskit import QuantumCircuit
from qiskit.circuit.library import CXGate, XGate
from support import compile_search

import qstride
from qstride.algorithms.planning import make_request
from qstride.circuits import api
from qstride.circuits import program as programs
from qstride.circuits.compiler import Compiler
from qstride.circuits.gates.block import Block, Repeat
from qstride.circuits.measurement import LACKS_READOUT, record_of
from qstride.circuits.options import CircuitOptions, Purpose
from qstride.circuits.program import Body, Register, elementary_circuit, move_ancillas
from qstride.options import Options

X = XGate(), (0,)
ONE_ROUND = {"steps": 1, "queries": 1}
TIMED = {"walk": "continuous", "gamma": 0.5, "time": 2}


def program_for(graph="cycle:4", circuit=(), **options):
    plan = qstride.plan(graph, **(options or ONE_ROUND))
    return compile_search(plan, CircuitOptions(**dict(circuit)))


def names_of(program, flat_rounds, measure=False):
    return [gate.name for gate, _ in program.ops(flat_rounds=flat_rounds, measure=measure)]


def test_rounds_are_written_out_up_to_the_given_number():
    program = program_for(steps=1, queries=2)
    assert names_of(program, 2) == ["prepare", *["oracle", "walk_step"] * 2]
    assert names_of(program, 1) == ["prepare", "query_x2"]


def test_a_repeated_round_is_named_for_what_it_holds():
    assert names_of(program_for(start=0, steps=2), 0)[1] == "round_x2"
    sliced = program_for("path:3", {"construction": "product"}, **TIMED)
    assert any(name.startswith("time_slice_x") for name in names_of(sliced, 0))


def test_the_counts_and_the_sampled_circuit_include_the_readout_gates():
    program = program_for("grid:3x3")
    assert names_of(program, 1, measure=True) == [*names_of(program, 1), "to_index"]
    whole = elementary_circuit(program.ops(flat_rounds=1, measure=True), program.width)
    assert program.gate_counts.cx == whole.count_ops()["cx"]
    assert program.elementary().count_ops()["cx"] == whole.count_ops()["cx"]


def test_queries_in_the_start_are_counted_too():
    start = [X, (Block("oracle", 1, [X]), (0,))]
    assert replace(program_for(steps=1, queries=3), start=start).count("queries") == 4


def test_a_walk_s_own_register_is_declared_even_if_no_gate_uses_it():
    program = program_for()
    body = replace(Body.repeating([], 0, []), registers={"phase": Register(2, "unused")})
    assert replace(program, body=body).width == program.layout.width + 2


def test_ancillas_move_past_new_qubits_and_the_lowest_may_become_controls():
    ops = [(CXGate(), (1, 2)), (CXGate(), (3, 0))]
    assert [wires for _, wires in move_ancillas(ops, 2, 3)] == [(1, 5), (6, 0)]
    assert [wires for _, wires in move_ancillas(ops, 2, 3, [4])] == [(1, 4), (5, 0)]


def test_a_coined_walk_is_one_circuit_that_claims_no_error():
    program = program_for()
    assert program.body.construction_error == 0
    assert program.body.earlier_readings == 0


def test_shorter_circuits_give_the_earlier_readings_only_if_a_curve_is_wanted():
    def readings(purpose):
        request = make_request("cycle:4", Options(walk="continuous", start=0, times=[1, 2, 3]))
        program = Compiler(request, CircuitOptions(construction="fourier"), purpose).program()
        return [part.reading_count - 1 for part in program.with_earlier()]

    assert len(readings(Purpose())) == 1
    assert sum(readings(Purpose(with_curve=True))) == 3


def test_only_a_circuit_that_is_not_simulated_spends_ancillas_on_a_lookup():
    request = make_request(nx.barabasi_albert_graph(160, 2, seed=0), Options(**ONE_ROUND))
    exported, simulated = (
        Compiler(request, CircuitOptions(construction="blocks"), purpose).program()
        for purpose in (Purpose(), Purpose(simulated=True))
    )
    assert exported.width > simulated.width
    assert exported.gate_counts.cx < simulated.gate_counts.cx


def test_unlike_rounds_have_no_one_cost_per_stride():
    (row,) = qstride.cost("cycle:4", sequence="(query step)^2 (query step^2)^2").rows
    assert row.cx_per_stride is None


@pytest.mark.parametrize(("options", "most"), [({}, 2_000_000), ({"for_routing": True}, 300_000)])
def test_a_circuit_is_written_gate_by_gate_up_to_its_limit(monkeypatch, options, most):
    def write(gates):
        elementary_circuit([(Repeat(Block("flip", 1, [X]), gates), (0,))], 1, **options)

    monkeypatch.setattr(programs, "unrolled", lambda *_: [])
    write(most)
    with pytest.raises(qstride.LimitError, match=f"pass the limit of {most:,};"):
        write(most + 1)


def test_an_absorbing_walk_is_written_out_for_up_to_100_000_steps():
    def ops(steps):
        return program_for(start=0, steps=steps, absorb=2).ops(flat_rounds=1, measure=False)

    assert len(ops(100_000)) == 1 + 3 * 100_000
    with pytest.raises(qstride.LimitError, match="100,001 measurements"):
        ops(100_001)


def test_a_qiskit_circuit_may_have_a_million_queries_and_steps(monkeypatch):
    monkeypatch.setattr(api, "calls_of", iter)  # The stride stays one instruction.
    assert "stride" in qstride.circuit("complete:4", steps=10**6 - 1, queries=1).count_ops()
    with pytest.raises(qstride.LimitError, match="1,000,001 blocks"):
        qstride.circuit("complete:4", steps=10**6, queries=1)


def test_a_list_may_be_given_by_its_name_and_its_exported_oracle(tmp_path):
    problem = qstride.Distinctness([1, 2, 1])
    oracle = qstride.export(problem, tmp_path / "oracle.qasm", block="oracle").path
    by_name = {"graph": "distinctness:3", "oracle": oracle, "subset_size": 2}
    queries = qstride.circuit(problem, subset_size=2).count_ops()["oracle"]
    assert qstride.circuit(**by_name).count_ops()["oracle"] == queries
    assert qstride.export(output=tmp_path / "a.qasm", **by_name).walk_steps > 0


def test_the_gates_have_a_readout_only_where_the_registers_do_not_hold_the_index():
    assert qstride.gates("grid:3x3").readout.name == "to_index"
    assert qstride.gates("cycle:4").readout is None


@pytest.fixture
def drawn(monkeypatch):
    """Return the circuit that a notebook would draw, for blocks of these sizes."""
    monkeypatch.setattr(api, "HAS_PYLATEX", True)
    monkeypatch.setattr(QuantumCircuit, "draw", lambda circuit, _: circuit)

    def draw(qubits, gates):
        oracle, step = Block("oracle", qubits, [X]), Block("walk_step", qubits, [X] * (gates - 1))
        return api.Gates(step, None, None, step, oracle, {"q_vertex": qubits})._draw()

    return draw


def test_a_drawing_has_up_to_24_qubits_and_opens_blocks_of_up_to_24_gates(drawn):
    assert drawn(24, 24).count_ops() == {"x": 24}
    assert [item.name for item in drawn(1, 25).data] == ["oracle", "walk_step"]
    with pytest.raises(qstride.LimitError, match="a drawing needs few qubits"):
        drawn(25, 2)


@pytest.mark.parametrize(
    ("graph", "measure", "is_lacking"),
    [
        ("grid:3x3", False, True),
        ("grid:3x3", True, False),
        ("cycle:4", False, False),
    ],
)
def test_a_circuit_has_a_note_only_while_it_lacks_its_readout(graph, measure, is_lacking):
    circuit = qstride.circuit(graph, measure=measure, **ONE_ROUND)
    assert (circuit.metadata.get("note") == LACKS_READOUT) == is_lacking


def test_measuring_adds_one_readout_besides_those_around_a_user_s_oracle():
    oracle = QuantumCircuit(4)
    oracle.cz(0, 1)
    measured = qstride.measure(qstride.circuit("grid:3x3", oracle=oracle, **ONE_ROUND))
    counts = measured.count_ops()
    assert (counts["to_index"], counts["to_index_dg"]) == (2, 1)
    assert record_of(measured).has_readout


def test_a_circuit_whose_qubits_may_have_moved_cannot_be_measured():
    circuit = qstride.circuit("cycle:4", **ONE_ROUND)
    renamed = QuantumCircuit(circuit.num_qubits, metadata=circuit.metadata).compose(circuit)
    with pytest.raises(qstride.InputError, match="has been transpiled"):
        qstride.measure(renamed)
