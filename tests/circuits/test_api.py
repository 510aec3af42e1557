"""The public gates, in the hands of a Qiskit user."""

import copy
import pickle

import numpy as np
import pytest
from qiskit import QuantumCircuit, transpile
from qiskit.quantum_info import Operator, Statevector
from qiskit_aer import AerSimulator
from support import cases, lowered

import qstride
from qstride.circuits.gates.block import Block
from qstride.circuits.gates.ops import Ops

NAMES = ["preparation", "coin", "shift", "step", "oracle"]


@pytest.mark.parametrize("name", NAMES)
def test_inverse_and_control_keep_the_global_phase(name):
    gate = getattr(qstride.gates("simplex:2"), name)
    matrix = Operator(gate).data
    assert Operator(gate.inverse()) == Operator(matrix.conj().T)
    expected = np.kron(np.identity(len(matrix)), np.diag([1, 0])) + np.kron(matrix, np.diag([0, 1]))
    assert Operator(gate.control()) == Operator(expected)


@pytest.mark.parametrize("synthesis", ["narrow", "shallow"])
def test_composing_the_gates_by_hand(synthesis):
    gates = qstride.gates("simplex:3", marked="clique:2", synthesis=synthesis)
    circuit = gates.blank()
    for gate in [gates.preparation, gates.oracle, gates.coin, gates.shift, *[gates.step] * 3]:
        circuit.append(gate, circuit.qubits)
    assert Statevector(circuit).probabilities([0, 1])[2] == pytest.approx(
        cases("simplex")[1]["multistep"][1]
    )
    assert "Walk_step" in str(circuit.draw("text"))


@pytest.mark.parametrize("level", [0, 1, 2, 3])
def test_a_user_s_own_transpile(level):
    simulator = AerSimulator(seed_simulator=1)
    circuit = qstride.circuit(
        "simplex:5", marked="clique:4", queries=1, measure=True, synthesis="narrow"
    )
    counts = (
        simulator.run(transpile(circuit, simulator, optimization_level=level)).result().get_counts()
    )
    hits = sum(count for outcome, count in counts.items() if outcome.endswith(" 100"))
    assert hits / 1024 == pytest.approx(0.8958, abs=0.04)


def test_a_block_transpiled_alone_assumes_nothing_of_idle_qubits():
    gates = qstride.gates("simplex:7")
    alone = QuantumCircuit(9)
    alone.append(gates.coin, range(9))
    assert Operator(lowered(alone)) == Operator(gates.coin)


def test_circuits_can_be_copied_and_pickled():
    circuit = qstride.circuit("simplex:3")
    assert pickle.loads(pickle.dumps(circuit)) == copy.deepcopy(circuit) == circuit


def test_a_circuit_too_long_to_build():
    with pytest.raises(qstride.LimitError, match=r"1,744,270 blocks, such as queries.*export"):
        qstride.circuit("simplex:1000000")


def test_every_public_name_loads():
    assert all(callable(getattr(qstride, name)) for name in qstride.__all__)


def test_a_copy_keeps_an_edited_definition():
    gates = qstride.gates("simplex:2")
    circuit = gates.blank()
    circuit.append(gates.preparation, circuit.qubits)
    backwards = circuit.reverse_ops()
    assert Operator(backwards.copy()) == Operator(backwards) != Operator(circuit)

    replaced, extended = gates.oracle.to_mutable(), gates.oracle.to_mutable()
    replaced.definition = QuantumCircuit(circuit.num_qubits)
    for edited in (replaced, extended):
        edited.definition.t(0)
        alone = gates.blank()
        alone.append(edited, alone.qubits)
        assert Operator(lowered(alone)) == Operator(edited.definition) != Operator(gates.oracle)
        assert Operator(edited.inverse()) == Operator(edited.definition).adjoint()


@pytest.mark.parametrize("graph", ["path:6", "cycle:8"])
def test_the_gates_of_a_walk_without_an_oracle(graph):
    options = {"start": 2, "start_coin": [1, 1j], "coin": "hadamard", "shift": "moving"}
    # A plan's gates must hold past its own single step, in which no end is met.
    for blocks in (
        qstride.gates(graph, **options),
        qstride.gates(qstride.plan(graph, steps=1, **options)),
    ):
        circuit = blocks.blank()
        for gate in [blocks.preparation, blocks.coin, blocks.shift, *[blocks.step] * 6]:
            circuit.append(gate, circuit.qubits)
        exact = qstride.evolve(graph, steps=7, backend="exact", **options).distribution
        assert blocks.oracle is None
        assert Statevector(circuit).probabilities([0, 1, 2])[: len(exact)] == pytest.approx(exact)


def test_the_gates_of_a_continuous_walk():
    blocks = qstride.gates(qstride.plan("hypercube:3", walk="continuous", start=1, time="pi/2"))
    circuit = blocks.blank()
    for gate in (blocks.preparation, blocks.step):
        circuit.append(gate, circuit.qubits)
    assert Statevector(circuit).probabilities()[6] == pytest.approx(1)


def test_gates_refuse_what_a_walk_s_blocks_cannot_hold():
    with pytest.raises(qstride.InputError, match="is for a search"):
        qstride.gates("cycle:8", start=0, marked=3)
    with pytest.raises(qstride.InputError, match="takes measurements"):
        qstride.gates(qstride.plan("cycle:8", start=0, absorb=3))


def test_a_definition_is_edited_by_moving_its_gates_and_not_by_looking_at_it():
    ops = Ops()
    ops.cx(0, 1)
    block = Block("one_cx", 2, ops)
    inverse = block.inverse()
    (item,) = block.definition.data
    assert block.inverse() is inverse
    block.definition.data[0] = item.replace(qubits=item.qubits[::-1])
    assert Operator(block.inverse()) == Operator(block.definition) != Operator(inverse)
