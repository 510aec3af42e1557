"""Which strides `best` tries, how much it spends on them, and what it says of its choice."""

import math
from itertools import count

import networkx as nx
import numpy as np
import pytest

import qstride
from qstride.algorithms.schedules import strides
from qstride.algorithms.schedules.peaks import Peak
from qstride.exact import limits
from qstride.exact.coined.models import model_for
from qstride.exact.coined.stepped_search import SteppedWalk

NO_PEAK = "no peak rises above the success of measuring the start at once"
STEP_COST = 1000 + limits.STEP_OVERHEAD
"""The amplitude updates of one step of a `GivenCurves`."""


class GivenCurves(SteppedWalk):
    """A model of 1,000 amplitudes with the success `at(k, t)`, which records how far it was run."""

    size = 1000

    def __init__(self, at):
        self.at = at
        self.reached = {}

    def probabilities(self, steps):
        for queries in count():
            self.reached[steps] = queries
            yield self.at(steps, queries)


def finder_for(graph, model=None, half_turn=None, **options):
    problem = qstride.plan(graph, queries=1, **{"steps": 1} | options).problem
    finder = strides.StrideFinder(problem, model or model_for(problem))
    if half_turn:
        finder._half_turn = half_turn
    return finder


def with_peaks(peaks):
    """A search that starts at 0.01, and is otherwise 0 but for `peaks`, a success by (k, t)."""
    return finder_for("complete:100", GivenCurves(lambda k, t: peaks.get((k, t), 0 if t else 0.01)))


@pytest.mark.parametrize(
    ("peaks", "counts", "notes"),
    [
        ({(1, 1): 0.01}, (1, 1), [NO_PEAK]),
        ({(1, 1): 0.010_000_001}, (1, 1), [NO_PEAK]),
        ({(1, 1): 0.0101}, (1, 1), ["several steps a query gain nothing here, so k = 1"]),
        (
            {(1, 4): 0.2, (3, 4): 0.5},
            (3, 4),
            ["k = 3 needs 2.5 times fewer queries per success than k = 1"],
        ),
        # The ripple at t = 3 is no peak, but it is cheaper than the stride that was chosen.
        ({(1, 3): 0.5, (1, 6): 0.51, (3, 2): 0.35}, (3, 2), []),
    ],
)
def test_the_note_says_what_the_stride_gained(peaks, counts, notes):
    with np.errstate(divide="raise"):
        schedule = with_peaks(peaks).best(None, None)
    assert list(schedule.notes) == notes
    assert schedule.counts == counts


def test_a_higher_point_with_more_queries_does_not_displace_a_cheaper_peak():
    peaks = {(1, 2): 0.4, (1, 9): 0.9, (2, 12): 0.95}
    assert with_peaks(peaks).best(None, None).counts == (1, 2)


def test_no_query_is_made_where_the_first_clearly_lowers_the_success():
    finder = finder_for("complete:4", marked=[0, 1, 2])
    finder.model.sample = lambda steps, every, points: np.array([0.75] + [0.5] * points)
    assert finder.best(1, None).counts == (1, 0)


def test_a_start_on_the_vertices_has_their_share_as_its_first_success():
    """Szegedy's walk starts uniformly over the vertices, whatever their degrees."""
    finder = finder_for(nx.star_graph(9), marked=[0, 1, 2], walk="szegedy", steps=None)
    assert finder._initial == pytest.approx(0.3)


@pytest.mark.parametrize("m", [2, 3, 4, 9, 31])
def test_the_papers_own_stride_is_held_to_the_papers_success_and_queries(m):
    def schedule(**options):
        return qstride.plan(f"simplex:{m}", **options).schedule.counts

    k, t = schedule()
    model = finder_for(f"simplex:{m}").model
    curve = model.curve(k, t)
    assert schedule(schedule="best", steps=k) == (k, 1 + curve[1:].argmax())
    assert schedule(schedule="best")[1] >= 1


def test_only_the_papers_own_stride_must_match_the_paper():
    finder = finder_for("simplex:100")
    assert finder.best(8, paper=(22, 8)) == finder.best(8, paper=None)


def test_of_equally_cheap_strides_near_the_papers_the_shortest_wins():
    finder = finder_for("simplex:100")
    finder.model.success = lambda steps, queries: 0.25
    finder.model.curve = lambda steps, queries, first: np.array(
        [0.5, 0, 0] if steps > 10 else [0, 0.75, 0]
    )
    assert finder._beating_paper((22, 8), None) == (6, Peak(2, 0.75))


