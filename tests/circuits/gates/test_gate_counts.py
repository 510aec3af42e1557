"""Blocks, and their gate counts and depths, against circuits that are written out."""

import math

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.circuit import library as standard
from qiskit.quantum_info import Operator

from qstride.circuits.gates import counts
from qstride.circuits.gates.block import (
    ORACLE,
    Block,
    Repeat,
    Subcircuit,
    circuit_of,
    unrolled,
    width_of,
)
from qstride.circuits.gates.counts import GateCounts, count_calls, count_gates, depth
from qstride.circuits.gates.detection import Detection
from qstride.circuits.gates.multiplexors import DiagonalUnitary, GrayCodeRotations
from qstride.circuits.gates.ops import Ops

H = standard.HGate()
CX = standard.CXGate()
HADAMARD = Block("hadamard", 1, [(H, (0,))])


def test_no_gates_have_no_cost_and_no_qubits():
    assert tuple(count_gates([])) == (0,) * 7
    assert width_of([]) == 0


@pytest.mark.parametrize("eighths", range(-9, 10))
def test_a_rotation_is_counted_by_its_angle(eighths):
    for angle, t_gates, rotations in [(eighths, eighths % 2, 0), (eighths + 0.5, 0, 1)]:
        found = count_gates([(standard.RYGate(angle * math.pi / 4), (0,))])
        assert (found.one_qubit, found.t_gates, found.rotations) == (1, t_gates, rotations)


@pytest.mark.parametrize("eighths", range(-8, 10))
def test_a_phase_gets_its_name_and_counts_as_a_t_gate_if_odd(eighths):
    ops = Ops()
    ops.phase(eighths * math.pi / 4, 0)
    names = [[], ["t"], ["s"], ["p"], ["z"], ["p"], ["sdg"], ["tdg"]]
    assert [gate.name for gate, _ in ops] == names[eighths % 8]
    assert count_gates(ops) == GateCounts(0, len(ops), 0, eighths % 2, 0, 0, 0)


def test_only_whole_turns_of_phase_are_left_out():
    ops = Ops()
    ops.phase(2 * math.pi, 0)
    ops.global_phase(4 * math.pi, 0)
    assert not ops
    for angle in (3 * math.pi, -2 * math.pi + 1, 7.0):
        ops = Ops()
        ops.global_phase(angle, 0)
        assert np.allclose(Operator(Block("all", 1, ops)).data, np.exp(1j * angle) * np.identity(2))


@pytest.mark.parametrize(("between", "left"), [(254, 0), (255, 2)])
def test_two_x_gates_cancel_within_a_run_of_256_gates(between, left):
    ops = Ops()
    ops.x(0)
    ops.h(*[1] * between)
    ops.x(0)
    assert len(ops) == between + left


def test_queries_are_found_inside_plain_blocks_and_subcircuits():
    wires = (0,)
    oracle = Block(ORACLE, 1, [(H, wires)])
    body = [(HADAMARD, wires), (oracle, wires), (oracle, wires)]
    for kind in (Block, Subcircuit):
        assert count_calls([(kind("round", 1, body), wires)], "queries") == 2


def test_a_repeat_is_written_out_up_to_sixteen_times():
    assert [gate for gate, _ in Repeat(HADAMARD, 16).ops] == [HADAMARD] * 16
    names = [gate.name for gate, _ in Repeat(HADAMARD, 17).ops]
    assert names == ["hadamard_x8", "hadamard_x8", "hadamard"]


def test_a_block_keeps_its_own_inverse_until_its_definition_is_edited():
    block = Block("outer", 1, [(HADAMARD, (0,)), (standard.RYGate(0.3), (0,))])
    inverse = block.inverse()
    definition = block.definition
    assert block.inverse() is inverse
    namesake = Block("hadamard", 1, [(standard.XGate(), (0,))])
    definition.data[0] = definition.data[0].replace(operation=namesake)
    assert Operator(block.inverse()) == Operator(definition).adjoint()


def test_a_block_notices_that_a_part_was_replaced_by_an_equal_block():
    block = Block("outer", 1, [(HADAMARD, (0,))])
    inverse = block.inverse()
    equal = Block("hadamard", 1, HADAMARD.ops)
    block.definition.data[0] = block.definition.data[0].replace(operation=equal)
    assert block.inverse() is not inverse


def test_a_detection_is_one_layer_on_one_qubit():
    detection = Detection()
    assert detection.num_qubits == 1
    assert depth([(H, (0,)), (detection, (0,))], 1) == (2, True)


def test_depth_is_exact_while_floats_are_and_then_a_close_upper_bound():
    assert depth([(Repeat(HADAMARD, 2**53 - 1), (0,))], 1) == (2**53 - 1, True)
    for count in (2**53, 2**53 + 1, 3**40):
        bound, is_exact = depth([(Repeat(HADAMARD, count), (0,))], 1)
        assert not is_exact
        assert count <= bound <= count + count // 10**11


def test_depth_goes_through_a_wide_block():
    chain = Block("chain", 200, [(CX, (wire, wire + 1)) for wire in range(199)])
    assert depth([(chain, tuple(range(200)))], 200) == (199, True)


def test_depth_is_found_when_not_even_one_row_fits_the_cache(monkeypatch):
    monkeypatch.setattr(counts, "_SUMS_AT_ONCE", 1)
    assert depth([(Block("two", 2, [(H, (0,)), (CX, (0, 1))]), (0, 1))], 2) == (2, True)


@pytest.mark.parametrize("used", [[], [0], [1], [1, 2], [1, 4], [3, 4], [0, 2, 7], range(8)])
def test_every_path_through_gray_code_rotations_has_the_length_that_qiskit_finds(used):
    weights = np.zeros(8)
    weights[list(used)] = 0.3
    call = (GrayCodeRotations("table", weights, phases=False), (0, 1, 2, 3))
    for start, end in np.ndindex(4, 4):
        # Long runs before and after the block single out the path from `start` to `end`.
        ops = [*[(H, (start,))] * 20, call, *[(H, (end,))] * 20]
        assert depth(ops, 4) == (circuit_of(list(unrolled(ops)), QuantumCircuit(4)).depth(), True)


@pytest.mark.parametrize("phases", [False, True])
def test_gray_code_rotations_drop_a_whole_turn_only_if_it_is_a_phase(phases):
    for eighths in range(1, 17):
        gate = GrayCodeRotations("table", np.array([0, eighths * math.pi / 4]), phases=phases)
        is_kept = not phases or eighths % 8 != 0
        found = count_gates([(gate, (0, 1))])
        assert found == count_gates(gate.ops)
        assert (found.cx, found.one_qubit) == (2 * is_kept, is_kept)


def test_a_diagonal_keeps_its_rotations_on_over_eight_qubits_as_blocks():
    gate = DiagonalUnitary(np.random.default_rng(0).random(2**10))
    assert [len(wires) for inner, wires in gate.ops if isinstance(inner, Block)] == [9, 10]
    assert count_gates(gate.ops).cx == 2**10 - 2


def test_a_constant_diagonal_is_a_global_phase_on_the_first_qubit():
    gate = DiagonalUnitary(np.full(4, 0.3))
    assert np.allclose(Operator(gate).data, np.exp(0.3j) * np.identity(4))
    assert {wires for _, wires in gate.ops} == {(0,)}
