"""The rounds of each walk's circuit, and the gates that it shows as one step."""

from dataclasses import replace

import pytest

import qstride
from qstride.algorithms.planning import make_request
from qstride.circuits.compiler import Compiler
from qstride.circuits.gates.block import Repeat
from qstride.circuits.gates.counts import count_calls, count_gates
from qstride.circuits.hamiltonian.construction import BuildContext
from qstride.circuits.options import CircuitOptions, Purpose
from qstride.circuits.program import Register
from qstride.circuits.walks import CIRCUITS, circuit_for, grover
from qstride.circuits.walks.amplified.blocks import WalkBlocks
from qstride.circuits.walks.base import WalkCircuit
from qstride.circuits.walks.continuous_search import ExactSearchSlicing, SearchSlicing
from qstride.circuits.walks.continuous_walk import WalkSlicing
from qstride.circuits.walks.sequences import SequenceCircuit, SequenceSlicing, WordGates
from qstride.graphs import Marked
from qstride.options import Options
from qstride.plans.schedule import Stage
from qstride.plans.sequences.tree import Query, Step, TimedWalk


def compiler_for(graph, encoding="full", construction=None, **options):
    circuit = CircuitOptions(encoding, construction=construction)
    return Compiler(make_request(graph, Options(**options)), circuit)


def context_of(compiler):
    return BuildContext(compiler.builder, compiler.options, compiler.purpose)


def word_gates(compiler, propagator=None):
    return WordGates(compiler.builder, compiler.request.plan, propagator)


def test_a_step_of_szegedys_walk_is_its_whole_round():
    program = compiler_for("cycle:4", walk="szegedy", start=0, steps=3).program()
    assert program.body.step == program.rounds[0].ops
    assert program.count("queries") == 0


def test_a_walk_without_an_oracle_never_gets_the_circuit_of_the_search(monkeypatch):
    plan = compiler_for("cycle:4", start=0, steps=3).request.plan
    monkeypatch.setitem(CIRCUITS, plan.walk, CIRCUITS["skw"])
    assert isinstance(circuit_for(plan), SequenceCircuit)


@pytest.mark.parametrize(
    ("options", "steps"),
    [
        ({"marked": [0], "steps": 3, "queries": 2}, 1),
        ({"marked": [0], "steps": 3, "queries": 0}, 1),
        ({"marked": [0], "sequence": "(query step^3)^2"}, 1),
        ({"marked": [0], "sequence": "query step^0"}, 0),
        ({"start": 0, "sequence": "(step^3)^2"}, 1),
    ],
)
def test_the_step_that_is_shown_is_one_step_without_a_query(options, steps):
    step = compiler_for("cycle:4", **options).program().body.step
    assert (count_calls(step, "walk_steps"), count_calls(step, "queries")) == (steps, 0)


def test_a_sequence_of_timed_walks_shows_its_first_propagator_as_the_step():
    compiler = compiler_for("cycle:4", marked=[0], sequence="query walk(0.5)")
    gates = word_gates(compiler, propagator=lambda angle: angle)
    # Without a given rate, γ is 1.
    assert gates.body(Query() >> TimedWalk(0.5) >> TimedWalk(2.0)).step == [0.5]


def test_the_slices_of_a_sequence_have_the_rate_one_and_hold_at_every_reading():
    compiler = compiler_for("path:3", marked=[0], sequence="query walk(0.5)")
    slicing = SequenceSlicing(context_of(compiler), compiler.request.plan, TimedWalk(0.5))
    assert [part.gamma for part in slicing.least_slices] == [1.0]
    assert (slicing.only_the_end, slicing.read_at_end().only_the_end) == (False, True)


def test_only_the_full_encoding_names_a_construction_for_a_timed_walk():
    options = {"marked": [0], "sequence": "(query walk(0.5))^2"}
    assert compiler_for("complete:4", **options).program().body.construction is not None
    assert compiler_for("complete:4", "subspace", **options).program().body.construction is None


def test_a_stride_is_told_how_often_it_runs_inside_nested_powers(monkeypatch):
    compiler = compiler_for("cycle:4", marked=[0], sequence="query step")
    stride, calls = compiler.builder.stride, []
    monkeypatch.setattr(
        type(compiler.builder), "stride", lambda _, *a: calls.append(a) or stride(*a)
    )
    body = word_gates(compiler).body((Query() >> (Query() >> Step() ** 5) ** 3) ** 2)
    assert calls == [(5, 6)]
    assert body.notes == ()


@pytest.mark.parametrize("power", [0, 1, 2])
def test_only_a_power_above_one_becomes_a_loop(power):
    compiler = compiler_for("cycle:4", marked=[0], sequence="query step")
    sequence = (Step() >> (Query() >> Step()) ** power) ** 2
    ops = word_gates(compiler).body(sequence).rounds[0].ops
    assert any(isinstance(gate, Repeat) for gate, _ in ops) == (power > 1)
    assert count_calls(ops, "queries") == power


