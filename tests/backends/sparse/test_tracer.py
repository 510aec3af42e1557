"""The tables of multiplexors, and the permutations that the tracer finds, against matrices."""

import numpy as np
import pytest
from qiskit.circuit.library import HGate, RYGate, TGate, XGate, YGate, ZGate

from qstride.backends.sparse import tables, tracer
from qstride.backends.sparse.gates import Mcx, Multiplexor
from qstride.backends.sparse.permutations import PermutationCall, Phases
from qstride.backends.sparse.planes import all_states, values_of
from qstride.backends.sparse.tables import MatrixTable
from qstride.backends.sparse.tracer import permutation_from


def single(gate, qubit):
    return Multiplexor(qubit, (), MatrixTable(gate.to_matrix()[None]))


def h(qubit):
    return single(HGate(), qubit)


def ry(angle, qubit):
    return single(RYGate(angle), qubit)


def cx(control, target):
    return Mcx(target, (control,))


def diagonal(angles, target, *controls):
    """The target is the lowest bit of the index into `angles`."""
    matrices = np.exp(1j * np.reshape(angles, (-1, 2, 1))) * np.identity(2)
    return Multiplexor(target, controls, MatrixTable(matrices))


def cz(control, target):
    return diagonal([0, 0, 0, np.pi], target, control)


def unitary_of(gates, width):
    states = np.arange(1 << width)
    unitary = np.identity(1 << width, dtype=complex)
    for gate in gates:
        if isinstance(gate, Mcx):
            matrices = np.array([np.identity(2)] * 2 ** len(gate.controls))
            matrices[-1] = [[0, 1], [1, 0]]
        else:
            matrices = gate.table.matrices
        case = sum((states >> qubit & 1) << bit for bit, qubit in enumerate(gate.controls))
        own = states >> gate.target & 1
        stay, flip = matrices[case, own, own, None], matrices[case, own, 1 - own, None]
        unitary = stay * unitary + flip * unitary[states ^ 1 << gate.target]
    return unitary


def traced(gates, width):
    """Count the gates that the tracer takes for a permutation, and check it against them."""
    permutation = permutation_from(gates, 0)
    if permutation is None:
        return 0
    size = 1 << width
    phases = Phases(size)
    images = values_of(permutation.run(all_states(width), phases), size)
    found = np.zeros((size, size), dtype=complex)
    found[images, np.arange(size)] = phases.factors()
    assert abs(found - unitary_of(permutation.gates, width)).max() < 1e-12
    return len(permutation.gates)


PERMUTATIONS = {
    "an X on an open qubit": [ry(0.3, 0), Mcx(0, ()), ry(0.3, 0)],
    "a Toffoli gate on an open qubit": [h(0), Mcx(0, (1, 2)), h(0)],
    "a control that a CX flips": [h(0), cx(1, 0), cx(2, 1), cx(1, 0), h(0)],
    "a control that a Y flips": [h(0), cx(1, 0), single(YGate(), 1), cx(1, 0), h(0)],
    "a path variable": [h(0), cx(0, 1), cx(2, 1), cx(0, 1), cx(2, 0), h(0)],
    "two path variables": [h(0), h(1), cx(0, 2), cx(1, 2), cx(0, 2), cx(1, 2), h(0), h(1)],
}


@pytest.mark.parametrize("name", PERMUTATIONS)
def test_gates_whose_superpositions_end_are_one_permutation(name):
    gates = PERMUTATIONS[name]
    assert traced([*gates, h(0), cx(0, 1)], 3) == len(gates)


SUPERPOSITIONS = {
    "a rotation in place of the first H": [ry(0.3, 0), cx(0, 1), cx(0, 1), h(0)],
    "a rotation in place of the last H": [h(0), cx(0, 1), cx(0, 1), ry(0.3, 0)],
    "a variable that another qubit holds": [h(0), cx(0, 1), h(0), cx(0, 1), h(0)],
    "a variable that has left its qubit": [h(0), cx(0, 1), cx(1, 0), h(0), cx(0, 1), h(0)],
    "a phase under a variable": [h(0), cx(0, 1), cz(1, 2), cx(0, 1), h(0)],
    "a phase under two open controls": [h(0), h(1), diagonal(range(8), 2, 0, 1), h(0), h(1)],
    "a phase between two open qubits": [h(0), h(1), cz(0, 1), h(0), h(1)],
}


@pytest.mark.parametrize("name", SUPERPOSITIONS)
def test_gates_that_leave_a_superposition_are_no_permutation(name):
    assert traced(SUPERPOSITIONS[name], 3) == 0


def test_a_qubit_that_holds_two_path_variables_is_not_summed():
    assert traced([h(0), cx(0, 2), cx(0, 2), h(1), cx(1, 0), h(0), h(1)], 3) == 0


