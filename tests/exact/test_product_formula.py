"""The product formula of a continuous walk, against products of dense exponentials."""

import math
from dataclasses import replace

import mpmath
import networkx as nx
import numpy as np
import pytest
from scipy.linalg import expm
from support import marked_problem

import qstride
from qstride.exact.continuous import hamiltonian, product_formula
from qstride.exact.continuous.product_formula import (
    PreciseSlicedWalk,
    SlicedWalk,
    Slices,
    choose_slicing,
    fewest_slices,
    success_curve,
    symmetric_order,
)
from qstride.exact.continuous.sliced_search import SlicedSearch, sliced_model
from qstride.exact.continuous.terms import dense_term, vertex_terms
from qstride.graphs import Marked, as_graph
from qstride.plans.problem import Problem
from qstride.plans.schedule import Stage

SLICING = [Slices(0.7, 0.3, 3, 2), Slices(0.2, 0.5, 2, 1), Slices(1.1, 0.1, 1, 2)]


def strang_curve(terms, start, marked, slicing):
    """The success at each reading, with half of the oracle's time on either side of each slice."""
    state = start.astype(complex)
    curve = [(abs(state[marked]) ** 2).sum()]
    for gamma, tau, per_point, points in slicing:
        halves = [expm(0.5j * tau * term) for term in (np.diag(marked), *gamma * np.array(terms))]
        for _ in range(points):
            for half in (halves + halves[::-1]) * per_point:
                state = half @ state
            curve.append((abs(state[marked]) ** 2).sum())
    return curve


def test_the_terms_of_a_slice_read_the_same_backwards():
    names, shares = zip(*symmetric_order("ABCD"), strict=True)
    assert "".join(names) == "ABCDCBA"
    assert shares == (0.5, 0.5, 0.5, 1, 0.5, 0.5, 0.5)


@pytest.mark.parametrize("method", ["matrix", "slice by slice", "many digits"])
def test_each_method_applies_strangs_splitting(monkeypatch, method):
    terms = [term + term.T for term in np.random.default_rng(1).normal(size=(3, 4, 4))]
    start = np.full(4, 0.5)
    marked = np.array([True, False, False, True])
    if method == "slice by slice":
        monkeypatch.setattr(product_formula, "_DENSE_VERTICES", 0)
    if method == "many digits":
        model = PreciseSlicedWalk([mpmath.matrix(term.tolist()) for term in terms], start, marked)
    else:
        model = SlicedWalk(list(map(dense_term, terms)), start, marked)
    wanted = strang_curve(terms, start, marked, SLICING)
    assert success_curve(model, SLICING) == pytest.approx(wanted, abs=1e-12)


class Applied(Exception):
    """Ends a walk at its first term, and carries the shape of what that term was given."""


def first_use(size, slices):
    def term(_, columns):
        raise Applied(columns.shape)

    model = SlicedWalk([term, term], np.ones(size), np.zeros(size, dtype=bool))
    with pytest.raises(Applied) as applied:
        list(model.states([Slices(1, 0.1, slices, 3)]))
    return applied.value.args[0]


def test_up_to_256_vertices_a_slice_is_a_matrix_and_any_number_is_accepted():
    assert first_use(256, 10**30) == (256, 256)


def test_on_more_vertices_too_many_slices_are_refused():
    assert first_use(257, 1000) == (257, 1)
    with pytest.raises(
        qstride.LimitError, match=r"take 6e\+08 steps over 257 amplitudes.*tolerance"
    ):
        first_use(257, 10**6)


def test_the_search_for_slices_stops_just_when_it_is_within_a_thirty_second():
    def is_near(low, high):
        return high - low <= 1 or 32 * (high - low) <= high

    for needed in range(2, 1100):
        too_few, enough = [0], []

        def error(count, needed=needed, too_few=too_few, enough=enough):
            assert not enough or not is_near(max(too_few), min(enough))
            (too_few if count < needed else enough).append(count)
            return count < needed

        found = fewest_slices(error, 0.5, 1, math.inf)
        assert found == min(enough)
        assert is_near(max(too_few), found)


def test_even_a_walk_of_no_length_has_a_slice():
    assert fewest_slices(lambda _: 0, 0.1, 0, math.inf) == 1


def test_stages_get_slices_of_nearly_one_length_that_end_at_their_readings():
    def longest(slicing):
        return max(part.tau for part in slicing)

    stages = [Stage(1, 12.0), Stage(2, 5.0), Stage(3, 0.25), Stage(4, 0.0)]
    assert choose_slicing(stages, [3, 4, 1, 2], longest, 0.51, math.inf) == [
        Slices(1, 0.5, 8, 3),
        Slices(2, 5 / 12, 3, 4),
        Slices(3, 0.25, 1, 1),
        Slices(4, 0, 1, 2),
    ]


@pytest.mark.parametrize(("options", "tau"), [({}, 1), ({"longest_slice": 3}, 3)])
def test_no_slice_passes_the_longest_even_if_it_has_no_error(options, tau):
    (part,) = choose_slicing([Stage(1, 12.0)], [2], lambda _: 0, 0.1, math.inf, **options)
    assert part.tau == tau


