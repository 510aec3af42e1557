"""The memory and the length at which the sparse backend refuses a run."""

import numpy as np
import pytest
from sparse_support import kernels_of
from support import compile_search

import qstride
from qstride import LimitError, machine
from qstride.backends import limits
from qstride.backends.limits import Limits
from qstride.backends.sparse import basis, one_hot, simulation, workload
from qstride.backends.sparse.basis import BasisPool
from qstride.circuits.gates.logic import Logic
from qstride.circuits.gates.multiplexors import multiplexed_ry
from qstride.circuits.options import CircuitOptions
from qstride.progress import silent


def program_of(graph, encoding="full"):
    plan = qstride.plan(graph, steps=1, queries=3)
    return compile_search(plan, CircuitOptions(encoding))


@pytest.mark.parametrize(
    ("graph", "encoding", "arcs", "vertex_values"),
    [("hypercube:3", "full", 24, 8), ("cycle:5", "unary", 10, 0)],
)
def test_a_run_needs_40_bytes_an_arc_and_a_table_of_its_vertices(
    monkeypatch, graph, encoding, arcs, vertex_values
):
    """The table takes three 64-bit numbers for each value. The unary encoding has none."""
    layout = program_of(graph, encoding).layout
    size = 40 * arcs + 3 * 8 * vertex_values
    monkeypatch.setattr(machine, "available_memory", lambda: size)
    workload.require_room(layout, Limits())
    monkeypatch.setattr(machine, "available_memory", lambda: size - 1)
    with pytest.raises(LimitError, match=f"^a sparse state of {arcs} amplitudes needs "):
        workload.require_room(layout, Limits())


def test_a_block_asks_for_the_free_memory_only_past_16_mib(monkeypatch):
    monkeypatch.setattr(machine, "available_memory", lambda: 0)
    pool = BasisPool([0], "give up")
    pool.require(2**20, 16)
    with pytest.raises(LimitError) as refusal:
        pool.require(2**20 + 1, 16)
    assert str(refusal.value) == (
        "a block that reaches 1,048,577 basis states needs 16 MiB of memory and 0 bytes is free; "
        "give up"
    )


@pytest.fixture
def asked(monkeypatch):
    """The bytes of every check of the memory that a block makes, however small."""
    sizes = []
    monkeypatch.setattr(basis, "_CHECKED_FROM_BYTES", 0)
    monkeypatch.setattr(basis, "require_memory", lambda size, *_: sizes.append(size))
    return sizes


def test_a_matrix_for_each_row_is_checked_before_it_is_stored(asked):
    ops = Logic(6, shallow=False)
    multiplexed_ry(ops, np.linspace(0.1, 3, 16), [1, 2, 3, 4], 0)
    (kernel,) = kernels_of(ops, range(64), 6)
    assert asked[-1] == kernel.tiles[0].matrix.matrices.nbytes


def test_a_grid_is_checked_before_it_is_sorted_indexed_and_filled(asked):
    """Five states lie in four rows of two columns. Sorting takes three 64-bit numbers a state."""
    ops = Logic(3, shallow=False)
    ops.ry(0.3, 0)
    kernels_of(ops, [0, 1, 2, 4, 7], 3)
    assert asked[:3] == [5 * 3 * 8, 4 * 2 * 8, 4 * 2 * 40]


def test_the_table_of_a_reflection_is_checked_for_all_its_cases(asked):
    """There are four values of the targets in each of two cases, though two states are occupied."""
    ops = Logic(3, shallow=False)
    preparation = ops.fresh()
    preparation.ry(0.3, 0)
    preparation.ry(0.4, 1)
    with ops.within(preparation):
        ops.mcz([0, 1, 2])
    kernels_of(ops, [0, 4], 3)
    assert asked[1] == 4 * 2 * 40


@pytest.mark.parametrize(("engine", "encoding"), [(simulation, "full"), (one_hot, "unary")])
def test_the_limit_on_a_curve_does_not_hold_for_shots(monkeypatch, engine, encoding):
    monkeypatch.setattr(limits, "MAX_READINGS", 2)
    program = program_of("cycle:4", encoding)
    with pytest.raises(LimitError, match="3 queries or steps, past the limit of 2"):
        engine.simulate(program, Limits(), lambda reading: None, silent, None)
    assert engine.sample(program, Limits(), 10, 0, silent).total() == 10


def test_the_limit_on_a_curve_holds_for_a_caller_that_reads_the_states_itself(monkeypatch):
    monkeypatch.setattr(limits, "MAX_READINGS", 2)
    with pytest.raises(LimitError, match="3 queries or steps, past the limit of 2"):
        next(simulation.states_at_readings(program_of("cycle:4"), Limits(), silent))


@pytest.mark.parametrize("encoding", ["compact", "subspace"])
def test_a_stride_that_is_not_made_of_steps_is_not_charged_for_them(encoding):
    options = {"steps": 10**8, "queries": 1, "backend": "sparse"}
    assert qstride.run("simplex:7", encoding=encoding, **options).agrees
    with pytest.raises(LimitError, match="the circuit is too long"):
        qstride.run("simplex:7", encoding="full", **options)


def test_steps_that_share_a_straight_line_each_count_as_a_block(monkeypatch):
    monkeypatch.setattr(workload, "MAX_STREAMED_GATES", 3)
    plan = qstride.plan("cycle:4", sequence="query step coin step coin step coin step")
    with pytest.raises(LimitError, match=r"too long: \d+ blocks, past the limit of 3"):
        workload.checked_seconds(compile_search(plan, CircuitOptions()), Limits(), with_curve=True)
