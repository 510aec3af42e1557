"""The two exact models of `qsp` and `mnrs`: that they agree, and when each one is used."""

from types import SimpleNamespace

import numpy as np
import pytest
from support import quotient_of

from qstride.algorithms.schedules.amplification import fixed_point_rounds
from qstride.exact.amplified import rounds
from qstride.exact.amplified.invariant_planes import InvariantPlanes, has_invariant_planes
from qstride.exact.amplified.rounds import SteppedRounds, is_tabulated, work
from qstride.exact.amplified.tabulated import TabulatedIsometry
from qstride.exact.limits import STEP_OVERHEAD
from qstride.graphs.symmetry.quotient import Quotient
from qstride.plans.amplification import PhaseRegister, QspWindows, Rounds, Window

MAIN = QspWindows(Window((5,), 0.3))
SIGNED = QspWindows(Window((5,), 0.3), Window((3,), 0.4))


def sized(dimension, marked):
    """All that the estimates read of a quotient."""
    shares = np.broadcast_to(1 / dimension, dimension)
    return SimpleNamespace(dimension=dimension, marked_arcs=np.arange(marked), arc_shares=shares)


@pytest.mark.parametrize("reflector", [MAIN, PhaseRegister(2)])
def test_the_formula_of_a_fixed_point_search_gives_the_success_of_its_rounds(reflector):
    quotient = quotient_of("cycle:9", [0])
    window = Window((7,), 0.25)
    *_, last = SteppedRounds(quotient, reflector, 1).results(fixed_point_rounds(window), "never")
    found = InvariantPlanes(quotient, reflector).fixed_point_success(window)
    assert found == pytest.approx(last.success, abs=1e-12)


@pytest.mark.parametrize("size", range(3, 8))
@pytest.mark.parametrize("bits", [0, 1])
def test_rounding_never_lifts_a_success_above_1(size, bits):
    # With most vertices marked, some planes lie wholly on the marked arcs.
    for marks in (size // 2 + 1, size):
        quotient = quotient_of(f"path:{size}", list(range(marks)))
        curve = InvariantPlanes(quotient, PhaseRegister(bits)).successes([Rounds(1)] * 3)
        assert curve[0] == pytest.approx(min(1, (2 * marks - 1) / (2 * size - 2)))
        assert curve.max() <= 1


@pytest.mark.parametrize(
    ("reflector", "most"),
    [
        (PhaseRegister(20), 130),
        (QspWindows(Window((27, 37), 0.01)), 130),
        (QspWindows(Window((7, 11, 13), 0.01)), 48),
    ],
)
def test_planes_are_found_in_130_dimensions_or_in_48_above_the_degree_1000(reflector, most):
    assert has_invariant_planes(sized(most, 1), reflector)
    assert not has_invariant_planes(sized(most + 1, 1), reflector)


@pytest.mark.parametrize(("size", "has_planes"), [(9 * 10**54, True), (11 * 10**54, False)])
def test_planes_need_a_marked_share_that_fixed_point_numbers_resolve(size, has_planes):
    counts = {(0, 1): size - 1, (1, 0): 1, (1, 1): size - 2}
    complete = Quotient.from_table([1, size - 1], [True, False], counts)
    assert has_invariant_planes(complete, MAIN) == has_planes


@pytest.mark.parametrize(
    ("reflector", "marked", "dimension"),
    [
        (MAIN, 1, 10**7),
        (SIGNED, 10, 250_000),  # Each marked arc has a column in each of four branches.
        (PhaseRegister(10), 50, 97_600),  # The 2,048 blocks of 50 × 50 take 5,120,000 numbers.
    ],
)
def test_a_table_holds_at_most_ten_million_numbers(reflector, marked, dimension):
    assert is_tabulated(sized(dimension, marked), reflector, 100)
    assert not is_tabulated(sized(dimension + 1, marked), reflector, 100)


@pytest.mark.parametrize(("reflector", "values"), [(MAIN, 1), (PhaseRegister(3), 8)])
def test_a_tabulated_round_costs_a_product_with_the_table(reflector, values):
    quotient = sized(100, 5)
    one_more = work(quotient, reflector, 11) - work(quotient, reflector, 10)
    assert one_more == 10 * (STEP_OVERHEAD + 5 * values) + 25 * values


@pytest.mark.parametrize(("chances", "tables"), [("never", 1), ("last", 1), ("always", 0)])
def test_rounds_use_the_table_that_their_estimate_counts_on(monkeypatch, chances, tables):
    made = []

    def tabulate(stepped):
        made.append(stepped)
        return TabulatedIsometry(stepped)

    monkeypatch.setattr(rounds, "TabulatedIsometry", tabulate)
    list(SteppedRounds(quotient_of("cycle:9", [0]), MAIN, 1).results([Rounds(3)], chances))
    assert len(made) == tables
