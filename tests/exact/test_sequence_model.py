"""The exact model of a sequence: its readings, its precision, its limits and its operators."""

import networkx as nx
import numpy as np
import pytest
from scipy.linalg import expm

import qstride
from qstride.exact.limits import STEP_OVERHEAD
from qstride.exact.rounding import amplification, energy_bound
from qstride.exact.sequences.model import SequenceModel
from qstride.exact.sequences.spaces import VertexSpace, space_of
from qstride.graphs import as_graph, as_marked
from qstride.plans.dynamics import as_dynamics
from qstride.plans.problem import Problem
from qstride.plans.sequences.parsing import as_sequence, on_graph
from qstride.sequences import phase


def whole_space(graph, *, on_arcs=True, gamma=None, coin=None):
    graph = as_graph(graph)
    problem = Problem(graph, as_marked(graph, [0]), as_dynamics(graph, coin, None, None))
    return space_of(problem, problem.classes(whole=True), gamma, on_arcs=on_arcs)


def word(sequence):
    ((only, _),) = on_graph(as_sequence(sequence), as_graph("cycle:3")).words()
    return only


@pytest.mark.parametrize(
    ("every", "readings"), [(1, [0, 1, 2, 3, 4, 5]), (2, [0, 2, 4, 5]), (5, [0, 5]), (7, [0, 5])]
)
def test_a_power_is_read_at_every_so_many_rounds_and_at_its_end(every, readings):
    # On the vertices this is Grover's search, which turns by 2θ a round.
    model = SequenceModel(whole_space("cycle:50", on_arcs=False))
    states = list(model.states(as_sequence("(query reflect)^5"), every))
    assert [reading for reading, _ in states] == readings
    wanted = np.sin((2 * np.array(readings) + 1) * np.arcsin(50**-0.5)) ** 2
    assert [model.space.success(state) for _, state in states] == pytest.approx(wanted)


def test_an_action_that_will_be_used_often_is_right_to_the_last_digit():
    # Grover's walk on a complete bipartite graph has period 4.
    act = SequenceModel(whole_space("bipartite:2x3")).action(as_sequence("step^40000"), 10**6)
    assert act(np.identity(12)) == pytest.approx(np.identity(12), abs=1e-15)


def test_a_walk_for_a_huge_time_keeps_its_phases():
    # The hexagon's energies are whole numbers, so these angles are exact in floats.
    energies, vectors = np.linalg.eigh(nx.to_numpy_array(nx.cycle_graph(6)))
    wanted = vectors * np.exp(1e15j * energies.round()) @ vectors.T
    assert qstride.operators("cycle:6").of("walk(1e15)") @ np.identity(6) == pytest.approx(wanted)


@pytest.mark.parametrize(
    ("text", "coin", "is_known"),
    [
        ("step", None, True),
        ("step", "fourier", False),
        ("coin", "fourier", False),
        ("coin(fourier)", None, False),
        ("coin(0.5)", "fourier", True),
        ("coin(pi/3)", None, False),
        ("shift", "fourier", True),
        ("query", "fourier", True),
        ("query(pi/3)", None, False),
        ("reflect(0.5)", None, True),
        ("reflect(pi/3)", None, False),
    ],
)
def test_a_word_is_known_precisely_unless_it_holds_a_rounded_number(text, coin, is_known):
    assert whole_space("cycle:3", coin=coin).precise_words.knows(word(text)) == is_known


@pytest.mark.parametrize(("vertices", "is_known"), [(24, True), (25, False)])
def test_a_timed_walk_is_known_precisely_on_up_to_24_vertices(vertices, is_known):
    space = whole_space(f"path:{vertices}", on_arcs=False)
    assert space.precise_words.knows(word("walk(1)")) == is_known


@pytest.mark.parametrize(
    ("sequence", "errors"),
    [
        ("step", 1),
        ("query", 1),
        ("query(0.25)", 1),
        ("query(-30)", 30),
        ("walk(0.01)", 1),
        ("walk(-5)", 20),
        (phase([0.1, 0.2, 0]), 1),
        (phase([3, -70, 0]), 70),
    ],
    ids=str,
)
def test_a_word_counts_as_one_rounding_error_or_as_its_largest_angle(sequence, errors):
    assert amplification(word(sequence), energy=4) == errors


def test_the_energy_bound_is_reached_by_the_laplacian_of_an_even_cycle():
    graph = nx.cycle_graph(6)
    nx.set_edge_attributes(graph, 1.5, "weight")
    quotient = qstride.plan(graph, steps=1, queries=1).problem.quotient
    assert energy_bound(quotient) == pytest.approx(nx.laplacian_spectrum(graph).max())


