"""Bit planes, and the phases that are counted on them, against plain Python integers."""

import random

import numpy as np
import pytest

from qstride.backends.sparse import planes
from qstride.backends.sparse.basis import Basis
from qstride.backends.sparse.permutations import Phases
from qstride.backends.sparse.planes import distinct, index_type, selected, values_of

AWKWARD = [0b01001, 0b01100, 0b11100, 0b01100]
"""Qubit 0 is 1 in the first state alone, qubit 1 is never 1, and qubit 3 always is."""


def planes_spelling(numbers, width):
    return [
        sum((number >> qubit & 1) << state for state, number in enumerate(numbers))
        for qubit in range(width)
    ]


@pytest.mark.parametrize("width", [0, 1, 8, 9, 33, 63, 64, 65, 129])
def test_numbers_of_any_width_are_read_back_across_chunks(monkeypatch, width):
    monkeypatch.setattr(planes, "_AT_ONCE", 16)
    rng = random.Random(width)
    numbers = [rng.getrandbits(width) for _ in range(43)]
    assert values_of(planes_spelling(numbers, width), 43).tolist() == numbers


def test_a_qubit_varies_even_if_only_the_first_state_differs():
    assert Basis(4, tuple(planes_spelling(AWKWARD, 5))).varying == {0, 2, 4}


def test_selected_states_keep_their_bits():
    order = [2, 0, 1, 0, 3]
    expected = planes_spelling([AWKWARD[state] for state in order], 5)
    assert selected(planes_spelling(AWKWARD, 5), 4, np.array(order)) == expected


@pytest.mark.parametrize("numbers", [AWKWARD, [1, 0, 0], [0, 1, 1], [5, 5], [7]], ids=str)
def test_distinct_values_are_ranked_in_rising_order(numbers):
    found = distinct(planes_spelling(numbers, 5), len(numbers))
    values = sorted(set(numbers))
    assert (found.size, found.planes) == (len(values), planes_spelling(values, 5))
    assert found.numbers.tolist() == [values.index(number) for number in numbers]


@pytest.mark.parametrize("size", [1, 2**31 - 1, 2**31, 2**40])
def test_the_type_of_an_index_holds_the_one_past_the_last_state(size):
    assert np.iinfo(index_type(size)).max >= size


def phases_of(eighths):
    phases = Phases(len(eighths))
    for digit, where in enumerate(planes_spelling(eighths, 3)):
        phases.add_eighths(digit, where)
    return phases


@pytest.mark.parametrize("eighths", range(8))
def test_a_phase_is_common_only_if_every_state_has_it(eighths):
    factor = np.exp(1j * np.pi * eighths / 4)
    assert phases_of([eighths] * 3).common == pytest.approx(factor)
    first_alone = phases_of([eighths, 0, 0])
    assert first_alone.common == (None if eighths else 1)
    assert first_alone.factors() == pytest.approx([factor, 1, 1])
