"""How the form and the marked set of a user's oracle are found, and its phase is corrected."""

import cmath
from itertools import product

import networkx as nx
import numpy as np
import pytest
from qiskit import QuantumCircuit, QuantumRegister
from qiskit.circuit.library import PhaseOracleGate
from qiskit.quantum_info import Operator

import qstride
from qstride.circuits.gates.block import unrolled
from qstride.circuits.gates.logic import Logic
from qstride.circuits.options import CircuitOptions
from qstride.circuits.oracles.forms import OracleForm
from qstride.circuits.oracles.inputs import Coordinates, possible_inputs
from qstride.circuits.oracles.truth_table import TruthTable
from qstride.circuits.oracles.user import UserOracle
from qstride.circuits.program import elementary_circuit
from qstride.graphs import Marked


def graph_for(name):
    return qstride.plan(name, marked=0, steps=1, queries=1).graph


def blank(**registers):
    return QuantumCircuit(*(QuantumRegister(size, name) for name, size in registers.items()))


def oracle_on(graph, circuit, rule=None):
    return UserOracle(
        CircuitOptions(oracle=circuit, oracle_marks=rule), graph_for(graph), Marked((0,))
    )


def controlled_query(oracle, inputs):
    """Return the ops of a query whose control is the qubit after its inputs."""
    ops = Logic(inputs + 1, shallow=True)
    oracle.add_query(ops, range(inputs), control=inputs)
    return ops


@pytest.mark.parametrize(
    ("graph", "meanings"),
    [
        ("cycle:5", ["the vertex's number"]),
        ("grid:2x2x2", ["the vertex's number", "the coordinates"]),
        ("grid:2x2x2x2", ["the vertex's number"]),
        ("johnson:5,2", ["the vertex's number", "the subset"]),
        ("johnson:1000,8", ["the rising list of the members", "the subset"]),
    ],
)
def test_the_inputs_that_an_oracle_may_take(graph, meanings):
    assert [inputs.meaning for inputs in possible_inputs(graph_for(graph))] == meanings


def test_each_coordinate_has_whole_bits_of_its_own():
    states = Coordinates(graph_for("grid:5x3")).states()
    assert states.tolist() == [x + 8 * y for x in range(5) for y in range(3)]


def test_coordinates_are_taken_only_by_name():
    assert oracle_on("grid:5x5x5", blank(x=3, y=3, z=3)).form.inputs.meaning == "the coordinates"
    with pytest.raises(qstride.InputError, match="wrong width"):
        oracle_on("grid:5x5x5", blank(q=9))


def test_a_lone_register_holds_the_inputs_whatever_its_name():
    assert oracle_on("cycle:4", blank(work=2)).form.kind == "phase oracle"


def test_a_width_that_fits_both_kinds_is_a_phase_oracle_only_if_no_basis_state_moves():
    # On johnson:3,1 the number takes two qubits, and the subset takes three.
    circuit = blank(q=3)
    circuit.cz(0, 1)
    assert not oracle_on("johnson:3,1", circuit).form.flips
    circuit = blank(q=3)
    circuit.ccx(0, 1, 2, ctrl_state=2)
    assert oracle_on("johnson:3,1", circuit).marked() == Marked((2,))


def test_every_basis_state_is_tried_for_a_move():
    circuit = blank(q=3)
    circuit.ccx(1, 2, 0)
    with pytest.raises(qstride.InputError, match="this is no bit-flip oracle"):
        oracle_on("johnson:3,1", circuit)


def test_an_oracle_too_wide_to_try_is_taken_for_a_phase_oracle():
    assert not oracle_on("johnson:3,1", blank(q=3, work=20)).form.flips


@pytest.mark.parametrize(("work", "is_readable"), [(20, True), (21, False)])
def test_the_truth_table_can_be_read_up_to_22_qubits(work, is_readable):
    assert oracle_on("cycle:4", blank(q=2, work=work)).readable == is_readable


