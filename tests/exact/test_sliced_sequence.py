"""How a sequence's timed walks are cut into slices, and the error that this makes."""

import networkx as nx
import numpy as np
import pytest
from scipy.linalg import expm

import qstride
from qstride.exact.continuous.product_formula import Slices
from qstride.exact.sequences import slicing
from qstride.exact.sequences.slicing import SlicedSequence
from qstride.graphs import Marked, as_graph, as_marked
from qstride.plans.problem import Problem
from qstride.plans.sequences.parsing import as_sequence

GAMMA = 0.5


def sliced(text, marked=None):
    graph = as_graph("path:5")
    problem = Problem(graph, as_marked(graph, marked) if marked else Marked())
    return SlicedSequence(problem, as_sequence(text), GAMMA)


def errors_by_reading(sequence, time, count):
    """How far the formula's distributions are from those of the true walk, from a uniform start."""
    walk = expm(1j * GAMMA * time * nx.to_numpy_array(nx.path_graph(5)))
    states = [np.linalg.matrix_power(walk, n).sum(axis=1) for n in range(count + 1)]
    return abs(np.array(list(sequence.readings(1))) - np.abs(states) ** 2 / 5).max(axis=1)


def test_no_slice_is_longer_than_those_of_the_longest_walk():
    sequence = sliced("walk(6) query (walk(-2) query)^7 walk(0)", marked=[0])
    assert sequence.slicing(4) == [
        Slices(GAMMA, 1.5, 4, 1),
        Slices(GAMMA, -1.0, 2, 7),
        Slices(GAMMA, 0.0, 1, 1),
    ]


def test_a_walk_too_short_for_a_float_to_compare_still_gets_one_slice():
    assert [part.per_point for part in sliced("walk(1e30) walk(1e-300)").slicing(2)] == [2, 1]


@pytest.mark.parametrize("count", range(9))
def test_the_error_is_the_largest_at_any_vertex_and_reading(count):
    sequence = sliced(f"walk(2)^{count}")
    assert sequence.error(1) == pytest.approx(errors_by_reading(sequence, 2, count).max())


@pytest.mark.parametrize(("shown", "tested"), [(4, [2, 4, 6, 8]), (3, [3, 6, 8]), (1, [8])])
def test_a_long_sequence_is_tested_at_no_more_readings_than_a_curve_shows(
    monkeypatch, shown, tested
):
    monkeypatch.setattr(slicing, "MAX_CURVE", shown)
    sequence = sliced("walk(2)^8")
    assert sequence.error(1) == pytest.approx(errors_by_reading(sequence, 2, 8)[tested].max())


def test_only_a_walk_without_marks_needs_memory_for_a_float_at_each_vertex_and_reading(monkeypatch):
    search = sliced("(query walk(1))^20", marked=[0])
    walk = sliced("walk(1)^20")
    monkeypatch.setattr("qstride.machine.available_memory", lambda: 799)
    assert search.error(64) < 1e-3
    with pytest.raises(qstride.LimitError, match="choosing the slices needs 800 bytes"):
        walk.error(64)
