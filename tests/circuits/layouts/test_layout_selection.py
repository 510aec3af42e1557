"""Which layout a coined walk gets, at the edges of each rule and where costs tie."""

from dataclasses import replace

import networkx as nx
import pytest

import qstride
from qstride.algorithms.planning import make_request
from qstride.circuits.layouts import selection
from qstride.circuits.options import CircuitOptions, Purpose
from qstride.options import Options
from qstride.plans.sequences.tree import Step
from qstride.plans.start import Start


def problem_on(graph, **options):
    search = qstride.plan(graph, marked="0", steps=1, queries=1, **options)
    return make_request(search, Options()).problem


def selector(problem, construction=None, **purpose):
    options = CircuitOptions(construction=construction)
    return selection.selector_for(problem, options, Purpose(**purpose))


@pytest.fixture
def step_cx(monkeypatch):
    """The CX that a step of each construction is taken to cost, for a test to fill in."""
    costs = {}
    monkeypatch.setattr(
        selection.LayoutSelector, "_step_cx", lambda self, layout: costs[layout.construction]
    )
    return costs


@pytest.mark.parametrize(("table", "chosen"), [(100, "table"), (101, "blocks")])
def test_a_table_is_taken_unless_blocks_are_cheaper(step_cx, table, chosen):
    step_cx.update(table=table, blocks=100)
    assert selector(problem_on(nx.star_graph(4))).layout().construction == chosen


@pytest.mark.parametrize(
    ("graph", "chosen"), [(nx.cycle_graph(8), "table"), (nx.star_graph(4), "blocks")], ids=str
)
def test_with_another_coin_a_table_is_taken_unless_blocks_are_narrower(graph, chosen):
    assert selector(problem_on(graph, coin="fourier")).layout().construction == chosen


@pytest.mark.parametrize("asked", ["ports", "swap", "xor"])
def test_a_complete_graph_gets_the_construction_that_was_asked_for(asked):
    assert selector(problem_on("complete:4", self_loops=1), asked).layout().construction == asked


@pytest.mark.parametrize(("weight", "chosen"), [(1, "swap"), (2, "ports")])
def test_another_coin_on_a_complete_graph_gets_swap_or_else_ports(weight, chosen):
    problem = problem_on("complete:4", self_loops=weight, coin="fourier")
    assert selector(problem).layout().construction == chosen


def test_counters_are_cut_down_to_the_light_cone_of_a_start():
    problem = problem_on("path:9")
    uniform = selector(problem, "counter")
    usual = uniform.layout()
    assert uniform.candidates(usual, Step()) == [usual]
    from_the_middle = selector(replace(problem, start=Start("4", vertex=4)), "counter")
    (counter,) = from_the_middle.candidates(usual, Step())
    assert usual.axes[0].has_ends
    assert not counter.axes[0].has_ends


@pytest.mark.parametrize(
    ("limit", "purpose"),
    [("MAX_TABLE_WIRES", "simulated"), ("MAX_TABLE_QUBITS", "keeps_vertex")],
)
@pytest.mark.parametrize(("qubits", "chosen"), [(4, "table"), (3, "subsets")])
def test_a_johnson_graph_gets_a_table_only_if_its_arcs_fit(
    monkeypatch, step_cx, limit, purpose, qubits, chosen
):
    problem = problem_on("johnson:4,1", self_loops=1)
    assert problem.graph.arc_count == 16
    step_cx.update(subsets=1, table=50, blocks=60)
    monkeypatch.setattr(selection, limit, qubits)
    assert selector(problem, **{purpose: True}).layout().construction == chosen


@pytest.mark.parametrize(
    ("subsets", "table", "chosen"), [(24, 24, "table"), (24, 25, "subsets"), (23, 23, "subsets")]
)
def test_a_johnson_table_wins_a_tie_but_takes_a_cx_for_each_arc(step_cx, subsets, table, chosen):
    step_cx.update(subsets=subsets, table=table, blocks=99)
    assert selector(problem_on("johnson:4,2")).layout().construction == chosen


@pytest.mark.parametrize(("step", "listed"), [(5, ["table", "subsets"]), (4, ["subsets"])])
def test_a_johnson_table_is_a_candidate_if_the_start_may_pay_for_it(step_cx, step, listed):
    # J(6, 2) has 120 arcs, and its subsets take 115 CX to prepare.
    step_cx.update(subsets=step, table=500, blocks=600)
    chooser = selector(problem_on("johnson:6,2"))
    candidates = chooser.candidates(chooser.layout(), None)
    assert [layout.construction for layout in candidates] == listed
