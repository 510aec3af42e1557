"""The rate and the slices of a dephased walk, and the ways out when it is too large."""

import pytest
from sandwich_walk import Sandwich

import qstride
from qstride import LimitError
from qstride.algorithms import dephasing
from qstride.algorithms.catalogue import WALKS, walk_of
from qstride.algorithms.dephased_slices import DephasedSlices
from qstride.algorithms.planning import make_request
from qstride.exact import limits
from qstride.options import Options
from qstride.plans.dephasing import Dephasing
from qstride.sequences import query, walk

NOISE = Dephasing("dephasing", 0.3)


def sliced(plan):
    return DephasedSlices(walk_of(plan), plan, NOISE, splits_terms=False)


def test_a_walk_whose_schedule_has_no_rate_jumps_at_the_rate_1(monkeypatch):
    own = Sandwich()
    vars(own).update(on_arcs=False, sequence=lambda plan: query >> walk(0.4))
    monkeypatch.setitem(WALKS, "sandwich", own)
    search = qstride.plan("complete:4", walk="sandwich")
    given = qstride.plan("complete:4", sequence=query >> walk(0.4), gamma=1)
    assert sliced(search).slices(2) == [(1, 0.2, 2, 1)]
    *_, found = dephasing.dephased_states(own, search, NOISE)
    *_, expected = dephasing.dephased_states(walk_of(given), given, NOISE)
    assert found.probabilities == pytest.approx(expected.probabilities)


@pytest.mark.parametrize(
    ("sequence", "counts"), [("walk(0) query walk(0.1) query walk(1)", [1, 1, 5]), ("walk(0)", [1])]
)
def test_even_the_shortest_interval_gets_one_slice(sequence, counts):
    slices = sliced(qstride.plan("complete:4", sequence=sequence, marked=0)).slices(5)
    assert [part.count for part in slices] == counts


def test_the_work_of_choosing_slices_counts_fifty_passes_for_each_word(monkeypatch):
    # Three slices have four measurements around them, so there are seven words.
    model = sliced(qstride.plan("complete:4", sequence="walk(1)", start=0))
    monkeypatch.setattr(limits, "MAX_WORK", 0)
    with pytest.raises(LimitError, match=r"would take 350 steps .*; raise tolerance"):
        model.readings(3)


@pytest.mark.parametrize(
    ("options", "most_arcs", "can_be_sampled"),
    [
        ({}, 10, True),
        ({}, 9, False),
        ({"absorb": 2}, 10, True),
        ({"walk": "continuous", "absorb": 2, "absorb_rate": 1}, 10, False),
    ],
)
def test_shots_are_advised_in_place_of_a_density_matrix_only_where_they_can_run(
    monkeypatch, options, most_arcs, can_be_sampled
):
    request = make_request(qstride.plan("cycle:5", start=0, **options), Options.of("evolve", {}))
    monkeypatch.setattr(dephasing, "MAX_ARCS", most_arcs)
    monkeypatch.setattr("qstride.machine.available_memory", lambda: 0)
    way_out = "use backend='shots'" if can_be_sampled else "choose a smaller graph"
    with pytest.raises(LimitError, match=way_out):
        dephasing.with_dephasing(request, NOISE, is_sampled=False)
