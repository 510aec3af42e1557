"""The blocks of a search in a list are right, and use no more qubits or gates than they need."""

import math
from itertools import combinations, product

import pytest
from qiskit import QuantumCircuit
from support import evolve_sparse

from qstride import Claw, Distinctness, SubsetSum
from qstride.circuits.gates.block import width_of
from qstride.circuits.gates.counts import count_gates
from qstride.circuits.gates.logic import Logic
from qstride.circuits.lists import walk
from qstride.circuits.lists.layout import Slot, SlotLayout, split
from qstride.circuits.lists.oracles import add_user_circuit, list_oracle
from qstride.circuits.lists.predicates import SolutionTest, count_solutions
from qstride.circuits.lists.sorted_slots import prepare_sets
from qstride.plans.lists.predicates import EqualPair, SumsTo
from qstride.plans.lists.problems import ListInput
from qstride.plans.lists.schedule import ListSchedule


def test_a_layout_has_no_counter_unless_it_asks_for_one():
    layout = SlotLayout(Distinctness([0, 1, 2, 1])._input, 3)
    assert not layout.counter
    assert layout.width == 3 * (2 + 2) + 2


def test_the_stand_in_for_a_missing_list_has_one_equal_pair():
    oracle = list_oracle(ListInput("distinctness", 8, 3, EqualPair()), shallow=True)
    ops = [(oracle, tuple(range(oracle.num_qubits)))]
    values = [state >> 3 for index in range(8) for state in evolve_sparse(ops, index)]
    assert (len(values), len(set(values))) == (8, 7)


def test_a_users_circuit_takes_one_ancilla_for_each_work_qubit():
    ops = Logic(3, shallow=True)
    add_user_circuit(ops, QuantumCircuit(5), 3)
    assert ops.ancilla() == 5


def test_a_claw_has_equal_values_on_different_sides():
    ops = Logic(6, shallow=True)
    test = SolutionTest(Claw([0, 3], [3, 2])._input, shallow=True)
    answer = test.add(ops, [Slot([], [0, 1], [2]), Slot([], [3, 4], [5])])
    for first, side, second, other_side in product(range(4), range(2), repeat=2):
        (state,) = evolve_sparse(ops, first | side << 2 | second << 3 | other_side << 5)
        assert state >> answer & 1 == (first == second and side != other_side)


@pytest.mark.parametrize(("arity", "bits"), [(1, 1), (2, 1), (3, 1), (1, 2), (2, 2), (3, 2)])
def test_a_sum_is_held_in_just_enough_qubits_and_never_overflows(arity, bits):
    ops = Logic(arity * bits, shallow=False)
    test = SolutionTest(ListInput("sum", 4, bits, SumsTo(arity, 0)), shallow=False)
    answer = test.add(ops, [Slot([], value, []) for value in split(range(ops.data), arity)])
    sums = list(map(sum, product(range(2**bits), repeat=arity)))
    assert answer == ops.data + max(sums).bit_length()
    for values in range(2**ops.data):
        (state,) = evolve_sparse(ops, values)
        assert state >> answer & 1 == (values == 0)


@pytest.mark.parametrize("bits", [1, 2, 3])
def test_the_test_for_equal_values_leaves_them_as_they_were(bits):
    ops = Logic(2 * bits, shallow=True)
    test = SolutionTest(ListInput("distinctness", 4, bits, EqualPair()), shallow=True)
    answer = test.add(ops, [Slot([], value, []) for value in split(range(2 * bits), 2)])
    for values in range(4**bits):
        (state,) = evolve_sparse(ops, values)
        assert state % 4**bits == values
        assert state >> answer & 1 == (values >> bits == values % 2**bits)


@pytest.mark.parametrize(("count", "size"), [(1, 4), (2, 4), (3, 4), (2, 5), (3, 5)])
def test_sets_of_up_to_half_the_list_are_prepared_without_the_other_positions(count, size):
    bits = (size - 1).bit_length()
    ops = Logic(count * bits + count - 1, shallow=False)
    prepare_sets(ops, split(range(count * bits), count), range(count * bits, ops.data), size)
    chances = {state: abs(value) ** 2 for state, value in evolve_sparse(ops, 0).items()}
    rows = [
        sum(position << slot * bits for slot, position in enumerate(subset))
        for subset in combinations(range(size), count)
    ]
    assert chances == pytest.approx(dict.fromkeys(rows, 1 / math.comb(size, count)))
    # Shrinking from the whole list holds every position, and an `order` for all of them.
    whole_row = size * bits + size - 1
    if count > size / 2:
        assert whole_row <= width_of(ops) <= whole_row + bits - 1
    else:
        assert width_of(ops) < whole_row


