"""The key of a file: when there is one, what it holds, and the rules that number its outcomes."""

from dataclasses import replace
from itertools import combinations, product

import networkx as nx
import pytest
from support import compile_search

import qstride
from qstride.circuits.export import key as keys
from qstride.circuits.export.content import whole_content
from qstride.circuits.export.key import file_key
from qstride.circuits.export.numbering import numbering_for, place_finder
from qstride.circuits.layouts.base import LEAKED
from qstride.circuits.options import CircuitOptions
from qstride.graphs import Johnson


def key_for(graph, encoding="full", *, measure=True, changes=(), **options):
    plan = qstride.plan(graph, **(options or {"steps": 1, "queries": 1}))
    program = compile_search(plan, CircuitOptions(encoding))
    content = whole_content(program, measure=measure, loops=False)
    return file_key(plan, program, replace(content, **dict(changes)))


def test_an_unmeasured_file_has_a_key_only_if_its_qubits_hold_the_vertex():
    assert key_for("cycle:4", measure=False).registers == key_for("cycle:4").registers
    assert key_for("cycle:4", measure=False, changes={"is_routed": True}) is None
    assert key_for("cycle:4", measure=False, start=0, steps=1, absorb=2) is None
    assert key_for("grid:3x3", measure=False) is None
    assert key_for("grid:3x3", measure=False, changes={"reads_out": True}) is not None


def test_a_key_follows_the_file_s_own_measurements():
    moved = {"vertex": [2, 0]}
    assert key_for("cycle:4", changes={"measured": moved}).registers == moved
    assert key_for("cycle:4").detections is None
    assert key_for("cycle:4", start=0, steps=3, absorb=2).detections == 3


@pytest.mark.parametrize(
    ("graph", "encoding", "size"),
    [("simplex:3", "full", 3), ("simplex:3", "compact", 1), ("cycle:4", "full", 1)],
)
def test_only_vertices_of_the_simplex_come_in_cliques(graph, encoding, size):
    assert key_for(graph, encoding).clique_size == size


def test_a_key_says_when_its_labels_did_not_fit(monkeypatch):
    graph = nx.cycle_graph("abcd")
    assert not key_for(graph).lacks_labels
    monkeypatch.setattr(keys, "MAX_LIST_BYTES", 10)
    assert key_for(graph).lacks_labels


def test_the_labels_may_take_2_mb():
    room = 2 * 10**6 - len('[""]')
    assert keys._fits(["a" * room])
    assert not keys._fits(["a" * (room + 1)])


def test_a_graph_s_name_is_cut_to_200_characters():
    assert key_for(nx.Graph([(0, 1)], name="g" * 300)).graph == "g" * 200


@pytest.mark.parametrize("m", [2, 3, 4, 5, 6, 7, 9])
def test_each_vertex_of_the_simplex_has_exactly_one_outcome(m):
    places = list(map(place_finder(("clique and port", [m])), range(4 ** m.bit_length())))
    assert sorted(place for place in places if place != LEAKED) == list(range(m * (m + 1)))


def test_only_a_rising_list_of_elements_names_a_subset():
    place_of = place_finder(("members", [6, 3]))
    subsets = list(combinations(range(6), 3))
    for members in product(range(8), repeat=3):
        bits = sum(member * 8**place for place, member in enumerate(members))
        assert place_of(bits) == (subsets.index(members) if members in subsets else LEAKED)


def test_a_johnson_graph_s_rule_depends_on_what_is_measured():
    assert numbering_for(["members"], Johnson(5, 2), 10) == ("members", [5, 2])
    assert numbering_for(["vertex"], Johnson(5, 2), 10) == ("index", [10])
