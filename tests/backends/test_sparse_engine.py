"""The sparse engine on any gates, against Aer on the same elementary gates."""

import numpy as np
import pytest
from qiskit.circuit import library as standard
from sparse_support import assert_equals_aer
from support import evolve_sparse, load_sparse

from qstride import LimitError, machine
from qstride.backends.sparse import compiler, grid, matrix_kernel
from qstride.backends.sparse.call_trees import CallTrees
from qstride.backends.sparse.engine import open_state
from qstride.backends.sparse.lowering import lower
from qstride.backends.sparse.planes import distinct, planes_of
from qstride.backends.sparse.segments import Conjugation
from qstride.circuits.gates.block import Block, Repeat, grouped, inverse_of, width_of
from qstride.circuits.gates.logic import Logic
from qstride.circuits.gates.multiplexors import DiagonalUnitary, multiplexed_ry
from qstride.circuits.gates.permutations import permute
from qstride.circuits.gates.qrom import QROM
from qstride.circuits.gates.swaps import EXCHANGE
from qstride.circuits.gates.toffoli import AND2, AND3, LOOSE_TOFFOLI, RUNG
from qstride.circuits.gates.uniform import prepare_uniform


def random_ops(rng, width, count, depth=2):
    ops = Logic(width, shallow=False)
    for _ in range(count):
        a, b, c, d = wires = rng.permutation(width)[:4].tolist()
        angle = rng.choice([np.pi / 4, np.pi / 2, np.pi, 1e-9, rng.normal()])
        match rng.integers(15 if depth else 12):
            case 0 | 1:
                ops.cx(a, b)
            case 2:
                ops.x(a)
            case 3:
                ops.h(a)
            case 4:
                ops.ry(angle, a)
            case 5:
                ops.phase(angle, a)
            case 6:
                ops.add([standard.RXGate(angle), standard.SXGate()][rng.integers(2)], a)
            case 7:
                ops.mcx(wires[: rng.integers(2, 4)], d)
            case 8:
                ops.add([AND2, RUNG, LOOSE_TOFFOLI][rng.integers(3)], a, b, c)
            case 9:
                ops.add(AND3, *wires)
            case 10:
                multiplexed_ry(ops, angle * rng.integers(3, size=8), [a, b, c], d)
            case 11:
                ops.add(DiagonalUnitary(angle * rng.integers(3, size=8)), a, b, c)
            case 12:
                block, on = grouped("body", random_ops(rng, width, 5, depth - 1), range(width))
                ops.add(Repeat(block, int(rng.integers(2, 4))), *on)
            case _:
                with ops.within(random_ops(rng, width, 4, 0)):
                    ops.extend(random_ops(rng, width, rng.integers(1, 3), depth - 1))
    return ops


@pytest.mark.parametrize("seed", range(40))
def test_random_circuits(seed):
    rng = np.random.default_rng(seed)
    ops = [grouped("all", random_ops(rng, 7, 14), range(7))]
    assert_equals_aer(ops, rng.permutation(128)[: rng.choice([1, 5, 60, 128])].tolist(), seed)


@pytest.mark.parametrize("seed", range(30))
def test_hadamards_around_random_permutations(seed):
    """Their path variables sum up in some circuits, and in the others must not be taken to."""
    rng = np.random.default_rng(seed)
    outer = Logic(5, shallow=False)
    ops = outer.fresh()
    outer.h(0, 1)
    for _ in range(3):
        outer.cx(*rng.permutation(5)[:2].tolist())
    with ops.within(outer):
        ops.mcx(rng.permutation(4)[: rng.integers(3)].tolist(), 4)
        ops.cx(*rng.permutation(5)[:2].tolist())
    assert_equals_aer([grouped("all", ops, range(5))])


@pytest.mark.parametrize("shallow", [False, True])
@pytest.mark.parametrize("angle", [np.pi, 0.7])
def test_a_controlled_phase_about_a_state_between_exchanges(monkeypatch, angle, shallow):
    """Rows lie at a stride after the exchange. Tiny chunks bring in the threads and the cuts."""
    monkeypatch.setattr(matrix_kernel, "_CHUNK", 300)
    monkeypatch.setattr(matrix_kernel, "_LEAST_STRETCH", 8)
    monkeypatch.setattr(matrix_kernel, "_ONE_THREAD_PRODUCT", {"f": 100, "c": 100})
    monkeypatch.setattr(grid, "_LEAST_RUN", 16)
    low, high, control = range(5), range(5, 10), 10
    step = Logic(11, shallow=shallow)
    prepare_uniform(spread := step.fresh(), low, 29, from_ones=True)
    with step.within(inverse_of(spread)), step.flag([*low, control]) as flag:
        step.phase(angle, flag)
    step.extend((EXCHANGE, pair) for pair in zip(low, high, strict=True))
    step.mcx([*low, *high[:2]], control)
    block = grouped("step", step)
    ops = [op for turn in (0.3, 0.9, 2.0) for op in (block, (standard.RYGate(turn), (control,)))]
    assert_equals_aer(ops, range(1 << 11))


