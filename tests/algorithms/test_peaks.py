"""The cheapest peak of a success curve, and how far the curve is computed to find it."""

import math

import numpy as np
import pytest

from qstride.algorithms.schedules.landscape import query_columns
from qstride.algorithms.schedules.peaks import Peak, cheapest_peak


class Curve:
    """A success curve that is 0.001 but at the given points. It records the horizons asked for."""

    def __init__(self, points):
        self.values = np.full(1000, 0.001)
        self.values[list(points)] = list(points.values())
        self.horizons = []

    def __call__(self, horizon):
        self.horizons.append(horizon)
        count = math.ceil(horizon) + 1
        return np.arange(count), self.values[:count]

    def cheapest(self, to_beat=math.inf):
        return cheapest_peak(self, self.values[0], to_beat)


@pytest.mark.parametrize("start", [0.01, 0.0095])
def test_the_horizon_doubles_exactly_if_the_highest_points_reach_is_not_in_sight(start):
    for top in range(12, 20):
        curve = Curve({0: start, top: 0.5})
        assert curve.cheapest() == Peak(top, 0.5)
        first = curve.horizons[0]
        is_in_sight = int(1.5 * top) + 2 <= math.ceil(first)
        assert curve.horizons == ([first] if is_in_sight else [first, 2 * first])


def test_a_peak_that_only_recurs_needs_no_longer_horizon():
    curve = Curve({0: 0.01, 4: 0.5, 14: 0.5, 24: 0.5})
    assert (curve.cheapest(), len(curve.horizons)) == (Peak(4, 0.5), 1)


def test_a_cost_to_beat_never_hides_a_cheaper_peak_or_makes_one_of_a_ripple():
    rng = np.random.default_rng(0)
    for _ in range(300):
        points = {0: 0.01} | {int(at): rng.uniform(0.7, 1) for at in rng.integers(1, 12, size=3)}
        to_beat = rng.uniform(2, 12)
        unbounded, bounded = Curve(points).cheapest(), Curve(points).cheapest(to_beat)
        assert bounded == unbounded or min(bounded.cost, unbounded.cost) >= to_beat


def test_a_curve_that_is_cut_off_while_it_rises_peaks_at_its_end():
    curve = Curve({t: 0.5 + t / 1000 for t in range(400)})
    peak = curve.cheapest()
    # No point past t = 3 costs less than twice what measuring the start does.
    assert 3 < peak.at == math.ceil(curve.horizons[-1]) < 20


def test_a_curve_is_not_followed_where_it_cannot_beat_a_known_cost():
    curve = Curve({t: 0.01 + t / 1000 for t in range(400)})
    curve.cheapest(to_beat=4)
    (horizon,) = curve.horizons
    assert horizon < 10


@pytest.mark.parametrize("later", [{4: 0.25}, {4: 0.25 + 1e-13}, {2: 0.2}])
def test_a_curve_that_at_best_returns_to_its_start_has_no_peak(later):
    assert Curve({0: 0.25} | later).cheapest() == Peak(1, 0.001)


def test_a_scan_has_the_finest_columns_that_make_at_most_256_intervals():
    for queries in range(3, 1100):
        last = 2 * queries + 2
        finest = next(step for step in range(1, last) if last / step <= 256)
        assert query_columns(queries) == range(0, last + 1, finest)
