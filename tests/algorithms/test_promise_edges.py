"""The `promised` schedule at the edges of its options, and the note that recommends it."""

import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import qstride
from qstride import InputError, LimitError
from qstride.algorithms.schedules.amplification import for_any_share, for_known_share
from qstride.algorithms.schedules.promises import marked_share, parse_phase_bits, parse_success
from qstride.algorithms.schedules.tuning import tuning_notes
from qstride.plans.amplification import Rounds

TUNED = "the best schedule was tuned to one marked set, and another of that size may do worse"
TRY_QSP = f"{TUNED}; walk='qsp' has one schedule for them all"


def test_a_search_for_near_certainty_ends_exactly_on_the_marks():
    for marks in [*range(1, 60), *range(60, 200, 9)]:
        amplification, _ = for_known_share(Fraction(marks, 200), 1 - 1e-12)
        assert 0 < amplification.dilution <= 1
        share = marks / 200 * amplification.dilution
        start = np.sqrt([share, 1 - share])
        state = start.astype(complex)
        for times, phase, _ in amplification.rounds:
            assert times > 0
            for _ in range(times):
                state[0] *= -1
                state += (np.exp(1j * phase) - 1) * start * (start @ state)
        assert abs(state[1]) < 1e-7


@pytest.mark.parametrize(("degree", "listed"), [(2001, 1000), (2002, 0)])
def test_a_fixed_point_search_lists_up_to_a_thousand_rounds(degree, listed):
    # The ideal search may fail with the amplitude 0.05, which is 1/T_L(1/√(1 − least)).
    least = math.tanh(math.acosh(20) / (degree - 0.5)) ** 2
    amplification, _ = for_any_share(Fraction(least), 0.99, ideal_part=0.5)
    assert len(amplification.rounds) == listed
    assert amplification.round_count >= degree // 2


def test_the_highest_success_that_may_be_asked_for():
    assert parse_success(0.999999999999) == 0.999999999999
    with pytest.raises(InputError, match=r"at most 0\.999999999999, not 0\.9999999999991"):
        parse_success(0.9999999999991)


def test_a_phase_register_has_from_1_to_256_bits():
    assert [parse_phase_bits(bits) for bits in (1, 256)] == [1, 256]
    with pytest.raises(InputError, match="at least 1"):
        parse_phase_bits(0)
    with pytest.raises(LimitError, match="at most 256; lower it"):
        parse_phase_bits(257)


def test_phase_bits_alone_run_the_textbooks_rounds_and_promise_nothing():
    def promise(**options):
        return qstride.plan("cycle:40", walk="mnrs", **options).schedule.promise

    for options, rounds in [({}, 4), ({"queries": 2}, 2)]:
        given = promise(phase_bits=12, **options)
        assert (given.amplification.rounds, given.success) == ((Rounds(rounds),), None)
    for options in ({"success": 0.9999}, {"any_count": True}):
        given, own = promise(phase_bits=20, **options), promise(**options)
        assert (given.amplification, given.success) == (own.amplification, own.success)


def test_any_count_with_queries_is_refused():
    with pytest.raises(InputError, match="any_count=True needs all its rounds; drop queries"):
        qstride.plan("cycle:5", walk="qsp", any_count=True, queries=2)


def test_a_gap_that_rounding_hides_is_found_without_the_weights():
    graph = nx.Graph([(0, 1), (1, 2, {"weight": 1e-20}), (2, 3)])
    with pytest.raises(LimitError, match="hides its spectral gap; give unweighted=True, or"):
        qstride.plan(graph, walk="qsp")
    assert qstride.plan(graph, walk="qsp", unweighted=True).schedule.promise.success == 0.95


def test_rounding_never_lifts_the_share_of_all_vertices_above_one():
    rng = np.random.default_rng(0)
    for _ in range(8):
        graph = nx.Graph((v, v + 1, {"weight": rng.random()}) for v in range(5))
        problem = qstride.plan(graph, marked=range(6), steps=1, queries=1).problem
        assert 1 - 1e-15 < marked_share(problem) <= 1


@pytest.mark.parametrize(
    ("graph", "options", "notes"),
    [
        ("path:5", {}, [TRY_QSP]),
        ("path:5", {"steps": 1, "queries": 1}, []),
        ("cycle:5", {}, []),
        # A coin that tells arcs apart keeps a symmetry only if the arcs have directions.
        ("cycle:5", {"coin": "fourier"}, []),
        ("complete:4", {"coin": "fourier"}, [TRY_QSP]),
        ("cycle:5", {"coin": {1: np.array([[1, 1], [1, -1]]) / math.sqrt(2)}}, [TRY_QSP]),
        # `qsp` would refuse these graphs.
        (nx.Graph([(0, 1), (1, 2), (3, 4)]), {}, [TUNED]),
        (nx.Graph([(0, 1, {"weight": -1}), (1, 2)]), {"walk": "continuous", "gamma": 1}, [TUNED]),
    ],
)
def test_a_tuned_schedule_recommends_qsp_where_that_runs(graph, options, notes):
    given = {} if "walk" in options else {"steps": 1}
    assert tuning_notes(qstride.plan(graph, marked=0, **given | options)) == notes
