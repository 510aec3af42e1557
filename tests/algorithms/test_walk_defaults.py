"""What the base class `Walk` works out for a walk that gives little but its sequence."""

import dense
import networkx as nx
import numpy as np
import pytest
import released_walk
from sandwich_walk import Sandwich

import qstride
from qstride.algorithms import base
from qstride.algorithms.catalogue import WALKS, find_walk, walk_of
from qstride.progress import silent
from qstride.sequences import coin, phase, query, step

HUGE = "complete:1000000000000"


@pytest.fixture(autouse=True)
def sandwich(monkeypatch):
    walk = Sandwich()
    monkeypatch.setitem(WALKS, "sandwich", walk)
    return walk


def test_a_name_means_the_search_unless_the_walk_without_an_oracle_is_asked_for():
    assert find_walk("continuous") is WALKS["continuous"]
    assert "start" in find_walk("continuous", is_search=False).options


def test_only_the_papers_searches_are_compared_with_it():
    compared = {name for name, walk in WALKS.items() if walk.in_the_paper}
    assert compared == {"multistep", "flip", "skw", "continuous", "classical"}


def test_only_the_continuous_search_is_measured_in_time():
    in_time = [name for name, walk in WALKS.items() if walk.is_continuous]
    assert in_time == [name for name, walk in WALKS.items() if walk.axis == base.TIME]
    assert [name for name, walk in WALKS.items() if walk.axis != base.QUERIES] == ["continuous"]


@pytest.mark.parametrize(("most", "has_curve"), [(3, True), (2, False)])
def test_a_sequence_has_its_ending_even_if_its_curve_is_too_long(monkeypatch, most, has_curve):
    monkeypatch.setattr(base, "MAX_CURVE", most)
    search = qstride.plan("path:5", marked=0, sequence="(query step^2)^3")
    expected = dense.Coined(nx.to_numpy_array(nx.path_graph(5))).search([0], 2, 3)
    reference = walk_of(search).reference(search, whole=False, progress=silent)
    assert reference.curve == (pytest.approx(expected[:, 0]) if has_curve else None)
    assert sorted(reference.ending) == pytest.approx(sorted(expected[-1]))


def test_the_states_are_on_every_vertex_even_where_vertices_are_alike():
    search = qstride.plan("cycle:6", marked=0, sequence="(query step)^2")
    expected = dense.Coined(nx.to_numpy_array(nx.cycle_graph(6))).search([0], 1, 2)
    found = [state.distribution() for state in walk_of(search).states(search)]
    assert np.array(found) == pytest.approx(expected)


@pytest.mark.parametrize("most", [0, 100], ids=["too long", "listed"])
def test_scans_and_plots_of_a_huge_graph_use_its_classes(monkeypatch, sandwich, most):
    search = qstride.plan(HUGE, walk="sandwich", steps=2, queries=4)
    curve = sandwich.reference(search, whole=False, progress=silent).curve
    monkeypatch.setattr(base, "MAX_CURVE", most)
    assert sandwich.successes(search, range(5)) == pytest.approx(curve, rel=1e-9, abs=0)
    assert sandwich.outline(search, 4)[1] == pytest.approx(curve, rel=1e-9, abs=0)


def test_a_walk_without_a_sequence_is_drawn_and_counted_by_its_schedule(sandwich):
    search = qstride.plan(HUGE, walk="sandwich", steps=2, queries=4)
    own = released_walk.Sandwich()
    positions, curve = own.outline(search, 100)
    assert positions.tolist() == [0, 1, 2, 3, 4]
    assert curve == pytest.approx(sandwich.outline(search, 100)[1], rel=1e-9, abs=0)
    assert (own.queries(search), own.steps_taken(search)) == (4, 8)


@pytest.mark.parametrize(("sequence", "steps"), [("(query step^2)^3", 6), ("query walk(1)", None)])
def test_only_a_discrete_sequence_counts_its_steps(sequence, steps):
    search = qstride.plan("cycle:5", sequence=sequence)
    assert walk_of(search).steps_taken(search) == steps


@pytest.mark.parametrize(
    ("round_", "rounds", "spent"),
    [
        (query >> step >> query, 3, [0, 2, 4, 6]),
        (query >> step >> query, 1, [0, 2]),
        (query >> step, 0, [0]),
        (step, 1, [0, 0]),
    ],
    ids=str,
)
def test_the_clock_shares_the_queries_among_the_rounds(
    monkeypatch, sandwich, round_, rounds, spent
):
    monkeypatch.setattr(sandwich, "sequence", lambda plan: round_**rounds)
    search = qstride.plan("cycle:5", walk="sandwich")
    assert sandwich.clock(search, rounds + 1) == {"queries": spent}


@pytest.mark.parametrize(
    ("word", "declared"),
    [(phase({1: 1.0}), {"has_phases": True}), (coin("fourier"), {"other_coins": ("fourier",)})],
    ids=["phase", "coin"],
)
def test_a_walks_own_phases_and_coins_act_as_in_a_given_sequence(sandwich, word, declared):
    sequence = (query >> word >> step) ** 3
    vars(sandwich).update(declared, sequence=lambda plan: sequence)
    given = qstride.plan("complete:4", sequence=sequence)
    success = sandwich.success(qstride.plan("complete:4", walk="sandwich"))
    assert success == pytest.approx(walk_of(given).success(given))


@pytest.mark.parametrize(
    ("graph", "options", "assumed"),
    [
        ("torus:3x4", {"marked": 6, "queries": 1}, ["1/2"]),
        ("torus:3x4", {"marked": 6, "queries": 1, "steps": 1}, []),
        ("simplex:4", {}, []),
    ],
)
def test_only_a_schedule_that_was_tuned_says_what_it_assumed_of_an_oracle(graph, options, assumed):
    search = qstride.plan(graph, **options)
    assert walk_of(search).oracle_notes(search, search) == [
        f"the schedule does not know what the oracle marks, and was made for {marks}; set it by "
        "hand if that differs in kind"
        for marks in assumed
    ]
