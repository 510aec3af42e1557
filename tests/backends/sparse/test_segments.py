"""How gates and blocks are merged, cut into segments and arranged as a tree of calls."""

import pytest
from qiskit.circuit.library import CXGate, HGate, RYGate, SGate, XGate, ZGate
from sparse_support import assert_equals_aer

from qstride.backends.sparse import lowering, segments
from qstride.backends.sparse.call_trees import CallTrees
from qstride.backends.sparse.gates import Mcx, merge_gates
from qstride.backends.sparse.lowering import lower
from qstride.backends.sparse.permutations import PermutationCall
from qstride.backends.sparse.segments import Conjugation, NestedBlock
from qstride.circuits.gates.block import Block, Repeat, Subcircuit, grouped, inverse_of
from qstride.circuits.gates.multi_controlled import MultiX


def cx(control, target):
    return CXGate(), (control, target)


def ry(angle, qubit):
    return RYGate(angle), (qubit,)


def x(qubit):
    return XGate(), (qubit,)


def h(qubit):
    return HGate(), (qubit,)


def kinds_of(ops):
    return [type(segment).__name__ for segment in lower(ops).items]


def conjugations_in(ops):
    return [segment for segment in lower(ops).items if isinstance(segment, Conjugation)]


@pytest.mark.parametrize("controls", range(1, 6))
def test_a_rotation_merges_with_any_number_of_cx_gates_onto_its_qubit(controls):
    ops = [ry(0.3, 0), *(cx(control + 1, 0) for control in range(controls)), ry(0.5, 0)]
    assert len(list(merge_gates(ops))) == 1
    assert_equals_aer(ops)


def test_a_rotation_among_sixty_controls_gets_no_table_of_all_their_values():
    ops = [ry(0.3, 0), *(cx(control, 0) for control in range(1, 61))]
    rotation, *flips = merge_gates(ops)
    assert rotation.table.matrices[0] == pytest.approx(RYGate(0.3).to_matrix())
    assert flips == [Mcx(0, (control,)) for control in range(1, 61)]


@pytest.mark.parametrize(("controls", "borrowed"), [(2, 0), (3, 1), (4, 1), (4, 2)])
def test_a_multi_controlled_x_becomes_one_gate_without_its_borrowed_qubits(controls, borrowed):
    gate = MultiX(controls, borrowed)
    (permutation,) = lower([(gate, tuple(range(gate.num_qubits)))]).items
    assert list(permutation.gates) == [Mcx(controls, tuple(range(controls)))]


def test_a_multi_controlled_x_on_61_qubits_is_not_tried_on_all_their_states():
    assert kinds_of([(MultiX(31, 29), tuple(range(61)))]) == ["Permutation"]


FAULTS = {
    "a second target": [cx(0, 3)],
    "a flip under another condition": [cx(3, 2)],
    "a phase on some states": [(SGate(), (3,))],
    "a phase on all states": [x(3), (ZGate(), (3,))] * 2,
    "no flip at all": MultiX(2, 0).ops,
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_faulty_multi_controlled_x_does_what_its_gates_do(fault):
    gate = MultiX(2, 1)
    gate.ops = (*gate.ops, *FAULTS[fault])
    assert_equals_aer([(gate, (0, 1, 2, 3))])


def test_a_block_stays_whole_only_if_it_is_long_or_holds_a_conjugation(monkeypatch):
    monkeypatch.setattr(lowering, "_MOST_INLINED", 6)
    shift = [cx(0, 1), cx(1, 2), cx(2, 0)]
    turns = [ry(0.3, 0), ry(0.4, 1), ry(0.5, 2)]
    (short,) = lower([grouped("short", shift)]).items
    assert list(short.gates) == [Mcx(1, (0,)), Mcx(2, (1,)), Mcx(0, (2,))]
    (long,) = lower([grouped("long", shift * 3)]).items
    assert [type(gate) for gate in long.gates] == [PermutationCall]
    assert kinds_of([grouped("short", turns)]) == ["Multiplexor"] * 3
    for ops in (turns * 3, [*turns[:2], cx(0, 2), cx(1, 2), *inverse_of(turns[:2])]):
        assert [type(part) for part in lower([grouped("whole", ops)]).items] == [NestedBlock]


def test_a_call_between_two_rotations_is_not_lost_when_they_are_fused(monkeypatch):
    monkeypatch.setattr(lowering, "_MOST_INLINED", 2)
    shift = grouped("shift", [cx(0, 1), cx(1, 2), cx(2, 0)])
    assert_equals_aer([ry(0.3, 0), shift, ry(0.4, 1)])


PREPARATION = [ry(0.3, 0), cx(0, 2), ry(0.4, 1), ry(0.5, 2)]
MIDDLE = [cx(0, 3), cx(1, 3), cx(2, 3)]
CONJUGATED = [*PREPARATION, *MIDDLE, *inverse_of(PREPARATION)]


@pytest.mark.parametrize(
    "ops",
    [CONJUGATED, [*CONJUGATED, h(3)], [cx(3, 1), *CONJUGATED, cx(1, 3)], [x(4), *CONJUGATED, x(3)]],
    ids=["alone", "before an H", "between other CX gates", "between other X gates"],
)
def test_a_conjugation_reaches_as_far_as_its_gates_undo_each_other(ops):
    (conjugation,) = conjugations_in(ops)
    assert [gate.target for gate in conjugation.closing] == [2, 1, 2, 0]
    assert_equals_aer(ops)


def test_conjugations_that_touch_are_all_found():
    def conjugated(angle):
        turns = [ry(angle, 1), ry(0.8, 2)]
        return [*turns, *MIDDLE, *inverse_of(turns)]

    ops = [*conjugated(0.6), *CONJUGATED, *conjugated(0.7)]
    assert kinds_of(ops) == ["Conjugation"] * 3
    assert_equals_aer(ops)


def test_a_rotation_on_a_qubit_of_its_own_parts_a_conjugation_in_two(monkeypatch):
    monkeypatch.setattr(segments, "_WIDE", 2)
    inside = [*MIDDLE, cx(3, 4), ry(0.9, 5), cx(5, 4), cx(1, 4), cx(2, 3)]
    ops = [*PREPARATION, *inside, *inverse_of(PREPARATION)]
    assert kinds_of(ops) == ["Conjugation", "Multiplexor", "Conjugation"]
    assert_equals_aer(ops)


def test_the_gates_between_repeats_are_one_line_and_so_is_the_body_of_a_repeat():
    step = Block("step", 2, [h(0), cx(0, 1)])
    named = Subcircuit("named", 2, [(step, (0, 1)), x(0), (step, (1, 0))])
    trees = CallTrees()
    assert trees.of([(named, (0, 1))]).line_count == 3
    assert trees.of([(Repeat(named, 40), (0, 1))]).line_count == 40
    assert trees.of([x(0), h(1), x(1), (Repeat(step, 5), (0, 1)), h(0), h(1)]).line_count == 7
