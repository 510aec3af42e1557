"""Toffolis, swaps, multi-controlled gates and arithmetic, against their truth tables."""

import math
from itertools import combinations, product

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.circuit.library import CCXGate, RC3XGate, SwapGate
from qiskit.quantum_info import Operator
from support import evolve_sparse

from qstride.circuits.gates import arithmetic, swaps, toffoli
from qstride.circuits.gates.block import Block, Reflection, unrolled, width_of
from qstride.circuits.gates.counts import count_gates
from qstride.circuits.gates.logic import Logic
from qstride.circuits.gates.multi_controlled import MultiX, multi_x
from qstride.circuits.gates.ops import Ops
from qstride.circuits.gates.permutations import permute
from qstride.circuits.gates.qrom import QROM
from qstride.circuits.gates.subsets import rank_terms, slot_value, write_rank


def called(block):
    return [(block, tuple(range(block.num_qubits)))]


def assert_maps(ops, start, end):
    assert evolve_sparse(ops, start) == pytest.approx({end: 1})


def cost(block):
    counts = count_gates(called(block))
    return block.num_qubits, counts.cx, counts.toffolis


def test_margolus_gate_is_a_toffoli_with_one_sign():
    expected = Operator(CCXGate()).data
    expected[0b110, 0b110] = -1
    for gate in (toffoli.AND2, toffoli._and2()):
        assert Operator(gate) == Operator(expected)
        assert cost(gate) == (3, 3, 1)


def test_the_and_of_three_is_maslovs_gate():
    for gate in (toffoli.AND3, toffoli._and3()):
        assert Operator(gate) == Operator(RC3XGate())
        assert cost(gate) == (4, 6, 2)


def test_a_rung_is_the_first_half_of_margolus_gate():
    half = QuantumCircuit(3)
    half.ry(math.pi / 4, 2)
    half.cx(0, 2)
    half.ry(math.pi / 4, 2)
    half.cx(1, 2)
    for gate in (toffoli.RUNG, toffoli._rung()):
        assert Operator(gate) == Operator(half)
        assert cost(gate) == (3, 2, 1)


def test_a_loose_toffoli_differs_from_a_toffoli_on_its_last_two_qubits_alone():
    for gate in (toffoli.LOOSE_TOFFOLI, toffoli._loose_toffoli()):
        extra = Operator(gate).data @ Operator(CCXGate()).data
        assert np.allclose(extra, np.kron(extra[::2, ::2], np.identity(2)))
        # Like the Toffoli, it commutes with an X on its target.
        flip = np.kron([[0, 1], [1, 0]], np.identity(4))
        assert np.allclose(extra @ flip, flip @ extra)
        assert cost(gate) == (3, 4, 1)


def test_the_swaps_exchange_their_qubits():
    assert Operator(swaps.EXCHANGE) == Operator(SwapGate())
    assert [wires for _, wires in swaps._alternating_cx(3)] == [(1, 0), (0, 1), (1, 0)]
    assert (cost(swaps.EXCHANGE), cost(swaps.XOR_SWAP)) == ((2, 3, 0), (2, 2, 0))
    for ops, a, b in product([called(swaps.XOR_SWAP), swaps._alternating_cx(2)], (0, 1), (0, 1)):
        assert_maps(ops, a + 2 * b, (a ^ b) + 2 * a)


@pytest.mark.parametrize(
    ("controls", "borrowed", "name", "cx", "toffolis"),
    [
        (2, 0, "toffoli", 6, 1),
        # A V-chain has 8k − 6 CX, and the 4(k − 2) Toffolis of Barenco's Lemma 7.2.
        (3, 1, "multi_x3", 18, 4),
        (4, 2, "multi_x4", 26, 8),
        (5, 3, "multi_x5", 34, 12),
        # With fewer borrowed qubits, two smaller gates are each applied twice.
        (4, 1, "multi_x4", 2 * (18 + 6), 2 * (4 + 1)),
        (5, 1, "multi_x5", 2 * (18 + 18), 2 * (4 + 4)),
        (5, 2, "multi_x5", 2 * (18 + 18), 2 * (4 + 4)),
    ],
)
def test_a_multi_controlled_x_has_its_known_cost(controls, borrowed, name, cx, toffolis):
    gate = MultiX(controls, borrowed)
    assert (gate.name, *cost(gate)) == (name, controls + 1 + borrowed, cx, toffolis)
    ones = 2**controls - 1
    for low, high in product([ones, ones - 1, ones >> 1, 0], range(2 ** (borrowed + 1))):
        assert_maps(called(gate), low | high << controls, low | (high ^ (low == ones)) << controls)


@pytest.mark.parametrize(("idle", "borrowed"), list(enumerate([0, 1, 1, 3, 3])))
def test_five_controls_borrow_only_the_qubits_that_they_use(idle, borrowed):
    ops = Ops()
    multi_x(ops, range(5), 5, range(6 + idle))
    assert width_of(ops) == width_of(list(unrolled(ops))) == 6 + borrowed


