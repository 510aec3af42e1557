"""The gates that Aer is given: their lowering, their fusion, and reflections as rotations."""

from itertools import product

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.circuit.library import CXGate, HGate, RYGate, SGate, XGate
from qiskit.quantum_info import Operator, Statevector, random_unitary

from qstride.backends.aer.fusion import cost, fuse
from qstride.backends.aer.gates import DIAGONAL, MCRY, MCX, UNITARY, AerGate
from qstride.backends.aer.lowering import Lowering
from qstride.backends.aer.reflections import rotations_to_ones
from qstride.backends.aer.shots import qiskit_gate
from qstride.circuits.gates.block import circuit_of
from qstride.circuits.gates.logic import Logic

WIDE = 60
"""With so many qubits, the overhead of a call is nothing beside a pass over the state."""


def controlled(matrix, qubits):
    """The matrix of a gate on the last of some qubits, controlled by the others."""
    ones = np.diag(np.arange(2 ** (qubits - 1)) == 2 ** (qubits - 1) - 1)
    return np.identity(2**qubits) + np.kron(matrix - np.identity(2), ones)


def matrix_of(gate):
    if gate.kind == MCX:
        return controlled(XGate().to_matrix(), len(gate.wires))
    if gate.kind == MCRY:
        return controlled(RYGate(gate.data[0]).to_matrix(), len(gate.wires))
    return np.diag(gate.data) if gate.kind == DIAGONAL else gate.data


def unitary_of(gates, width):
    whole = Operator(np.identity(2**width))
    for gate in gates:
        whole = whole.compose(Operator(matrix_of(gate)), list(gate.wires))
    return whole


def lowered_ops(ops, width):
    lowering = Lowering(width)
    return [gate for gates in lowering.stream(ops) for gate in gates] + lowering.flush_flips()


def random_gate(rng, width):
    kind = rng.choice([MCX, MCRY, DIAGONAL, UNITARY])
    size = int(rng.choice([2, 2, 3, 4] if kind == MCRY else [1, 1, 2, 2, 3, 4]))
    data = {
        MCX: np.empty(0),
        MCRY: rng.normal(size=1),
        DIAGONAL: np.exp(1j * rng.normal(size=2**size)),
        UNITARY: random_unitary(2**size, seed=rng).data,
    }
    return AerGate(str(kind), tuple(rng.choice(width, size, replace=False).tolist()), data[kind])


@pytest.mark.parametrize("width", [4, 12, WIDE])
def test_fusion_keeps_the_unitary_and_never_costs_more(width):
    rng = np.random.default_rng(width)
    gates = [random_gate(rng, 4) for _ in range(60)]
    fused = fuse(gates, width)
    assert unitary_of(fused, 4) == unitary_of(gates, 4)
    assert cost(fused, width) < cost(gates, width)


@pytest.mark.parametrize(("qubits", "widths"), [(3, [3]), (4, [3, 2])])
def test_a_fused_matrix_has_at_most_three_qubits(qubits, widths):
    ladder = [AerGate(MCX, (wire, wire + 1)) for wire in range(qubits - 1)]
    assert [len(gate.wires) for gate in fuse(ladder, qubits)] == widths


def test_on_a_wide_state_cheap_permutations_stay_apart_from_a_fused_pair():
    rotation = AerGate(UNITARY, (0, 1), random_unitary(4, seed=0).data)
    fused = fuse([rotation, rotation, AerGate(MCX, (1, 2))], WIDE)
    assert [(gate.kind, gate.wires) for gate in fused] == [(UNITARY, (0, 1)), (MCX, (1, 2))]


def cost_of(kind, qubits):
    return cost([AerGate(kind, tuple(range(qubits)))], WIDE)


def test_each_qubit_about_doubles_the_cost_of_a_dense_matrix():
    costs = np.array([cost_of(UNITARY, qubits) for qubits in range(1, 9)])
    assert costs[1:] / costs[:-1] == pytest.approx(2, abs=0.55)
    assert costs[-1] == pytest.approx(2 * costs[-2])


def test_a_diagonal_costs_more_with_each_qubit_but_less_than_a_dense_matrix():
    costs = [cost_of(DIAGONAL, qubits) for qubits in range(1, 9)]
    assert costs[0] > 0
    assert min(np.diff(costs)) > 0
    assert all(own < cost_of(UNITARY, qubits) for qubits, own in enumerate(costs, 1))


