"""The sparse state as a whole: its amplitudes, the states that it keeps, and its threads."""

import threading

import numpy as np
import pytest
from qiskit.quantum_info import Statevector
from sparse_support import assert_equals_aer

from qstride.backends.sparse import (
    engine,
    fusion,
    grid,
    low_rank,
    lowering,
    matrix_kernel,
    planes,
    relabeller,
    segments,
    tables,
)
from qstride.backends.sparse.basis import BasisPool
from qstride.backends.sparse.call_trees import CallTrees
from qstride.backends.sparse.engine import open_state
from qstride.backends.sparse.kernels import Amplitudes, Threads
from qstride.circuits.gates.block import grouped, opened
from qstride.circuits.gates.logic import Logic
from qstride.circuits.gates.multiplexors import multiplexed_ry
from qstride.circuits.gates.toffoli import AND2
from qstride.circuits.program import elementary_circuit

LOW_THRESHOLDS = [
    (fusion, "_FEW_CASES", 1),
    (fusion, "_MOST_TARGETS", 2),
    (grid, "_LEAST_RUN", 1),
    (grid, "_LEAST_STRIDE", 2),
    (grid, "_MOVED_SHARE", 1),
    (low_rank, "_DENSE_UP_TO", 0),
    (lowering, "_MOST_INLINED", 2),
    (matrix_kernel, "_CHUNK", 8),
    (matrix_kernel, "_LEAST_STRETCH", 3),
    (planes, "_AT_ONCE", 16),
    (planes, "_PLANES_A_KEY", 3),
    (relabeller, "_LONG", 0),
    (relabeller, "_RUNS_BEFORE_TABLE", 0),
    (segments, "_WIDE", 1),
    (tables, "_MOST_TERMS", 1),
]
"""Each brings a method that is meant for large circuits to those of a few qubits."""


def random_permutation(rng, width):
    ops = Logic(width, shallow=False)
    for _ in range(3):
        a, b, c = rng.permutation(width)[:3].tolist()
        match rng.integers(4):
            case 0:
                ops.cx(a, b)
            case 1:
                ops.x(a)
            case 2:
                ops.phase(rng.choice([np.pi, np.pi / 4, 0.7]), a)
            case 3:
                ops.extend(opened((AND2, (a, b, c))))
    return ops


def random_circuit(rng, width):
    """Every block is new, since a block would keep the segments that the low thresholds gave it."""
    ops = Logic(width, shallow=False)
    shift = grouped("shift", random_permutation(rng, width))
    for _ in range(6):
        a, b, c, d = rng.permutation(width)[:4].tolist()
        match rng.integers(5):
            case 0:
                ops.rx(rng.normal(), a)
            case 1:
                multiplexed_ry(ops, rng.choice([0, np.pi, 0.7], size=4), [a, b], c)
            case 2:
                ops.append(shift)
            case _:
                preparation = ops.fresh()
                preparation.h(a)
                multiplexed_ry(preparation, rng.normal(size=2), [rng.choice([a, c]).item()], b)
                with ops.within(preparation):
                    ops.controlled_phase(rng.choice([np.pi, 0.7]), a, b)
                    if rng.integers(2):
                        ops.ry(0.3, d)
                        ops.extend(random_permutation(rng, width))
    return ops


@pytest.mark.parametrize("seed", range(40))
def test_no_threshold_changes_the_amplitudes(monkeypatch, seed):
    rng = np.random.default_rng(seed)
    for threshold in LOW_THRESHOLDS:
        if rng.integers(3):
            monkeypatch.setattr(*threshold)
    states = rng.permutation(32)[: rng.choice([1, 2, 5, 32])].tolist()
    assert_equals_aer(random_circuit(rng, 5), sorted(states) if seed % 2 else states, seed, 5)


@pytest.mark.parametrize("angle", [np.pi / 4, np.pi / 2, np.pi, 0.7])
def test_a_global_phase_is_kept(angle):
    ops = Logic(2, shallow=False)
    ops.global_phase(angle, 0)
    assert_equals_aer(ops, width=2)