def test_the_strides_near_a_short_one_of_the_papers_begin_at_one():
    assert finder_for("simplex:4")._strides_near_paper() == range(1, 9)


@pytest.mark.parametrize("limit", [8, 20, 96, 97])
def test_up_to_a_limit_of_97_every_stride_is_tried_and_shown(limit):
    finder = finder_for("complete:5", half_turn=limit / 2)
    assert sorted(finder._strides) == finder.scan_rows(1) == list(range(1, limit + 1))


@pytest.mark.parametrize("limit", [98, 1000, 10**6])
def test_past_that_limit_64_strides_are_tried_and_those_next_to_half_a_turn(limit):
    finder = finder_for("complete:5", half_turn=limit / 2)
    progression = {round(limit ** (place / 63)) for place in range(64)}
    assert set(finder._strides) == progression | {2, *(limit // 2 + np.array([-1, 0, 1]))}
    rows = finder.scan_rows(1)
    assert all(k % 2 == 0 for k in rows[1:])
    assert (rows[:2], rows[-1]) == ([1, 2], limit)


def test_a_scans_rows_are_evenly_spaced():
    rows = finder_for("complete:5", half_turn=480.5).scan_rows(1)
    assert rows == [1, *range(2, 963, 10)]


@pytest.mark.parametrize(
    ("steps_paid_for", "tried"),
    [
        (0, [1, 2]),
        (6, [1, 2, 3]),
        (12, [1, 2, 9]),
        (22, [1, 2, 9, 10]),
        (35, [1, 2, 9, 10, 11]),
        (45, [1, 2, 9, 10, 11, 3, 4, 5]),
    ],
)
@pytest.mark.parametrize("queries", [0, 1, 4])
def test_a_large_model_tries_the_likeliest_strides_that_it_can_pay_for(
    monkeypatch, queries, steps_paid_for, tried
):
    monkeypatch.setattr(strides, "_SCAN_BUDGET", steps_paid_for * max(1, queries) * STEP_COST)
    model = GivenCurves(lambda k, t: k / 100)
    finder = finder_for("complete:100", model, half_turn=10)
    assert finder._affordable(max(1, queries)) == tried
    assert finder.best_for(queries) == max(tried)
    assert model.reached == dict.fromkeys(tried, queries)


@pytest.mark.parametrize(
    ("steps_paid_for", "reached"), [(149, 25), (150, 50), (299, 50), (300, 100)]
)
def test_a_curve_is_doubled_for_its_gain_while_the_budget_pays(
    monkeypatch, steps_paid_for, reached
):
    """Up to t = 100 a later point might still be cheaper than the start."""
    monkeypatch.setattr(strides, "_SCAN_BUDGET", steps_paid_for * STEP_COST)
    model = GivenCurves(lambda k, t: 0.01)
    assert finder_for("complete:100", model)._least_cost(3, Peak(1, 0.01)) == pytest.approx(100)
    assert model.reached == {3: reached}


def test_a_large_model_goes_on_from_the_last_horizon_and_takes_no_step_twice():
    model = GivenCurves(lambda k, t: t / 100)
    sample = strides._sampler(model, 2)
    for horizon, reached in [(3, 3), (5.5, 6), (6, 6), (2, 6)]:
        points, curve = sample(horizon)
        assert points.tolist() == list(range(reached + 1))
        assert curve == pytest.approx(points / 100)


def test_a_curve_that_is_too_long_to_step_through_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_WORK", 30 * STEP_COST)
    sample = strides._sampler(GivenCurves(lambda k, t: 0.5), 3)
    sample(10)
    with pytest.raises(qstride.LimitError, match=r"33 steps .* give both steps=\.\.\. and queries"):
        sample(11)


@pytest.mark.parametrize(("horizon", "every"), [(4096, 1), (4097, 2), (10**6, 245)])
def test_a_small_models_long_curve_is_thinned_to_4096_intervals(horizon, every):
    model = finder_for("hypercube:4").model
    points, curve = strides._sampler(model, 2)(horizon)
    assert points.tolist() == list(range(0, every * math.ceil(horizon / every) + 1, every))
    assert curve[-1] == pytest.approx(model.success(2, int(points[-1])), abs=1e-6)