def test_the_rounding_error_is_a_floats_spacing_for_each_radian():
    # The cycle's energies are bounded by 4γ, and it is too long for more digits than a float's.
    model = SequenceModel(whole_space("cycle:30", on_arcs=False, gamma=0.5))
    error = model.rounding_error(as_sequence("walk(1000)^7"))
    assert error / np.spacing(1.0) == pytest.approx(7 * 2 * 1000)


def test_a_sequence_of_any_length_is_taken_in_up_to_130_dimensions():
    sequence = as_sequence("(query reflect)^1000000000000")
    SequenceModel(whole_space("cycle:130", on_arcs=False)).require_affordable(sequence)
    with pytest.raises(qstride.LimitError, match=r"2e\+12 steps over 131 .* shorten sequence"):
        SequenceModel(whole_space("cycle:131", on_arcs=False)).require_affordable(sequence)


@pytest.mark.parametrize(
    ("graph", "on_arcs", "text", "passes"),
    [
        ("cycle:100", True, "(query step^2)^5", 15),
        ("cycle:200", False, "(query walk(-6))^5", 10),
        # A series takes ‖A‖·γ·t = 6 products, and each has two entries for every vertex.
        ("cycle:500", False, "(query walk(-6))^5", 5 * (1 + 1 + 6 * 2)),
    ],
)
def test_the_work_of_a_sequence_is_its_passes_over_the_state(
    monkeypatch, graph, on_arcs, text, passes
):
    model = SequenceModel(whole_space(graph, on_arcs=on_arcs, gamma=0.5))
    work = passes * (model.space.size + STEP_OVERHEAD)
    monkeypatch.setattr("qstride.exact.limits.MAX_WORK", work)
    model.require_affordable(as_sequence(text))
    monkeypatch.setattr("qstride.exact.limits.MAX_WORK", work - 1)
    with pytest.raises(qstride.LimitError, match=f"take {passes} steps"):
        model.require_affordable(as_sequence(text))


def test_a_slice_of_a_product_formula_is_one_pass_whatever_its_angle():
    space = VertexSpace(np.ones(1), np.zeros(1, dtype=bool), 1.0, lambda _, columns: columns)
    assert space.passes(word("walk(50)")) == 1


def test_a_coins_matrix_needs_64_bytes_an_entry(monkeypatch):
    space = whole_space("cycle:3", coin="fourier")
    monkeypatch.setattr("qstride.machine.available_memory", lambda: 767)
    with pytest.raises(qstride.LimitError, match="the fourier coin's matrix needs 768 bytes"):
        space.apply(word("coin"), space.start[:, None])


def test_the_jumping_rate_is_one_unless_it_is_given():
    wanted = expm(2j * nx.to_numpy_array(nx.path_graph(4)))
    space = whole_space("path:4", on_arcs=False)
    assert space.apply(word("walk(2)"), np.identity(4)) == pytest.approx(wanted)
    for source in ("path:4", qstride.plan("path:4", steps=1, queries=1)):
        assert qstride.operators(source).of("walk(2)") @ np.identity(4) == pytest.approx(wanted)


def test_the_named_operators_all_act_on_the_arcs():
    exact = qstride.operators("complete:4")
    operators = (exact.step, exact.coin, exact.shift, exact.query, exact.reflect)
    assert {operator.shape for operator in operators} == {(12, 12)}


def test_an_operator_takes_any_number_of_columns_and_names_a_wrong_number_of_rows():
    step = qstride.operators("complete:4").step
    assert step @ np.ones((12, 2)) == pytest.approx(np.ones((12, 2)))
    with pytest.raises(qstride.InputError, match="step acts on 12 amplitudes, not 4;"):
        step @ np.ones((4, 12))


def test_a_negative_weight_is_refused_only_on_the_arcs():
    graph = nx.Graph([(0, 1, {"weight": -2}), (1, 2)])
    exact = qstride.operators(graph)
    wanted = expm(1j * nx.to_numpy_array(graph))
    assert exact.of("walk(1)") @ np.identity(3) == pytest.approx(wanted)
    with pytest.raises(qstride.InputError, match="negative"):
        exact.of("step")


def test_operators_warn_of_marks_that_could_be_coordinates():
    with pytest.warns(UserWarning, match="the marks are the vertices 1 and 2"):
        qstride.operators("grid:3x4", marked="1,2")