def test_a_fused_stride_is_noted():
    compiler = compiler_for("complete:64", "subspace", marked=[0], steps=500, queries=200)
    program = replace(compiler, purpose=Purpose(may_fuse=True)).program()
    assert program.is_fused
    assert program.body.notes == ("each stride of 500 steps was fused into one gate",)


def walk_slicing(**options):
    compiler = compiler_for("cycle:4", walk="continuous", start=0, **options)
    return WalkSlicing(context_of(compiler), compiler.request.plan)


def test_a_walk_that_is_read_once_keeps_every_digit_of_its_time():
    (part,) = walk_slicing(times=[1 / 3]).read_at_end().least_slices
    assert part.tau == 1 / 3


def test_intervals_that_differ_by_rounding_share_a_propagator():
    assert len({part.tau for part in walk_slicing(times=[0.1, 0.2, 0.3, 0.4]).least_slices}) == 1


def test_a_walk_with_uneven_readings_shows_its_first_interval_as_the_step():
    slicing = walk_slicing(times=[1.0, 3.5], gamma=2.0)
    assert slicing.body(lambda angle: angle).step == [2.0]


def test_the_gates_between_two_propagators_are_those_of_a_timed_query():
    compiler = compiler_for("cycle:4", walk="continuous", marked=[0], time=1.0)
    slicing = SearchSlicing(context_of(compiler), compiler.request.plan, (Stage(1.0, 1.0),), (1,))
    assert slicing.cx_between == count_gates(compiler.builder.timed_query(0.37)).cx > 0
    # The slices take 99% of the tolerance, and must leave room for the propagators' error.
    assert 0 < slicing.tolerance_share < 0.01


def test_a_new_walk_is_not_assumed_to_work_in_any_basis():
    class Own(WalkCircuit):
        def body(self, *_):
            raise NotImplementedError

    assert not Own().uses_only_blocks


def test_skw_takes_the_cheapest_layout_for_its_schedule():
    options = {"walk": "skw", "marked": [0], "queries": 4}
    counts = [
        compiler_for("cycle:8", construction=name, **options).program().gate_counts.cx
        for name in (None, "counter", "fourier")
    ]
    assert counts[0] == min(counts[1:]) < max(counts[1:])


def test_ancillas_begin_right_after_a_walks_own_registers():
    builder = compiler_for("cycle:4", marked=[0], steps=1, queries=1).builder
    blocks = WalkBlocks(builder, {"phase": Register(3, "a phase")})
    assert blocks.logic().ancilla() == builder.layout.width + 3


def test_the_step_of_phase_estimation_is_one_walk_step():
    program = compiler_for("complete:8", walk="mnrs", marked=[0]).program()
    assert count_calls(program.body.step, "walk_steps") == 1


def test_grovers_search_lists_marked_vertices_up_to_its_limit(monkeypatch):
    problem = replace(qstride.plan("simplex:3").problem, marked=Marked((0,), (1,)))
    monkeypatch.setattr(grover, "_MOST_MARKS", 4)
    assert grover.search_space(problem) == (12, (0, 3, 4, 5))
    monkeypatch.setattr(grover, "_MOST_MARKS", 3)
    assert grover.search_space(problem) is None


def test_a_search_of_no_rounds_runs_none():
    program = compiler_for("complete:8", walk="qsp", marked=[0], queries=0).program()
    assert [part.count for part in program.rounds] == [0]
    assert count_calls(program.rounds[0].ops, "queries") == 1


@pytest.mark.parametrize(
    ("kind", "encoding"), [(SearchSlicing, "full"), (ExactSearchSlicing, "subspace")]
)
def test_a_search_in_stages_shows_the_step_of_its_first_stage(kind, encoding):
    compiler = compiler_for("complete:4", encoding, walk="continuous", marked=[0], time=1.0)
    stages = (Stage(0.25, 0.5), Stage(0.5, 0.75))
    slicing = kind(context_of(compiler), compiler.request.plan, stages, (1, 1))
    body = slicing.body(compiler.builder.walk_slice)
    (step,) = body.step
    assert step is body.rounds[0].ops[-1]
    assert step is not body.rounds[-1].ops[-1]


def test_a_new_walk_whose_schedule_has_no_rate_walks_at_the_rate_one():
    compiler = compiler_for("path:3", marked=[0], steps=1, queries=1)
    plan = compiler.request.plan
    assert plan.schedule.gamma is None
    slicing = SequenceSlicing(context_of(compiler), plan, TimedWalk(0.5))
    assert slicing.least_slices[0].gamma == word_gates(compiler).gamma == 1.0