@pytest.mark.parametrize("pairs", [3, 4])
def test_a_narrow_xor_under_two_controls_shares_one_borrowed_qubit(pairs):
    used = 2 + 2 * pairs
    ops = Logic(used + 2, shallow=False)
    ops.controlled_xor([0, 1], range(2, 2 + pairs), range(2 + pairs, used))
    # Each pair has two loose Toffolis, and the borrowed qubit two exact ones.
    assert (count_gates(ops).cx, width_of(ops)) == (8 * pairs + 12, used + 1)
    for controls, spare in product(range(4), (0, 1)):
        start = controls | 0b101 << 2 | spare << used
        assert_maps(ops, start, start ^ (0b101 << 2 + pairs if controls == 3 else 0))


@pytest.mark.parametrize("shallow", [False, True])
def test_a_reflection_negates_its_state_and_is_one_block_if_narrow(shallow):
    preparation = Ops()
    preparation.h(0, 1)
    state = np.array([1, -1, -1, 1]) / 2
    expected = np.identity(4) - 2 * np.outer(state, state)
    for sign, keywords in [(1, {}), (-1, {"negated": True})]:
        ops = Logic(2, shallow=shallow)
        ops.reflect(preparation, [0, 1], **keywords)
        assert np.allclose(Operator(Block("all", 2, ops)).data, sign * expected)
        assert any(isinstance(gate, Reflection) for gate, _ in ops) != shallow
    # The sign goes on the first qubit, which is idle while the last has its Hadamard gates.
    assert [wires for gate, wires in unrolled(ops) if gate.name == "ry"] == [(0,)]


@pytest.mark.parametrize("width", [1, 2, 3])
def test_a_comparison_takes_no_ancilla(width):
    arithmetic._comparator.cache_clear()
    ops = Logic(2 * width + 1, shallow=True)
    arithmetic.flip_if_less(ops, range(width), range(width, 2 * width), 2 * width)
    ((gate, wires),) = ops
    assert gate.num_qubits == len(wires) == 2 * width + 1
    for a, b in product(range(2**width), repeat=2):
        start = a | b << width
        assert_maps(ops, start, start | (a < b) << 2 * width)


@pytest.mark.parametrize("width", [1, 2, 3, 4])
def test_a_permutation_stays_within_a_benes_network(width):
    rng = np.random.default_rng(width)
    for _ in range(6):
        images = rng.permutation(2**width)
        ops = Ops()
        permute(ops, images, range(width))
        assert np.allclose(
            Operator(Block("all", width, ops)).data, np.identity(2**width)[:, images]
        )
        assert count_gates(ops).cx <= (2 * width + 1) * 2 ** (width - 1)
        assert sum(gate.name == "multiplexed_ry" for gate, _ in ops) <= 2 * width - 1


@pytest.mark.parametrize(
    "keys", [[0, 8, 16, 24, 33, 63], [1, 2, 9, 12], [35, 36, 41, 42], [0, 1, 2, 3, 4, 5, 7], [50]]
)
def test_a_lookup_writes_the_value_of_each_key(keys):
    values = [1 + 2 * index % 7 for index in range(len(keys))]
    gate = QROM(6, 3, np.array(keys), np.array(values))
    for key, value in zip(keys, values, strict=True):
        assert_maps(called(gate), key, key | value << 6)
    # Four helpers, eight one-hot qubits, three flags, and one ancilla for decoding.
    assert width_of(gate.ops) == 6 + 3 + 4 + 8 + 3 + 1 <= gate.num_qubits


def test_an_empty_half_of_a_lookup_takes_no_cx():
    def cx(*keys):
        return cost(QROM(5, 1, np.array(keys), np.ones(len(keys), dtype=int)))[1]

    # A key in the other half adds the one CX that writes its value.
    assert cx(3) == cx(19) == cx(3, 19) - 1


def test_a_lookup_of_over_8000_entries_groups_its_bits_in_fours():
    def qubits(entries):
        return QROM(13, 12, np.arange(entries), np.ones(entries, dtype=int)).num_qubits

    # Helpers, one-hot qubits, flags, and the qubits set aside for decoding.
    assert qubits(8000) == 13 + 12 + 4 * 4 + 8 + 10 + 2
    assert qubits(8001) == 13 + 12 + 3 * 11 + 16 + 9 + 3


def test_a_slot_is_held_in_unary():
    assert [slot_value(slot, 4) for slot in range(4)] == [0b111, 0b110, 0b100, 0b000]


@pytest.mark.parametrize(("size", "width"), list(product([1, 2, 3], [1, 2, 4])))
def test_a_rank_has_a_term_for_each_product_of_bits_up_to_its_degree(size, width):
    products = range(1, 2**width)
    terms = sum(bits.bit_count() <= size - member for member in range(size) for bits in products)
    assert rank_terms(size, width) == terms


@pytest.mark.parametrize("bits", [1, 2, 4])
def test_a_rank_is_the_lexicographic_index_modulo_the_register(bits):
    ops = Logic(6 + bits, shallow=True)
    write_rank(ops, [range(3), range(3, 6)], 5, range(6, 6 + bits), from_the_end=False)
    for rank, (first, second) in enumerate(combinations(range(5), 2)):
        start = first | second << 3
        assert_maps(ops, start, start | rank % 2**bits << 6)
