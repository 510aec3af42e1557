"""Which exact model a list gets, what it reports, and where it is refused."""

import math
import re

import numpy as np
import pytest
from plain_list_walk import success_of

from qstride import Distinctness, LimitError, machine
from qstride.algorithms.element_distinctness.planning import plan_list
from qstride.algorithms.element_distinctness.reference import exact_reference, solution_notes
from qstride.exact import limits
from qstride.exact.lists import one_solution
from qstride.exact.lists.any_solutions import SubsetWalk
from qstride.options import Options
from qstride.plans.lists.schedule import ListSchedule
from qstride.progress import silent

NO_PAIR = [0, 1, 2, 3, 4, 5]
ONE_PAIR = [0, 0, 2, 3, 4, 5]
TWO_PAIRS = [0, 0, 2, 2, 4, 5]


def planned(values, rounds):
    return plan_list(Distinctness(values), Options(subset_size=2, steps=1, rounds=rounds))


def whole_model(size, schedule):
    return SubsetWalk(size, [(0, 1)], schedule, "give less", whole=True)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("size", "arity", "r"), [(6, 3, 2), (6, 3, 3), (6, 3, 5), (7, 4, 4), (7, 4, 6), (5, 2, 4)]
)
def test_the_small_model_follows_the_definition_up_to_the_largest_subset(size, arity, r):
    schedule = ListSchedule(r, 2, 2)
    expected = success_of(size, [range(arity)], schedule)
    assert one_solution.success_curve(size, arity, schedule)[0] == pytest.approx(expected)
    in_floats = one_solution.OneSolution(size, arity, np.array(float(r)))
    one_round = in_floats.round(in_floats.step @ in_floats.step)
    end = one_round @ one_round @ in_floats.start
    assert one_solution.success_of(end) == pytest.approx(expected)


def test_a_norm_that_has_drifted_does_not_change_the_success():
    assert one_solution.success_of(np.array([2.0, 0, 2, 2, -2])) == 0.5


def test_several_solutions_report_the_end_of_their_curve_and_each_round():
    plan = planned(TWO_PAIRS, rounds=3)
    shown = []
    reference = exact_reference(plan, lambda *step: shown.append(step))
    assert reference.success == pytest.approx(success_of(6, [(0, 1), (2, 3)], plan.schedule))
    assert shown == [("exact model", done, 3) for done in (1, 2, 3)]


@pytest.mark.parametrize("values", [NO_PAIR, ONE_PAIR])
def test_a_curve_has_a_point_for_each_round_up_to_the_limit(monkeypatch, values):
    monkeypatch.setattr("qstride.algorithms.element_distinctness.reference.MAX_CURVE", 5)
    monkeypatch.setattr(one_solution, "MAX_CURVE", 5)
    plan = planned(values, rounds=5)
    state_by_state = exact_reference(plan, silent, whole=True).curve
    assert exact_reference(plan, silent).curve.tolist() == pytest.approx(state_by_state.tolist())
    for rounds in (6, 10**12):
        assert exact_reference(planned(values, rounds), silent).curve is None


@pytest.mark.parametrize(
    ("whole", "way_out"), [(False, "give a shorter list"), (True, "drop model")]
)
def test_a_model_that_does_not_fit_names_its_way_out(monkeypatch, whole, way_out):
    plan = planned(TWO_PAIRS, rounds=1)
    monkeypatch.setattr(machine, "available_memory", lambda: 100)
    with pytest.raises(LimitError, match=f"is free; {way_out}"):
        exact_reference(plan, silent, whole=whole)


@pytest.mark.parametrize(("size", "r"), [(7, 1), (7, 3), (7, 6), (60, 58)])
def test_the_memory_is_judged_by_the_amplitudes_that_are_stored(monkeypatch, size, r):
    schedule = ListSchedule(r, 1, 1)
    stored = sum(layer.amplitudes.size for layer in whole_model(size, schedule)._layers)
    # Each complex amplitude comes with three times its size in copies and indices.
    needed = 4 * stored * np.dtype(complex).itemsize
    monkeypatch.setattr(machine, "available_memory", lambda: needed)
    whole_model(size, schedule)
    monkeypatch.setattr(machine, "available_memory", lambda: needed - 1)
    with pytest.raises(LimitError, match=f"an exact model of {stored:,} states needs"):
        whole_model(size, schedule)


def test_the_states_are_counted_in_full_below_ten_to_the_fifteenth(monkeypatch):
    monkeypatch.setattr(machine, "available_memory", lambda: 100)
    # With r = 1 there are two amplitudes for each position, and three for each pair.
    size = 25_000_000
    with pytest.raises(LimitError, match=f"of {2 * size + 3 * math.comb(size, 2):,} states"):
        whole_model(size, ListSchedule(1, 1, 1))
    with pytest.raises(LimitError, match=r"of over 10\^15 states"):
        whole_model(26_000_000, ListSchedule(1, 1, 1))


@pytest.mark.parametrize(
    ("rounds", "work", "way_out"),
    [(2, "150", "give less"), (14, "750", "give less"), (15, "800", "lower steps=... or rounds")],
)
def test_too_much_work_is_blamed_on_the_larger_of_steps_and_states(
    monkeypatch, rounds, work, way_out
):
    """Finding the one solution's sets counts as a step, and each step as 50 of a graph's."""
    monkeypatch.setattr(limits, "MAX_WORK", 1000)
    message = re.escape(f"take {work} steps over 16 amplitudes") + ".*; " + re.escape(way_out)
    with pytest.raises(LimitError, match=message):
        SubsetWalk(9, [(0, 1, 2)], ListSchedule(1, 1, rounds), "give less", whole=False)


def test_several_solutions_are_pointed_to_any_count():
    plan = plan_list(Distinctness(TWO_PAIRS), Options())
    assert solution_notes(plan) == [
        "the schedule assumes one solution, and this list has 2, which can make it overshoot; "
        "any_count=True holds for any number"
    ]
    assert solution_notes(plan_list(Distinctness(TWO_PAIRS), Options(any_count=True))) == []