def test_a_bit_flip_oracle_is_tried_with_its_work_qubits_at_zero():
    circuit = blank(q=2, out=1, work=1)
    circuit.ccx(0, 1, 3)
    circuit.cx(3, 2)
    circuit.ccx(0, 1, 3)
    assert oracle_on("cycle:4", circuit).marked() == Marked((3,))


def test_a_bit_flip_oracle_may_mark_the_only_vertex():
    circuit = blank(q=1, out=1)
    circuit.x(1)
    assert oracle_on(nx.Graph([(0, 0)]), circuit).marked() == Marked((0,))


def test_an_oracle_that_says_what_it_marks_takes_no_rule():
    formula = blank(q=2)
    formula.append(PhaseOracleGate("a & b"), [0, 1])
    kinds = {"bit-flip oracle": blank(q=2, out=1), "phase oracle of a Boolean formula": formula}
    for kind, circuit in kinds.items():
        with pytest.raises(qstride.InputError, match=f"and a {kind} says what it marks"):
            oracle_on("cycle:4", circuit, "negated")


@pytest.mark.parametrize(
    ("registers", "rule", "fault"),
    [
        ({"q": 2, "out": 1}, None, "does more to the extra qubit than flip it"),
        ({"x": 1, "y": 1}, None, "gives a phase other than ±1"),
        ({"q": 2}, "smaller", "gives a phase other than ±1"),
    ],
)
def test_a_faulty_oracle_is_refused_at_once(registers, rule, fault):
    circuit = blank(**registers)
    circuit.t(0)
    with pytest.raises(qstride.InputError, match=f"it changes the vertex, {fault}, or"):
        oracle_on("grid:2x2", circuit, rule)


def test_any_gates_on_the_vertex_s_number_get_only_a_note():
    circuit = blank(q=2)
    circuit.t(0)
    (note,) = oracle_on("cycle:4", circuit).notes
    assert note.startswith("this is no phase oracle")


def test_a_controlled_query_loses_the_oracle_s_global_phase():
    circuit = QuantumCircuit(1, global_phase=0.7)
    circuit.z(0)
    ops = controlled_query(oracle_on("complete:2", circuit), 1)
    # Of two equal sets the claimed vertex 0 is marked.
    assert Operator(elementary_circuit(ops, 2)).data == pytest.approx(np.diag([1, 1, -1, 1]))


def test_a_right_global_phase_takes_no_gates_to_correct():
    circuit = QuantumCircuit(2)
    circuit.cz(0, 1)
    assert oracle_on("cycle:4", circuit)._phase_correction(2) == []


def test_a_query_without_a_control_is_the_user_s_own_gates():
    circuit = QuantumCircuit(1)
    circuit.z(0)
    ops = Logic(1, shallow=True)
    oracle_on("complete:2", circuit).add_query(ops, [0])
    assert len(list(unrolled(ops))) == 1


def smaller_set(signs, phase, claimed):
    graph = graph_for(f"cycle:{len(signs)}")
    form = OracleForm(possible_inputs(graph)[0], [], flips=False, is_formula=False)
    factors = phase * np.array(signs, dtype=complex)
    table = TruthTable((factors, complex(factors[0])), form, graph, "smaller", Marked(claimed))
    return table.marked.vertices


@pytest.mark.parametrize("size", [3, 4])
@pytest.mark.parametrize("phase", [1, cmath.exp(0.3j)])
def test_the_smaller_set_is_marked_and_of_equal_ones_the_claimed_or_else_the_negated(size, phase):
    for signs in product([1, -1], repeat=size):
        negated, kept = (tuple(v for v in range(size) if signs[v] == sign) for sign in (-1, 1))
        assert smaller_set(signs, phase, (0,)) == min(negated, kept, key=len)
        if kept:
            assert smaller_set(signs, phase, kept) == min(kept, negated, key=len)


def test_of_equal_sets_that_are_neither_claimed_nor_negated_the_first_vertex_is_unmarked():
    assert smaller_set([1, 1, -1, -1], 1j, (0,)) == (2, 3)
