"""The queries of the other searches in a list, against a plain search over their parameters."""

import math
from itertools import product

import numpy as np
import pytest

from qstride.algorithms.element_distinctness import rivals


@pytest.fixture(autouse=True)
def no_division_by_zero():
    """A grid must hold no point at which the formulas are undefined."""
    with np.errstate(divide="raise", invalid="raise"):
        yield


def amplified(chance):
    """The success after 0, 1, … rounds of amplitude amplification, up to its first peak."""
    angle = math.asin(math.sqrt(min(chance, 1)))
    return [math.sin((2 * m + 1) * angle) ** 2 for m in range(int(math.pi / 4 / angle) + 1)]


@pytest.mark.parametrize("arity", [1, 2, 3])
@pytest.mark.parametrize("success", [0.01, 0.25, 0.5, 0.9, 0.9999])
def test_grovers_search_stops_at_the_success_or_else_at_its_peak(arity, success):
    for size in range(4, 24):
        curve = amplified(1 / math.comb(size, arity))
        enough = [m for m, reached in enumerate(curve) if reached >= success - 1e-12]
        rounds = min(enough, default=len(curve) - 1)
        expected = 2 * arity * rounds, curve[rounds]
        assert rivals.grover(size, arity, success) == pytest.approx(expected)


def nested_searches(size):
    """Yield the queries and the success of Buhrman et al.'s search, for all its parameters."""
    for read, inner in product(range(1, size), range(size)):
        both_read = math.comb(read, 2) / math.comb(size, 2)
        one_read = read * (size - read) / math.comb(size, 2)
        finds_partner = math.sin((2 * inner + 1) * math.asin((size - read) ** -0.5)) ** 2
        if (attempt := both_read + one_read * finds_partner) < 1e-9:
            continue
        for outer, reached in enumerate(amplified(attempt)):
            yield (2 * outer + 1) * (read + 2 * inner) + 2 * outer, reached


@pytest.mark.parametrize("size", [2, 3, 4, 5, 6, 8, 9, 15, 24, 40])
def test_buhrmans_search_takes_the_fewest_queries_of_any_parameters(size):
    searches = list(nested_searches(size))
    for success in (0.05, 0.25, 0.5, 0.75, 0.9, 0.999):
        fewest = min(queries for queries, reached in searches if reached >= success - 1e-12)
        found = rivals.buhrman(size, success)
        assert found.queries == fewest
        assert found.success >= success - 1e-12


@pytest.mark.parametrize(
    ("size", "queries"), [(4096, [1056, 7236, 3886]), (10**6, [65_684, 1_766_416, 948_684])]
)
def test_the_manuals_queries_for_long_lists(size, queries):
    found = [rivals.buhrman(size, 0.9), rivals.grover(size, 2, 0.9), rivals.classical(size, 2, 0.9)]
    assert [rival.queries for rival in found] == queries