@pytest.mark.parametrize("wire", [8, 3])
def test_a_turn_between_two_reflections_that_share_their_frame(wire):
    """On a wire of its own the turn parts the mirror in two. On one of the frame's it must not."""
    ops = Logic(10, shallow=True)
    prepare_uniform(spread := ops.fresh(), range(8), 201, from_ones=True)
    spread.x(0, 5)
    with ops.within(inverse_of(spread)), ops.flag(range(8)) as flag:
        ops.mcz([flag, 9])
        ops.ry(0.3, wire)
        ops.mcz([flag, 8])
    conjugations = [segment for segment in lower(ops).items if isinstance(segment, Conjugation)]
    assert len(conjugations) == (2 if wire == 8 else 0)
    assert_equals_aer(ops, range(1 << 10))


def test_a_reflection_about_a_preparation_returns_to_its_states():
    preparation = Logic(9, shallow=True)
    prepare_uniform(preparation, range(5), 19, from_ones=True)
    permute(preparation, np.random.default_rng(0).permutation(64), range(6))
    prepare_uniform(preparation, range(6, 9), 5, from_ones=True)
    prepare = grouped("prepare", preparation)
    ops = preparation.fresh()
    with ops.within(inverse_of([prepare])):
        ops.mcz(range(9))
    assert_equals_aer(ops, range(0, 512, 7))
    with open_state(range(width_of(ops)), "") as state:
        load_sparse(state, [511], np.ones(1))
        state.run(CallTrees().of([prepare]))
        state.run(CallTrees().of(ops))
        assert state.basis.size == 19 * 5


def test_nested_repeats_are_planned_once(monkeypatch):
    compilations = []
    plan = compiler.KernelCompiler.compile
    monkeypatch.setattr(
        compiler.KernelCompiler, "compile", lambda *given: compilations.append(1) or plan(*given)
    )
    turn = Block("turn", 1, [(standard.RYGate(1e-3), (0,))])
    round_ = Block("round", 2, [(Repeat(turn, 37), (1,)), (standard.XGate(), (0,))])
    with open_state(range(2), "") as state:
        state.run(CallTrees().of([(Repeat(round_, 51), (0, 1))]))
        half = 37 * 51e-3 / 2
        assert state.amplitudes_of([1, 3]) == pytest.approx([np.cos(half), np.sin(half)], abs=1e-12)
    assert len(compilations) < 8


@pytest.mark.parametrize("entries", [40, 700])
def test_lookups_past_128_wires_one_state_after_another(entries):
    """Each state is a new basis, so the long lookup is soon tabulated, and more than once."""
    rng = np.random.default_rng(entries)
    keys = np.sort(rng.permutation(1024)[:entries])
    values = rng.integers(1 << 50, size=entries)
    ops = Logic(60, shallow=True)
    ops.add_with_ancillas(QROM(10, 50, keys, values), *range(10), *range(10, 60))
    tree = CallTrees().of(ops)
    assert width_of(ops) > 128
    with open_state(range(width_of(ops)), "") as state:
        for key, value in list(zip(keys.tolist(), values.tolist(), strict=True))[:: entries // 8]:
            load_sparse(state, [key | 5 << 10], np.ones(1))
            state.run(tree)
            assert state.basis.size == 1
            assert state.amplitudes_of([key | (value ^ 5) << 10]) == pytest.approx([1])


def test_a_superposition_across_200_wires():
    ops = Logic(200, shallow=True)
    ops.h(0, 100)
    for wire in range(1, 100):
        ops.cx(0, wire)
        ops.cx(100, 100 + wire)
    ops.ry(0.4, 77)
    ops.cx(77, 199)
    ops.rx(1.1, 199)
    expected = evolve_sparse(ops, 0)
    with open_state(range(200), "") as state:
        state.run(CallTrees().of(ops))
        assert state.basis.size == len(expected) == 16
        assert state.amplitudes_of(list(expected)) == pytest.approx(list(expected.values()))


def test_distinct_values_of_many_planes_come_in_order():
    values = np.random.default_rng(0).integers(1 << 62, size=20).repeat(2)
    planes = planes_of(values, 62)
    found = distinct([*planes, *planes], len(values))
    assert found.numbers.tolist() == np.unique(values, return_inverse=True)[1].tolist()
    assert found.planes == 2 * planes_of(np.unique(values), 62)


def test_states_that_would_outgrow_the_memory_are_refused(monkeypatch):
    monkeypatch.setattr(machine, "available_memory", lambda: 1 << 26)
    ops = Logic(60, shallow=True)
    ops.h(*range(60))
    refusal = pytest.raises(LimitError, match=r"reaches [\d,]+ basis states needs .* give up")
    with open_state(range(60), "give up") as state, refusal:
        state.run(CallTrees().of(ops))
