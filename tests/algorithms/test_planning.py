"""How options become a search or a walk without an oracle, and what is refused or noted."""

import networkx as nx
import numpy as np
import pytest

import qstride
from qstride import InputError
from qstride.algorithms.catalogue import WALKS, WALKS_WITHOUT_ORACLE, walk_of
from qstride.algorithms.planning import make_request, require_taken_by
from qstride.options import Options

ONE_ROUND = {"steps": 1, "queries": 1}
FORK = nx.DiGraph([(0, 1), (0, 2)])


def request_for(command, **options):
    return make_request("cycle:5", Options.of(command, options))


@pytest.mark.parametrize(
    ("options", "is_search"),
    [
        ({"sequence": "step", "marked": 1, "start": 0}, True),
        ({"sequence": "query step", "start": 0}, True),
        ({"sequence": "step", "start": 0}, False),
        ({"walk": "coined"}, False),
        ({"walk": "szegedy"}, False),
        ({"walk": "szegedy", "queries": 1}, True),
    ],
)
def test_marks_or_queries_make_a_plan_a_search(options, is_search):
    assert qstride.plan("cycle:5", **options).is_search == is_search


@pytest.mark.parametrize(
    ("command", "options", "message"),
    [
        ("plan", {"start": 0, "steps": -1}, "steps must be a whole number of at least 0, not -1"),
        (
            "plan",
            {"walk": "continuous", "stages": 0},
            "stages must be a whole number of at least 1, not 0",
        ),
        (
            "plan",
            {"walk": "continuous", "gamma": "x"},
            "gamma (or the word critical) must be a finite number above 0, not 'x'",
        ),
        (
            "evolve",
            {"walk": "continuous", "gamma": "x"},
            "gamma must be a finite number above 0, not 'x'",
        ),
        (
            "evolve",
            {"walk": "classical", "steps": 1, "gamma": 1, "time": 2},
            "gamma is for continuous time, which has no steps=...; drop one",
        ),
        (
            "run",
            {"sequence": "step", "oracle": "oracle.qasm"},
            "oracle is never called by this sequence; drop it, or add a query",
        ),
        (
            "scan",
            {"walk": "qsp", "steps": 1},
            "steps does not apply to the qsp walk, which takes queries=...",
        ),
        (
            "plan",
            {"walk": "classical", "directed": True, "undirected": True},
            "directed=True contradicts undirected=True; drop one",
        ),
    ],
)
def test_a_refusal_names_the_option_and_what_would_work(command, options, message):
    with pytest.raises(InputError) as refusal:
        request_for(command, **options)
    assert str(refusal.value) == message


@pytest.mark.parametrize(("walk", "is_noted"), [("multistep", True), ("continuous", False)])
def test_a_tolerance_is_only_for_a_continuous_walk(walk, is_noted):
    note = "tolerance is for a continuous walk, and this one is exact; drop it"
    assert request_for("circuit", walk=walk, tolerance=0.1).notes == (note,) * is_noted


def test_the_papers_schedule_has_one_stage():
    options = {"walk": "continuous", "schedule": "paper"}
    assert qstride.plan("simplex:4", stages=1, **options).schedule.name == "paper"
    with pytest.raises(InputError, match="the paper's schedule has one stage"):
        qstride.plan("simplex:4", stages=2, **options)
    assert request_for("plan", walk="continuous", stages=2).name == "best"


def test_a_rate_that_no_walk_takes_is_noted_for_searches_as_released_and_else_refused():
    reason = "gamma applies to none of these walks; drop it"
    assert require_taken_by(Options.of("cost", {"gamma": 1}), [WALKS["skw"]]) == [reason]
    for options in ({"start": 0}, {"sequence": "query step"}):
        with pytest.raises(InputError, match=reason):
            require_taken_by(
                Options.of("cost", {"gamma": 1} | options), [WALKS_WITHOUT_ORACLE["coined"]]
            )


def test_a_search_on_a_graph_in_two_parts_gets_a_note():
    (note,) = qstride.plan(nx.Graph([(0, 1), (2, 3)]), **ONE_ROUND).notes
    assert "its 2 parts have 2 and 2 vertices; no step leaves a part" in note


def test_a_search_keeps_a_coin_state_that_is_given_without_a_start():
    search = qstride.plan("cycle:5", sequence="query step", start_coin=[1, 0])
    probabilities = abs(walk_of(search).start_state(search)) ** 2
    assert sorted(probabilities) == pytest.approx([0] * 5 + [0.2] * 5)


def test_only_a_walk_on_vertices_takes_complex_weights():
    hermitian = np.array([[0, 1j], [-1j, 0]])
    assert qstride.plan(hermitian, walk="continuous", start=0).graph.vertex_count == 2
    with pytest.raises(InputError, match="complex weight"):
        qstride.plan(hermitian, walk="coined", start=0)


def test_directions_are_dropped_only_on_request():
    with pytest.raises(InputError, match="graph is directed"):
        qstride.plan(FORK, **ONE_ROUND)
    assert qstride.plan(FORK, undirected=True, **ONE_ROUND).graph.arc_count == 4


@pytest.mark.parametrize("options", [{"walk": "szegedy"}, {"walk": "classical", "directed": True}])
def test_a_chain_keeps_its_directions(options):
    chain = qstride.plan(nx.cycle_graph(3, nx.DiGraph), start=0, **options)
    assert (chain.graph.is_directed, chain.notes) == (True, ())


def test_directed_gets_a_note_on_an_undirected_graph():
    notes = request_for("plan", walk="classical", directed=True).notes
    assert notes == ("directed=True finds no one-way arc in cycle:5",)


@pytest.mark.parametrize("way_out", [{"undirected": True}, {"self_loops": 1}])
def test_szegedys_walk_names_the_first_dead_end_and_ways_out_that_work(way_out):
    with pytest.raises(InputError, match=r"vertex 1 has no way out.*self_loops.*undirected=True"):
        qstride.plan(FORK, walk="szegedy")
    assert qstride.plan(FORK, walk="szegedy", **way_out).graph.vertex_count == 3


def test_szegedys_uniform_start_ignores_the_degrees():
    walk = qstride.plan("path:3", walk="szegedy", start="uniform", steps=0)
    (state,) = walk_of(walk).states(walk)
    assert state.distribution() == pytest.approx([1 / 3] * 3)


def test_szegedys_search_takes_only_one_step_a_query():
    assert qstride.plan("cycle:5", walk="szegedy", steps=1, queries=2).schedule.counts == (1, 2)
    with pytest.raises(InputError, match="for that many steps, give queries=4"):
        qstride.plan("cycle:5", walk="szegedy", steps=2, queries=2)


def test_a_sequences_schedule_has_queries_only_in_a_search_and_the_rate_1():
    search = qstride.plan("cycle:5", sequence="(query walk(1))^3").schedule
    assert (search.queries, search.gamma) == (3, 1)
    assert qstride.plan("cycle:5", sequence="step^3", start=0).schedule.queries is None


@pytest.mark.parametrize(
    ("sequence", "absorb", "is_noted"),
    [("(step^2)^3", 2, True), ("(step^2)^3", None, False), ("step^3", 2, False)],
)
def test_a_sink_is_said_to_miss_the_steps_between_readings(sequence, absorb, is_noted):
    walk = qstride.plan("cycle:5", sequence=sequence, start=0, absorb=absorb)
    note = "a sequence is absorbed at each reading, and not at the steps between"
    assert walk_of(walk).caveats(walk) == [note] * is_noted
