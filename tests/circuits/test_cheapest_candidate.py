"""The choice between constructions when they tie, or cannot be priced."""

from types import SimpleNamespace

import pytest

from qstride import LimitError
from qstride.circuits.hamiltonian.selection import _fewest_cx
from qstride.circuits.hamiltonian.slicing import angle_counts
from qstride.exact.continuous.product_formula import Slices


def priced(least_cx, cx):
    return SimpleNamespace(least_cx=least_cx, cx=lambda to_beat: cx)


def refused(least_cx, reason):
    def cx(to_beat):
        raise LimitError(reason)

    return SimpleNamespace(least_cx=least_cx, cx=cx)


def test_a_tie_goes_to_the_earlier_although_its_estimate_is_higher():
    earlier, later = priced(10, 10), priced(1, 10)
    assert _fewest_cx([earlier, later]) == (earlier, 10)


def test_if_none_can_be_priced_the_earliest_gives_the_reason():
    with pytest.raises(LimitError, match="first"):
        _fewest_cx([refused(5, "first"), refused(1, "second")])


def test_slices_with_equal_products_of_rate_and_time_share_an_angle():
    slices = [Slices(2.0, 0.25, 1, 3), Slices(0.25, 2.0, 1, 4)]
    assert angle_counts(slices) == {0.5: 7}
