"""The largest circuits for a list that are built."""

from types import SimpleNamespace

import pytest

from qstride import LimitError
from qstride.circuits.lists.walk import require_buildable
from qstride.plans.lists.schedule import ListSchedule


def check(size=1000, arity=2, slots=4, steps=1, rounds=3, fixed_point=()):
    given = SimpleNamespace(size=size, predicate=SimpleNamespace(arity=arity))
    require_buildable(given, ListSchedule(slots, steps, rounds, fixed_point=fixed_point))


@pytest.mark.parametrize(
    ("name", "largest", "others"),
    [
        ("size", 1_000_000, {}),
        ("steps", 100_000, {}),
        ("steps", 25_000, {"rounds": 4, "fixed_point": (None,) * 4}),
        ("slots", 447, {"arity": 1}),  # 447 slots make 99,681 pairs, and 448 make 100,128.
        ("slots", 447, {"arity": 2}),
        ("slots", 85, {"arity": 3}),
    ],
)
def test_one_more_than_the_largest_is_refused(name, largest, others):
    check(**{name: largest}, **others)
    with pytest.raises(LimitError, match="too large to build; give a shorter list"):
        check(**{name: largest + 1}, **others)
