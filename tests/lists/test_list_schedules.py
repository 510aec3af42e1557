"""A schedule is shared by the circuit and the model, so it is held against its definition here."""

from itertools import product

import pytest
from list_support import counts
from plain_list_walk import success_of

from qstride.algorithms.element_distinctness import rivals
from qstride.algorithms.element_distinctness.schedules import for_any_count, for_one_solution
from qstride.exact.lists.any_solutions import SubsetWalk
from qstride.exact.lists.one_solution import success_curve
from qstride.plans.lists.predicates import EqualPair
from qstride.plans.lists.schedule import ListSchedule
from qstride.progress import silent

FREE = (None, None, None)


@pytest.mark.parametrize(
    ("size", "chosen", "queries", "others"),
    [
        (12, (4, 2, 2), 11, [12, 20, 10]),
        (20, (5, 2, 3), 16, [19, 36, 17]),
        (24, (6, 2, 3), 17, [23, 40, 20]),
        (1024, (51, 1, 69), 188, [972, 1808, 374]),
    ],
)
def test_the_queries_of_the_walk_and_its_rivals(size, chosen, queries, others):
    schedule = for_one_solution(size, 2, 0.9, FREE)
    assert (counts(schedule), schedule.queries, schedule.success) == (chosen, queries, 0.9)
    found = [rivals.classical(size, 2, 0.9), rivals.grover(size, 2, 0.9), rivals.buhrman(size, 0.9)]
    assert [rival.queries for rival in found] == others
    assert min(rival.success for rival in found) >= 0.9 - 1e-12


@pytest.mark.parametrize(("size", "arity", "success"), [(14, 2, 0.9), (17, 2, 0.6), (15, 3, 0.7)])
def test_no_schedule_takes_fewer_queries(size, arity, success):
    chosen = for_one_solution(size, arity, success, FREE)
    assert success_curve(size, arity, chosen)[0] >= success - 1e-12
    for r, k, t in product(range(arity - 1, size), range(1, 8), range(1, 8)):
        if (other := ListSchedule(r, k, t)).queries < chosen.queries:
            assert success_curve(size, arity, other)[0] < success


@pytest.mark.parametrize("fixed", [(7, None, None), (None, 3, None), (None, None, 2), (7, 1, None)])
def test_what_is_given_stays(fixed):
    schedule = for_one_solution(30, 2, 0.8, fixed)
    assert all(given in (None, got) for given, got in zip(fixed, counts(schedule), strict=True))
    assert success_curve(30, 2, schedule)[0] >= 0.8


def test_an_unreachable_success_is_not_promised():
    schedule = for_one_solution(30, 2, 0.9, (2, None, 1))
    assert (schedule.success, schedule.subset_size, schedule.rounds) == (None, 2, 1)


@pytest.mark.parametrize(("size", "r", "k"), [(30, 3, 1), (40, 2, 2), (25, 4, 3), (12, 2, 7)])
def test_an_unreachable_success_gets_the_likeliest_rounds(size, r, k):
    """Only those count that take no more queries than the list has entries, or else one round."""
    schedules = [ListSchedule(r, k, t) for t in range(1, size)]
    useful = [one for one in schedules if one.queries <= size] or schedules[:1]
    likeliest = max(useful, key=lambda one: success_curve(size, 2, one)[0])
    assert for_one_solution(size, 2, 0.9999, (r, k, None)) == likeliest


def test_the_queries_grow_as_the_two_thirds_power():
    schedule = for_one_solution(10**12, 2, 0.9, FREE)
    assert 1.7 < schedule.queries / 10**8 < 1.76
    assert 0.9 <= success_curve(10**12, 2, schedule)[0] < 0.9001


LISTS = [
    [0, 0, *range(2, 12)],
    [0, 0, 1, 1, *range(2, 10)],
    [0, 0, 1, 1, 2, 2, 3, 3, 4, 5, 6, 7],
    [0, 0, 0, *range(1, 10)],
    [0] * 7 + [1, 2, 3, 4, 5],
    [0] * 12,
]


@pytest.mark.parametrize("subset_size", [None, 2, 3, 5, 9])
@pytest.mark.parametrize("success", [0.6, 0.95])
def test_any_count_keeps_its_promise(subset_size, success):
    schedule = for_any_count(12, 2, success, subset_size)
    assert subset_size in (None, schedule.subset_size)
    for values in LISTS:
        solutions = list(EqualPair().solutions_among(enumerate(values)))
        assert SubsetWalk(12, solutions, schedule, "", whole=False).run(silent)[-1] >= success


def test_the_models_agree_on_a_fixed_point_search():
    schedule = for_any_count(7, 2, 0.9, 2)
    assert schedule.fixed_point
    plain = success_of(7, [(2, 5)], schedule)
    assert success_curve(7, 2, schedule)[0] == pytest.approx(plain, abs=1e-12)
    model = SubsetWalk(7, [(2, 5)], schedule, "", whole=False)
    assert model.run(silent)[-1] == pytest.approx(plain, abs=1e-12)


def test_any_count_beats_reading_a_long_list():
    schedule = for_any_count(1024, 2, 0.9, None)
    assert (schedule.queries, for_any_count(20, 2, 0.9, None).queries) == (702, 19)
    for solutions in ([(1, 2)], [(1, 2), (3, 4), (5, 6)], [(1, 2), (1, 3), (2, 3)]):
        assert SubsetWalk(1024, solutions, schedule, "", whole=False).run(silent)[-1] >= 0.9
