"""What `qsp` and `mnrs` note and refuse, their two exact models, and their reflections' sizes."""

import networkx as nx
import numpy as np
import pytest
from numpy.polynomial import Chebyshev

import qstride
from qstride import LimitError
from qstride.algorithms import amplified_search, mnrs
from qstride.algorithms.catalogue import WALKS
from qstride.algorithms.qsp import windows_for
from qstride.algorithms.schedules.spectral_gaps import Gaps, VertexSpectra, gaps_of
from qstride.exact.amplified.rounds import RoundResult, SteppedRounds, work
from qstride.graphs import as_graph
from qstride.progress import silent

QSP = WALKS["qsp"]
MNRS = WALKS["mnrs"]


def reference_of(search, whole=False):
    return WALKS[search.walk].reference(search, whole=whole, progress=silent)


@pytest.mark.parametrize(("marked", "is_noted"), [([0, 1], False), ([0, 1, 2], True)])
def test_the_oracle_is_said_to_be_controlled_if_over_a_quarter_is_marked(marked, is_noted):
    notes = QSP.caveats(qstride.plan("complete:8", walk="qsp", marked=marked))
    note = "over a quarter of the start is marked, so the oracle's call is controlled"
    assert notes == [note] * is_noted


def test_a_promise_lapses_with_more_marks_unless_it_is_for_any_count():
    two = qstride.plan("complete:16", marked=[1, 2], steps=1, queries=1).marked
    lapsed = QSP.with_marks(qstride.plan("complete:16", walk="qsp"), two)
    (note,) = QSP.caveats(lapsed)
    assert note.endswith("so no success is promised; give any_count=True")
    kept = QSP.with_marks(qstride.plan("complete:16", walk="qsp", any_count=True), two)
    assert QSP.caveats(kept) == []
    assert QSP.success(kept) >= 0.95


@pytest.mark.parametrize("options", [{"any_count": True}, {"queries": 2}])
def test_a_schedule_that_assumes_no_marks_gets_no_note_on_an_oracle(options):
    search = qstride.plan("complete:16", walk="qsp", **options)
    assert QSP.oracle_notes(search, search) == []


def test_the_note_on_an_oracle_names_a_grids_vertex_by_its_coordinates():
    search = qstride.plan("grid:3x4", walk="qsp", marked=6, stationary="degree")
    (note,) = QSP.oracle_notes(search, search)
    assert note.endswith("assumed the weight of 1/2")


@pytest.mark.parametrize(("most_rounds", "has_curve"), [(5, True), (4, False)])
def test_a_long_search_has_the_curve_of_single_steps(monkeypatch, most_rounds, has_curve):
    search = qstride.plan("cycle:12", walk="qsp", queries=5)
    stepped = reference_of(search)
    monkeypatch.setattr(amplified_search, "_MOST_SINGLE_STEPS", 0)
    monkeypatch.setattr(amplified_search, "MAX_CURVE", most_rounds)
    long = reference_of(search)
    assert long.success == pytest.approx(stepped.success)
    assert long.curve == (pytest.approx(stepped.curve) if has_curve else None)


def test_a_long_search_keeps_its_promise_with_a_controlled_oracle(monkeypatch):
    # Without the control, a round of Grover's would leave the success at a half.
    search = qstride.plan("complete:8", walk="qsp", marked=[0, 1, 2, 3])
    monkeypatch.setattr(amplified_search, "_MOST_SINGLE_STEPS", 0)
    assert reference_of(search).success >= 0.95
    assert QSP.outline(search, 10)[1][-1] >= 0.95


def test_the_last_distribution_is_the_ending():
    search = qstride.plan("cycle:6", walk="qsp", queries=2)
    quotient = search.problem.quotient
    reference = reference_of(search)
    distributions = QSP.distributions(search, quotient)
    assert distributions @ quotient.marked == pytest.approx(reference.curve)
    assert reference.ending == pytest.approx(distributions[-1])
    assert reference_of(search, whole=True).ending is None


