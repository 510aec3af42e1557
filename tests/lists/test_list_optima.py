"""The schedule for a list with one solution, against a table of every r, k and t."""

import numpy as np
import pytest
from list_support import counts

from qstride import InputError, SubsetSum
from qstride.algorithms.element_distinctness import schedules
from qstride.algorithms.element_distinctness.planning import plan_list
from qstride.algorithms.element_distinctness.schedules import for_one_solution, whole_numbers
from qstride.exact.lists.one_solution import OneSolution, success_curve, success_of
from qstride.options import Options
from qstride.plans.lists.schedule import ListSchedule

FREE = (None, None, None)


@pytest.fixture(autouse=True)
def no_division_by_zero():
    """A grid must hold no point at which the formulas are undefined."""
    with np.errstate(divide="raise", invalid="raise"):
        yield


def every_schedule(size, arity, most_steps, fixed=FREE):
    """The schedules with k·t ≤ `most_steps`, as the columns queries, r, k, t and success."""
    fixed_size, fixed_steps, fixed_rounds = fixed
    r = np.array([fixed_size]) if fixed_size else np.arange(max(1, arity - 1), min(size, 300))
    model = OneSolution(size, arity, r.astype(float))
    rows = []
    for k in [fixed_steps] if fixed_steps else range(1, most_steps + 1):
        one_round = model.round(np.linalg.matrix_power(model.step, k))
        state = model.start[..., None]
        for t in range(1, most_steps // k + 1):
            state = one_round @ state
            if fixed_rounds in (None, t):
                success = success_of(state[..., 0])
                rows.append(np.broadcast_arrays(r + 2 * k * t - 1, r, k, t, success))
    return np.hstack(rows)


@pytest.mark.parametrize(
    ("size", "arity", "success", "fixed"),
    [
        (2, 2, 0.9, FREE),
        (3, 2, 0.99, FREE),
        (5, 3, 0.05, FREE),
        (7, 2, 0.999, (None, 1, 1)),
        (256, 2, 0.99, FREE),
        (3000, 1, 0.9, FREE),
        (4096, 2, 0.5, FREE),
        (500, 3, 0.9, FREE),
        (140, 2, 0.999, (None, 1, 1)),
        # These take hundreds of rounds, which are found in leaps.
        (2000, 2, 0.8, (2, 1, None)),
        (2000, 2, 0.3, (3, None, None)),
        (2000, 3, 0.7, (20, 1, None)),
        (150, 4, 0.5, (14, 1, None)),
        # These take long strides.
        (10**4, 2, 0.9, (3000, None, 2)),
        (10**5, 2, 0.6, (20_000, None, 2)),
    ],
)
def test_the_schedule_has_the_fewest_queries_and_then_the_smallest_subset(
    size, arity, success, fixed
):
    chosen = for_one_solution(size, arity, success, fixed)
    most_steps = (chosen.queries + 1 - (fixed[0] or 0)) // 2
    queries, r, _, _, reached = every_schedule(size, arity, most_steps, fixed)
    is_enough = reached >= success - 1e-12
    assert [chosen.queries, chosen.subset_size] == min(np.c_[queries, r][is_enough].tolist())
    assert chosen.success == success
    assert success_curve(size, arity, chosen)[0] >= success - 1e-12


@pytest.mark.parametrize(
    ("size", "fixed"),
    [
        # In each pair, one more entry makes room for a likelier schedule.
        *((size, (2, None, 3)) for size in (12, 13)),
        *((size, (5, None, 4)) for size in (27, 28)),
        *((size, (2, 1, None)) for size in (40, 41)),
        *((size, (4, None, None)) for size in (26, 27)),
        (30, (3, None, 2)),
        (12, (2, None, 7)),
        (10, (8, None, 3)),
        (9, (7, 3, None)),
        # Even one round takes more queries than that.
        (100, (2, 53, None)),
    ],
)
def test_an_unreachable_success_gets_the_likeliest_schedule_of_at_most_n_queries(size, fixed):
    """If every schedule takes more queries than the list has entries, it gets the shortest."""
    chosen = for_one_solution(size, 2, 1 - 1e-9, fixed)
    queries, r, k, t, reached = every_schedule(size, 2, max(30, size), fixed)
    useful = np.flatnonzero(queries <= max(size, queries.min()))
    likeliest = useful[reached[useful].argmax()]
    assert (counts(chosen), chosen.success) == ((r[likeliest], k[likeliest], t[likeliest]), None)


def test_no_schedule_is_sought_far_past_the_length_of_the_list():
    """This success would take over six times the queries of reading the whole list."""
    queries, *_, reached = every_schedule(2000, 2, 9000, (2, 9, None))
    assert queries[reached >= 0.5].min() > 6 * 2000
    assert for_one_solution(2000, 2, 0.5, (2, 9, None)).success is None


def test_a_success_that_is_met_exactly_is_met():
    """Three random entries of five are the one solution with the probability 1/10."""
    assert counts(for_one_solution(5, 3, 0.1, FREE)) == (2, 1, 1)


def test_the_manuals_queries_for_a_million_values():
    assert for_one_solution(10**6, 2, 0.9, FREE).queries == 17_569


def test_a_schedule_that_the_precise_model_finds_wanting_is_replaced(monkeypatch):
    def less_hopeful(size, arity, schedule):
        return success_curve(size, arity, schedule)[0] - 0.02, None

    assert less_hopeful(64, 2, for_one_solution(64, 2, 0.9, (12, None, None)))[0] < 0.9
    monkeypatch.setattr(schedules, "success_curve", less_hopeful)
    chosen = for_one_solution(64, 2, 0.9, (12, None, None))
    assert chosen.success == 0.9
    assert less_hopeful(64, 2, chosen)[0] >= 0.9


@pytest.mark.parametrize(
    ("low", "high", "numbers"),
    [
        (0.3, 3, [1, 2, 3]),
        (2.5, 5.5, [2, 3, 4, 5, 6]),
        (101, 105, [101, 102, 103, 104, 105]),
        (1, 6, [1, 2, 3, 6]),
        (1, 82, [1, 3, 9, 27, 82]),
    ],
)
def test_an_axis_has_every_whole_number_or_a_geometric_progression(low, high, numbers):
    assert whole_numbers(low, high, most=5).tolist() == numbers


def test_given_steps_and_rounds_leave_the_subset_size_to_choose():
    plan = plan_list("distinctness:20", Options(steps=2, rounds=3))
    assert plan.schedule == ListSchedule(5, 2, 3, success=0.9)


@pytest.mark.parametrize(("arity", "least"), [(1, 1), (2, 1), (3, 2), (4, 3)])
def test_the_last_entries_must_have_room_for_a_solution(arity, least):
    def planned(subset_size):
        problem = SubsetSum([1, 2, 4, 8, 16, 32], arity, 2**arity - 1)
        return plan_list(problem, Options(subset_size=subset_size, steps=1, rounds=1))

    assert planned(least).schedule.subset_size == least
    with pytest.raises(InputError, match=f"subset_size must be .* at least {least}"):
        planned(least - 1)