@pytest.mark.parametrize("opened", range(4))
def test_a_diagonal_gate_may_have_any_one_of_its_qubits_open(opened):
    """The open qubit gets a Z for some values of the others, which all have their own phases."""
    rng = np.random.default_rng(opened)
    states = np.arange(16)
    others = states & ~(1 << opened)
    signs = rng.integers(2, size=16)[others] * (states >> opened & 1)
    gate = diagonal(rng.normal(size=16)[others] + np.pi * signs, 0, 1, 2, 3)
    assert traced([h(opened), gate, h(opened)], 4) == 3


@pytest.mark.parametrize("holder", range(3))
def test_a_path_variable_outlasts_the_stored_controls_of_an_open_qubit(holder):
    controls = [qubit for qubit in range(4) if qubit != holder]
    inside = [h(5), *(cx(control, 5) for control in controls), h(5)]
    gates = [h(holder), cx(holder, 4), *inside, cx(holder, 4), h(holder)]
    assert traced(gates, 6) == len(gates)


@pytest.mark.parametrize(
    "inside",
    [[cx(1, 0), cx(2, 0), cx(3, 0)], [diagonal([0] * 15 + [np.pi], 1, 0, 2, 3)]],
    ids=["one by one", "at once"],
)
def test_the_tracer_gives_up_an_open_qubit_with_too_many_controls(monkeypatch, inside):
    gates = [h(0), *inside, h(0)]
    monkeypatch.setattr(tracer, "_MOST_OPEN_CONTROLS", 3)
    assert traced(gates, 4) == len(gates)
    monkeypatch.setattr(tracer, "_MOST_OPEN_CONTROLS", 2)
    assert traced(gates, 4) == 0


def test_a_call_is_followed_only_on_plain_qubits():
    call = PermutationCall(permutation_from([cx(0, 1)], 0), (0, 1))
    assert permutation_from([h(0), call, h(0)], 0) is None
    assert len(permutation_from([h(2), call, h(2)], 0).gates) == 3


def random_involution(rng):
    a, b, c = rng.permutation(4)[:3].tolist()
    choices = [h(a), h(a), cx(a, b), cx(a, b), cx(a, b), Mcx(a, (b, c)), cz(a, b)]
    choices += [Mcx(a, ()), single(YGate(), a)]
    return choices[rng.integers(len(choices))]


def test_whatever_is_traced_in_random_gates_equals_their_product():
    rng = np.random.default_rng(0)
    whole = 0
    for _ in range(80):
        outer = [h(0), *(random_involution(rng) for _ in range(3))]
        gates = [*outer, random_involution(rng), *outer[::-1]]
        whole += traced(gates, 4) == len(gates)
    assert whole > 15


@pytest.mark.parametrize("controls", [1, 7])
@pytest.mark.parametrize("unit", [np.pi / 4, 0.3])
def test_a_table_of_random_flips_and_phases_acts_as_its_matrices(controls, unit):
    """With seven controls, the phases have too many terms to be computed on planes."""
    rng = np.random.default_rng(controls)
    phases = np.exp(1j * unit * rng.integers(8, size=(2**controls, 2, 1)))
    matrices = phases * np.identity(2)
    flipped = rng.random(2**controls) < 0.5
    matrices[flipped] = matrices[flipped, ::-1]
    gate = Multiplexor(0, tuple(range(1, controls + 1)), MatrixTable(matrices))
    assert traced([gate], controls + 1) == 1


def test_eighths_of_a_turn_add_up_without_rounding():
    phases = Phases(2)
    permutation_from([single(TGate(), 0)] * 804, 0).run(all_states(1), phases)
    assert phases.factors().tolist() == [1, -1]


def test_the_fixed_tables_hold_qiskits_matrices():
    assert np.array_equal(tables.CONTROLLED_NOT.matrices, [np.identity(2), XGate().to_matrix()])
    assert np.array_equal(tables.CONTROLLED_Z.matrices, [np.identity(2), ZGate().to_matrix()])


@pytest.mark.parametrize("places", [(0,), (1, 0), (2, 1), (3, 0, 2)], ids=str)
def test_a_product_of_tables_is_that_of_their_gates(places):
    rng = np.random.default_rng(0)
    earlier = MatrixTable(rng.normal(size=(4, 2, 2)))
    later = MatrixTable(rng.normal(size=(2 ** len(places), 2, 2)))
    both = tables.product(earlier, later, places)
    controls = tuple(sorted({0, 1, *places}))
    expected = unitary_of([Multiplexor(4, (0, 1), earlier), Multiplexor(4, places, later)], 5)
    assert both.controls == len(controls)
    assert abs(unitary_of([Multiplexor(4, controls, both)], 5) - expected).max() < 1e-12