@pytest.mark.parametrize("tolerance", [1e-2, 1e-4, 1e-7])
def test_the_chosen_slices_meet_the_tolerance_with_little_to_spare(tolerance):
    stages = [Stage(0.4, 6.0), Stage(0.2, 2.0)]
    search = SlicedSearch(marked_problem("path:6", [1]), stages, [2, 1], one_term=False)
    slicing = choose_slicing(stages, [2, 1], search.error, tolerance, math.inf)
    state = np.full(6, 6**-0.5)
    exact = [1 / 6]
    for gamma, time in [(0.4, 3), (0.4, 3), (0.2, 2)]:
        energy = -gamma * nx.to_numpy_array(nx.path_graph(6)) - np.diag(np.arange(6) == 1)
        state = expm(-1j * time * energy) @ state
        exact.append(abs(state[1]) ** 2)
    error = abs(np.array(list(search.readings(slicing))) - exact).max()
    assert tolerance / 2 < error <= tolerance


@pytest.mark.parametrize(
    ("graph", "marked", "one_term", "dense_classes", "size"),
    [
        ("complete:9", [0], False, 400, 2),
        ("hypercube:5", [0], False, 400, 6),
        ("cycle:12", [0], True, 400, 7),
        ("cycle:12", [0], True, 0, 7),
        ("hypercube:5", [0], True, 0, 32),
    ],
)
def test_one_term_is_applied_on_the_classes(
    monkeypatch, graph, marked, one_term, dense_classes, size
):
    monkeypatch.setattr(hamiltonian, "DENSE_CLASSES", dense_classes)
    problem = marked_problem(graph, marked)
    model = sliced_model(problem, one_term=one_term)
    matrix = problem.graph.arcs.matrix().toarray()
    uniform = np.full(len(matrix), len(matrix) ** -0.5)
    wanted = strang_curve([matrix], uniform, problem.graph.marked_mask(problem.marked), SLICING)
    assert len(model.start) == size
    assert success_curve(model, SLICING) == pytest.approx(wanted, abs=1e-12)


@pytest.mark.parametrize("graph", ["cycle:7", "complete:7"])
def test_one_term_from_one_vertex_is_applied_on_all_vertices(graph):
    start = qstride.plan(graph, walk="continuous", start=2).problem.start
    problem = replace(marked_problem(graph, [0]), start=start)
    matrix = problem.graph.arcs.matrix().toarray()
    wanted = strang_curve([matrix], np.identity(7)[2], np.arange(7) == 0, SLICING)
    found = success_curve(sliced_model(problem, one_term=True), SLICING)
    assert found == pytest.approx(wanted, abs=1e-12)


def test_a_walk_without_marks_keeps_every_vertex():
    model = sliced_model(Problem(as_graph("complete:7"), Marked()), one_term=False)
    assert model.start == pytest.approx([7**-0.5] * 7)


@pytest.mark.parametrize(("marked", "classes"), [("clique:0", 3), ("0/1", 7)])
def test_the_simplex_is_split_into_cliques_and_bridges_on_its_classes(marked, classes):
    problem = marked_problem("simplex:4", marked)
    matrix = problem.graph.arcs.matrix().toarray()
    cliques = np.kron(np.identity(5), 1 - np.identity(4))
    is_marked = problem.graph.marked_mask(problem.marked)
    wanted = strang_curve([cliques, matrix - cliques], np.full(20, 20**-0.5), is_marked, SLICING)
    model = sliced_model(problem, one_term=False)
    assert len(model.start) == classes
    assert success_curve(model, SLICING) == pytest.approx(wanted, abs=1e-12)
    # The uniform state only gains the phase of the degree.
    moved = model.propagate(0.3, model.start[:, None])[:, 0]
    assert moved == pytest.approx(np.exp(4 * 0.3j) * model.start)


@pytest.mark.parametrize(
    ("graph", "marked", "size"),
    [(f"complete:{2**50}", [0], 2**50), (f"simplex:{2**40}", "clique:0", 2**40)],
)
def test_a_huge_search_keeps_its_digits_through_very_many_slices(graph, marked, size):
    # At γ = 1/N on the complete graph, and at γ = 1 + 1/M on the simplex, the search is Grover's.
    gamma = 1 / size if graph.startswith("complete") else 1 + 1 / size
    slices = 10**24
    slicing = [Slices(gamma, math.pi / 2 * math.sqrt(size) / slices, slices, 1)]
    model = sliced_model(marked_problem(graph, marked), one_term=False)
    assert success_curve(model, slicing)[-1] == pytest.approx(1, abs=1e-5)


def test_the_degrees_of_a_bipartite_graph_are_a_term_of_the_laplacian():
    degrees, _ = vertex_terms(as_graph("bipartite:2x5"), laplacian=True)
    phases = degrees(0.3, np.ones((7, 1)))[:, 0]
    wanted = np.exp(-0.3j * np.array([5, 5, 2, 2, 2, 2, 2]))
    assert phases / phases[0] == pytest.approx(wanted / wanted[0])