def program_for(given, *counts, shallow=True):
    return walk.walk_program(given, ListSchedule(*counts), shallow=shallow)


def test_a_walk_of_one_round_builds_no_second_round():
    program = program_for(Distinctness([0, 1, 2, 1])._input, 2, 1, 1)
    assert [part.count for part in program.rounds] == [1]


def test_the_rounds_between_the_first_and_the_last_are_one_loop():
    program = program_for(Distinctness([0, 1, 2, 1])._input, 2, 1, 6)
    assert [part.count for part in program.rounds] == [1, 4, 1]


@pytest.mark.parametrize(("outside", "cx"), [(2, 0), (4, 2)])
def test_the_outer_diffusion_acts_only_on_the_qubits_of_the_rank(outside, cx):
    given = Distinctness(list(range(outside + 2)))._input
    diffusion = program_for(given, 2, 2, 1).body.step[0]
    assert diffusion[0].name == "diffuse_outside"
    assert count_gates([diffusion]).cx <= cx


@pytest.mark.parametrize("problem", [Distinctness([1, 1, 1, 0]), SubsetSum([1, 1, 1, 0], 2, 2)])
def test_the_counter_holds_the_number_of_solutions_in_the_row(problem):
    program = program_for(problem._input, 2, 2, 1, shallow=False)
    layout = program.layout
    names = [gate.name for gate, _ in program.rounds[0].ops]
    ops = [*program.preparation, *program.rounds[0].ops[: names.index("sort_in")]]
    for state in evolve_sparse(ops, 0):
        ones = sum(state >> slot.value[0] & 1 for slot in layout.slots)
        count = sum((state >> qubit & 1) << bit for bit, qubit in enumerate(layout.counter))
        assert count == math.comb(ones, 2)


@pytest.mark.parametrize(
    ("predicate", "bits", "counts"),
    [
        (EqualPair(), 3, (6, 1, 1)),
        (EqualPair(), 3, (6, 1, 4)),
        (EqualPair(), 3, (8, 2, 2)),
        (EqualPair(), 3, (16, 1, 6)),
        (EqualPair(), 1, (12, 1, 4)),
        (EqualPair(), 8, (10, 1, 3)),
        (EqualPair(), 8, (10, 2, 6)),
        (EqualPair(), 3, (13, 1, 5)),
        (EqualPair(), 8, (7, 1, 3)),
        (EqualPair(), 8, (7, 1, 5)),
        (EqualPair(), 8, (8, 1, 3)),
        (EqualPair(), 8, (11, 1, 2)),
        (EqualPair(), 8, (14, 1, 2)),
        (SumsTo(2, 5), 3, (8, 1, 2)),
        (SumsTo(2, 5), 3, (7, 1, 3)),
    ],
)
def test_the_marking_with_fewer_gates_is_chosen(monkeypatch, predicate, bits, counts):
    """The choice rests on an estimate, so it can miss where the two are within about 2%."""
    given = ListInput("list", 32, bits, predicate, values=(0,) * 32)
    # The sets are prepared alike either way, and take the longest to build.
    monkeypatch.setattr(walk.SlotBlocks, "prepare_sets", lambda *_: [])

    def cx():
        program = program_for(given, *counts)
        in_rounds = sum(count_gates(part.ops).cx * part.count for part in program.rounds)
        return count_gates(program.start).cx + in_rounds

    chosen, both = cx(), []
    for has_counter in (False, True):
        monkeypatch.setattr(walk, "_keeps_a_counter", lambda *_, answer=has_counter, **__: answer)
        both.append(cx())
    assert chosen == min(both) < max(both)


@pytest.mark.parametrize("shallow", [False, True])
def test_a_wide_counter_goes_up_by_one_for_a_solution(shallow):
    ops = Logic(7, shallow=shallow)
    test = SolutionTest(ListInput("distinctness", 4, 1, EqualPair()), shallow=shallow)
    count_solutions(ops, test, [[Slot([], [5], []), Slot([], [6], [])]], range(5))
    for count, values in product([0, 3, 7, 15, 30], range(4)):
        start = count | values << 5
        assert list(evolve_sparse(ops, start)) == [start + (values in (0b00, 0b11))]


def test_shrinking_from_the_whole_list_leaves_no_qubit_idle():
    ops = Logic(3 * 3 + 2, shallow=True)
    prepare_sets(ops, split(range(9), 3), [9, 10], 5)
    assert {qubit for _, qubits in ops for qubit in qubits} == set(range(width_of(ops)))
