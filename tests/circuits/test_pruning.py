"""The last pass over a unary circuit keeps its rounds, its named blocks and its limit."""

from dataclasses import replace

import pytest
from qiskit.circuit.library import CXGate, HGate, TGate
from support import compile_search

import qstride
from qstride.circuits import pruning
from qstride.circuits.gates.block import Block, Repeat, Subcircuit, calls_of
from qstride.circuits.gates.givens import Relabelling
from qstride.circuits.options import CircuitOptions
from qstride.circuits.program import Body, Round


def unary(graph="cycle:4", **options):
    return compile_search(qstride.plan(graph, **options), CircuitOptions("unary"))


def followed(ops, reached):
    qubits = pruning._Qubits(list(range(len(reached))), list(reached))
    return pruning._Pruner().follow(ops, qubits), qubits.reached


@pytest.mark.parametrize(
    ("gate", "reached"),
    [(CXGate(), [False, True]), (HGate(), [True, False]), (TGate(), [False, False])],
)
def test_a_gate_reaches_only_the_qubits_that_it_may_flip(gate, reached):
    assert followed([(gate, (0, 1)[: gate.num_qubits])], [False, False])[1] == reached


def test_a_rewritten_repeat_still_shows_its_steps_and_each_step_stays_one_call():
    step = Block("walk_step", 2, [(HGate(), (0,)), (Relabelling([1, 0]), (0, 1))])
    stride = Repeat(step, 3), (0, 1)
    ops, _ = followed([(Subcircuit("group", 2, [stride]), (0, 1))], [True, True])
    calls = [(gate.name, wires) for gate, wires in calls_of(ops)]
    assert calls == [("walk_step", (0, 1)), ("walk_step", (1, 0)), ("walk_step", (0, 1))]


def test_a_unary_circuit_has_an_instruction_for_each_query_and_step():
    circuit = qstride.circuit("complete:4", steps=3, queries=2, encoding="unary")
    assert circuit.count_ops() == {"prepare": 1, "oracle": 2, "walk_step": 6}


@pytest.mark.parametrize(
    ("options", "counts"),
    [
        ({"steps": 1, "queries": 0}, [0]),
        ({"steps": 1, "queries": 1}, [1]),
        ({"start": 0, "steps": 1}, [1]),
    ],
)
def test_pruning_neither_adds_nor_loses_a_round(options, counts):
    assert [part.count for part in unary(**options).rounds] == counts


@pytest.mark.parametrize(("counts", "coins"), [((1, 0), 0), ((0, 1), 1)])
def test_the_opening_coin_is_dropped_only_from_a_round_that_runs(counts, coins):
    program = unary(start=0, steps=1)
    step = program.builder.step()
    body = Body([Round([step], count) for count in counts], [step], [(1, 1)])
    rounds = pruning._without_first_coin(replace(program, body=body))
    assert sum(part.count for part in rounds) == 1
    assert sum(part.count for part in rounds if part.ops == [step]) == coins


@pytest.mark.parametrize(
    ("options", "has_stride"),
    [
        ({"steps": 1, "queries": 3}, True),
        ({"sequence": "query step query step^2"}, False),
        ({"sequence": "(query step)^3", "start": 1, "marked": 0}, False),
    ],
)
def test_one_stride_stands_for_all_only_in_equal_rounds_from_the_uniform_start(options, has_stride):
    (row,) = qstride.cost("complete:4", encoding="unary", **options).rows
    assert (row.cx_per_stride is not None) == has_stride


@pytest.mark.parametrize(("qubits", "most"), [(3, 666_666), (4, 500_000)])
def test_qubits_times_steps_may_reach_two_million(qubits, most):
    program = unary(f"complete:{qubits}", sequence="query reflect")

    def check(rounds):
        pruning._require_short(replace(program, body=Body.repeating([], rounds, [])))

    check(most)
    with pytest.raises(qstride.LimitError, match=f"on {qubits} qubits .* at most {most:,};"):
        check(most + 1)