@pytest.mark.parametrize(("steps", "is_known"), [(20_000, True), (20_002, False)])
def test_only_a_search_of_few_enough_steps_has_distributions(monkeypatch, steps, is_known):
    monkeypatch.setattr(SteppedRounds, "results", lambda *_: [RoundResult(1.0, np.ones(1))])
    search = qstride.plan("complete:8", walk="mnrs", phase_bits=1, queries=steps // 2)
    assert (MNRS.distributions(search, search.problem.quotient) is not None) == is_known


def test_the_work_of_the_exact_model_may_reach_its_limit_but_not_pass_it(monkeypatch):
    search = qstride.plan("complete:8", walk="qsp", queries=2)
    updates = work(search.problem.quotient, search.schedule.promise.reflector, 2)
    monkeypatch.setattr(amplified_search, "MAX_WORK", updates)
    assert len(reference_of(search).curve) == 3
    monkeypatch.setattr(amplified_search, "MAX_WORK", updates - 1)
    with pytest.raises(LimitError, match="choose a smaller graph, or lower queries"):
        reference_of(search)


def test_the_phase_register_takes_five_complex_numbers_for_each_value_and_marked_arc(monkeypatch):
    search = qstride.plan("complete:4", walk="mnrs", phase_bits=5, queries=1)
    needed = 5 * np.zeros((32, 3), complex).nbytes
    monkeypatch.setattr("qstride.machine.available_memory", lambda: needed)
    assert reference_of(search, whole=True).success > 0.99
    monkeypatch.setattr("qstride.machine.available_memory", lambda: needed - 1)
    with pytest.raises(LimitError, match="the phase register's model needs"):
        reference_of(search, whole=True)


def mistaken_amplitude(adjacency, bits):
    """How much of vertex 0's state, beside the start, phase estimation takes for the start."""
    values, vectors = np.linalg.eigh(adjacency / adjacency[0].sum())
    angles = np.arccos(values[:-1].clip(-1, 1))
    estimate_zero = np.exp(1j * np.outer(angles, range(2**bits))).mean(axis=1)
    return np.linalg.norm(vectors[0, :-1] * estimate_zero) / np.linalg.norm(vectors[0, :-1])


@pytest.mark.parametrize("ripple", [1.5, 0.8, 0.45, 0.2])
@pytest.mark.parametrize("network", [nx.complete_graph(6), nx.cycle_graph(8)], ids=["K6", "C8"])
def test_a_phase_register_has_the_fewest_bits_that_suffice_and_at_least_one(network, ripple):
    graph = as_graph(network)
    adjacency = nx.to_numpy_array(network)
    fewest = next(bits for bits in range(1, 9) if mistaken_amplitude(adjacency, bits) <= ripple)
    assert mnrs.register_for(graph, gaps_of(graph), 1, ripple).bits == fewest


@pytest.mark.parametrize("ripple", [0.6, 1.5])
def test_one_bit_tells_the_two_eigenvalues_of_an_edge_apart(ripple):
    graph = as_graph("complete:2")
    assert mnrs.register_for(graph, gaps_of(graph), None, ripple).bits == 1


def test_an_eigenvalue_that_rounding_put_below_minus_one_costs_no_bits(monkeypatch):
    spectra = VertexSpectra(np.array([2 + 1e-14]), np.array([[0.5]]))
    monkeypatch.setattr(mnrs, "vertex_spectra", lambda graph: spectra)
    assert mnrs.register_for(as_graph("complete:2"), Gaps(2, 0), 1, 0.01).bits == 1


def value_of(window, x):
    polynomial = Chebyshev.basis(window.degree)
    return polynomial(x * np.cosh(window.rate)) / polynomial(np.cosh(window.rate))


@pytest.mark.parametrize("top", [0.05, 0.3, 0.9])
@pytest.mark.parametrize("bottom", [1e-4, 0.02, 0.5])
def test_qsps_polynomials_leave_at_most_the_ripple_of_any_other_eigenvalue(top, bottom):
    windows = windows_for(Gaps(top, bottom), 0.01)
    eigenvalues = np.linspace(bottom - 1, 1 - top, 2000)
    left = value_of(windows.main, eigenvalues)
    if windows.sign:
        left *= value_of(windows.sign, np.sqrt((1 + eigenvalues) / 2))
    assert abs(left).max() <= 0.01


def test_without_positive_eigenvalues_the_sign_polynomial_only_covers_the_negative_ones():
    sign = windows_for(Gaps(1.5, 1e-4), 0.01).sign
    # The eigenvalue 0 has cos(θ/2) = √½.
    assert 1 / np.cosh(sign.rate) == pytest.approx(0.5**0.5)
    assert value_of(sign, 0.5**0.5) <= 0.01


def test_qsp_takes_one_polynomial_while_that_costs_less_than_three_steps_a_controlled_one():
    choices = [windows_for(Gaps(0.5, gap), 0.01) for gap in np.geomspace(0.5, 1e-3, 300)]
    both = choices[-1]
    longest = max(choice.main.degree for choice in choices if choice.sign is None)
    assert (both.main.degree, both.sign.degree, longest) == (5, 5, 19)
