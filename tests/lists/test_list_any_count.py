"""The schedule for a list with any number of solutions: its method, its filter and its limit."""

import math
from itertools import combinations

import numpy as np
import pytest

from qstride import LimitError
from qstride.algorithms.element_distinctness import schedules
from qstride.algorithms.element_distinctness.planning import plan_list
from qstride.algorithms.element_distinctness.schedules import for_any_count
from qstride.options import Options


def second_singular_value(size, r):
    """Of the overlaps between the uniform states of the outer and of the inner diffusion."""
    smaller, larger = ([*map(set, combinations(range(size), held))] for held in (r, r + 1))
    values = np.linalg.svd([[float(s < t) for t in larger] for s in smaller], compute_uv=False)
    return values[1] / values[0]


@pytest.mark.parametrize(("size", "r"), [(7, 2), (8, 4)])
def test_the_filter_has_yoder_low_and_chuangs_angles_for_the_walks_gap(size, r):
    schedule = for_any_count(size, 2, 0.9, r)
    gamma = second_singular_value(size, r)
    turns = np.pi * np.arange(1, schedule.steps) / schedule.steps
    alphas = 2 * np.arctan2(1, np.tan(turns) * math.sqrt(1 - gamma**2))
    assert np.exp(1j * np.array(schedule.filter_angles)) == pytest.approx(np.exp(-1j * alphas))


@pytest.mark.parametrize(("success", "entries"), [(0.05, 2), (0.2, 2), (0.21, 3), (0.9, 9)])
def test_a_short_list_is_read_as_far_as_the_success_needs(success, entries):
    """The walk ends with r + 1 entries, so it reads at least two."""
    schedule = for_any_count(10, 1, success, None)
    assert (schedule.queries, schedule.subset_size, schedule.fixed_point) == (
        entries,
        entries - 1,
        (),
    )


@pytest.mark.parametrize(("r", "is_amplified"), [(17, True), (18, False), (19, False)])
def test_a_given_subset_is_amplified_unless_one_more_entry_is_enough(r, is_amplified):
    """Of 20 values, 19 hold a given pair with the probability 0.9."""
    schedule = for_any_count(20, 2, 0.9, r)
    assert (schedule.subset_size, bool(schedule.fixed_point)) == (r, is_amplified)
    assert is_amplified or schedule.queries == r + 1


def test_reading_the_list_wins_a_tie():
    tied, cheaper = (for_any_count(size, 1, 0.5, None) for size in (44, 45))
    assert (tied.queries, bool(tied.fixed_point)) == (22, False)
    assert (cheaper.queries, bool(cheaper.fixed_point)) == (22, True)


def test_the_note_gives_the_price_in_queries():
    assert plan_list("distinctness:20", Options(any_count=True)).notes == (
        "any_count=True keeps its promise by reading enough of the list, in 19 queries; "
        "a schedule for exactly one solution takes 16",
    )


def test_over_a_million_rounds_are_refused():
    with pytest.raises(LimitError, match=r"r = 2, .* over 1,000,000 rounds .* drop subset_size"):
        for_any_count(10**9, 2, 0.9, 2)


def test_the_limit_on_angles_is_the_last_number_that_is_allowed(monkeypatch):
    schedule = for_any_count(20, 2, 0.9, 2)
    most = max(schedule.steps, schedule.rounds)
    monkeypatch.setattr(schedules, "_MOST_ANGLES", most)
    assert for_any_count(20, 2, 0.9, 2) == schedule
    monkeypatch.setattr(schedules, "_MOST_ANGLES", most - 1)
    with pytest.raises(LimitError):
        for_any_count(20, 2, 0.9, 2)