def test_a_rotation_gets_cheaper_with_each_control():
    assert max(np.diff([cost_of(MCRY, qubits) for qubits in range(2, 7)])) < 0


def test_different_gates_on_the_same_qubits_are_lowered_apart():
    wires = (0,)
    ops = [(gate, wires) for gate in (HGate(), SGate(), RYGate(0.3))]
    assert unitary_of(lowered_ops(ops, 1), 1) == Operator(circuit_of(ops, QuantumCircuit(1)))


@pytest.mark.parametrize("controls", [1, 2, 3, 4])
def test_a_controlled_x_is_right_whichever_of_its_qubits_have_an_x_put_off(controls):
    logic = Logic(controls + 1, shallow=False)
    logic.mcx(list(range(controls)), controls)
    width = 1 + max(wire for _, wires in logic for wire in wires)
    for flips in product([False, True], repeat=controls + 1):
        flipped = np.flatnonzero(flips).tolist()
        ops = [*((XGate(), (wire,)) for wire in flipped), *logic]
        plain = [AerGate(MCX, (wire,)) for wire in flipped]
        plain.append(AerGate(MCX, tuple(range(controls + 1))))
        assert unitary_of(lowered_ops(ops, width), width) == unitary_of(plain, width)


def test_an_x_before_a_cx_is_put_off_as_an_x_on_both_its_qubits():
    lowering = Lowering(2)
    first, second = lowering.stream([(XGate(), (0,)), (CXGate(), (0, 1))])
    assert (first, [gate.wires for gate in second], lowering.flipped) == ([], [(0, 1)], {0, 1})


@pytest.mark.parametrize("qubits", [1, 2, 3, 4])
def test_a_controlled_x_becomes_qiskits_gate_on_as_many_qubits(qubits):
    gate = AerGate(MCX, tuple(range(qubits)))
    assert Operator(qiskit_gate(gate)) == Operator(matrix_of(gate))


def uniform_on(support, width):
    state = np.zeros(2**width)
    state[list(support)] = len(support) ** -0.5
    return state


def chance_of_ones(state, flips, rotations):
    gates = [AerGate(MCX, (wire,)) for wire in flips]
    gates += [AerGate(MCRY, wires, [angle]) for wires, angle in rotations]
    vector = Statevector(state)
    for gate in gates:
        vector = vector.evolve(Operator(matrix_of(gate)), list(gate.wires))
    return vector.probabilities()[-1]


@pytest.mark.parametrize("end", ["first", "last"])
def test_a_uniform_state_on_either_end_of_the_basis_is_rotated_to_all_ones(end):
    for count in range(1, 17):
        state = uniform_on(range(count) if end == "first" else range(16 - count, 16), 4)
        flips, rotations = rotations_to_ones(state)
        assert chance_of_ones(state, flips, rotations) == pytest.approx(1)
        assert len(rotations) <= 2 * 4


@pytest.mark.parametrize("support", [range(8), range(4), range(4, 8), range(8, 12)], ids=str)
@pytest.mark.parametrize("end", [0, -1])
def test_a_state_that_is_uneven_at_one_end_of_its_support_is_rotated_to_all_ones(support, end):
    """Flipping qubits moves the uneven amplitude to all ones, where it gets its own rotations."""
    state = uniform_on(support, 4)
    state[support[end]] *= 3
    state /= np.linalg.norm(state)
    assert chance_of_ones(state, *rotations_to_ones(state)) == pytest.approx(1)


@pytest.mark.parametrize("support", [range(16), [15], [14], [12, 13], [1, 3, 9, 11]], ids=str)
def test_a_product_state_needs_no_flip_and_one_rotation_a_qubit(support):
    state = uniform_on(support, 4)
    flips, rotations = rotations_to_ones(state)
    assert (flips, len(rotations)) == ([], 4)
    assert chance_of_ones(state, flips, rotations) == pytest.approx(1)


def test_an_uneven_state_has_no_short_rotation_to_all_ones():
    state = np.random.default_rng(0).random(16)
    assert rotations_to_ones(state / np.linalg.norm(state)) is None