@pytest.mark.parametrize("few_cases", [0, 8], ids=["a matrix for each row", "shared matrices"])
@pytest.mark.parametrize("is_fused", [False, True])
def test_a_qubit_that_is_turned_and_turned_back_adds_no_states(monkeypatch, few_cases, is_fused):
    monkeypatch.setattr(fusion, "_FEW_CASES", few_cases)
    monkeypatch.setattr(fusion, "_MOST_TARGETS", 3 if is_fused else 1)
    ops = Logic(3, shallow=False)
    for _ in range(2):
        ops.ry(0.7, 0)
        ops.rx(0.3, 1)
        ops.ry(-0.7, 0)
        ops.rx(0.4, 2)
    ops.ry(0.2, 0)
    ops.rx(-0.6, 1)
    assert sorted(assert_equals_aer(ops, [0]).values(range(3))) == [0, 1, 4, 5]


def test_a_basis_may_grow_again_after_it_has_shrunk_to_its_first_size(monkeypatch):
    monkeypatch.setattr(fusion, "_MOST_TARGETS", 1)
    ops = Logic(4, shallow=False)
    for qubit in (0, 1, 2):
        ops.ry(0.7, qubit)
        ops.cx(qubit, 3)
        ops.phase(0.2, (qubit + 1) % 3)
        ops.cx(qubit, 3)
        ops.ry(-0.7, qubit)
    ops.rx(0.3, 0)
    ops.rx(0.4, 1)
    assert assert_equals_aer(ops, [0, 2]).size == 4


def test_a_matrix_for_each_row_keeps_no_state_that_only_other_rows_reach(monkeypatch):
    monkeypatch.setattr(fusion, "_FEW_CASES", 0)
    ops = Logic(2, shallow=False)
    multiplexed_ry(ops, np.array([0, 0.7]), [1], 0)
    assert sorted(assert_equals_aer(ops, [0, 2]).values(range(2))) == [0, 2, 3]


def test_a_truth_table_serves_one_basis_after_another(monkeypatch):
    """Each rotation lets one more qubit vary, and each shift changes the qubits that do not."""
    monkeypatch.setattr(relabeller, "_LONG", 0)
    monkeypatch.setattr(relabeller, "_RUNS_BEFORE_TABLE", 0)
    shift = random_permutation(np.random.default_rng(3), 4)
    shift.x(3)
    shift.cx(3, 2)
    trees = CallTrees()
    expected = Statevector.from_int(0, 16)
    with open_state(range(4), "") as state:
        for qubit in range(4):
            turn = shift.fresh()
            turn.ry(0.7, qubit)
            for ops in (shift, shift, turn):
                state.run(trees.of(ops))
                expected = expected.evolve(elementary_circuit(ops, 4))
                assert abs(state.amplitudes_of(range(16)) - expected.data).max() < 1e-12


def test_the_old_amplitudes_end_in_a_zero_even_in_an_array_that_held_more():
    amplitudes = Amplitudes(np.ones(8), BasisPool([0], ""), Threads(1))
    for size in (2, 3, 9, 1, 4):
        before = amplitudes.size
        assert amplitudes.exchange(size).tolist() == [1] * before + [0]
        amplitudes.values[:] = 1


def test_amplitudes_that_have_become_complex_never_return_to_a_real_array():
    amplitudes = Amplitudes(np.ones(4), BasisPool([0], ""), Threads(1))
    amplitudes.exchange(4)
    amplitudes.values[:] = 1
    amplitudes.allow(np.dtype(complex))
    amplitudes.exchange(2)
    assert amplitudes.values.dtype == complex


@pytest.mark.parametrize(
    ("limit", "count"), [("", 4), ("1", 1), ("3", 3), ("9", 4), ("0", 1), ("2,1", 4)]
)
def test_omp_num_threads_can_only_lower_the_number_of_threads(monkeypatch, limit, count):
    monkeypatch.setattr(engine, "usable_cores", lambda: 4)
    monkeypatch.setenv("OMP_NUM_THREADS", limit)
    assert engine._thread_count() == count


def test_a_single_thread_is_the_callers():
    threads = Threads(1)
    before = set(threading.enumerate())
    running = []
    threads.each(lambda _: running.append(set(threading.enumerate()) - before), range(3))
    threads.close()
    assert running == [set()] * 3


def test_an_error_in_another_thread_reaches_the_caller():
    caller = threading.current_thread()
    both_at_work = threading.Barrier(2, timeout=30)

    def work(_):
        both_at_work.wait()
        if threading.current_thread() is not caller:
            raise MemoryError

    threads = Threads(2)
    with pytest.raises(MemoryError):
        threads.each(work, range(2))
    threads.close()
