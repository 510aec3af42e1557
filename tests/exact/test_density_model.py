"""The density matrix of a dephased walk: its arrivals, its probabilities and its limits."""

import numpy as np
import pytest

import qstride
from qstride import machine
from qstride.exact import limits
from qstride.exact.dephasing.density import require_density
from qstride.graphs import Marked, as_graph
from qstride.plans.problem import Problem

RING = Problem(as_graph("cycle:10"), Marked())


def test_a_walker_that_cannot_turn_arrives_after_its_distance():
    # On a path, Grover's coin passes the walker straight on.
    walked = qstride.evolve(
        "path:6", start=0, absorb=3, steps=5, noise="dephasing:0.3", backend="exact"
    )
    assert walked.absorbed == pytest.approx([0, 0, 0, 1, 1, 1])
    assert walked.mean_arrival == pytest.approx(3)


def test_rounding_leaves_no_probability_below_zero():
    # Without the measurements, the walker would be at one corner of the square at each reading.
    times = [np.pi / 2 * turn for turn in range(1, 9)]
    walked = qstride.evolve(
        "cycle:4", walk="continuous", start=0, times=times, noise="dephasing:1e-30", backend="exact"
    )
    assert 0 <= np.min(walked.distributions) < 1e-15


# On its 20 arcs the ring's density matrix has 400 entries. On its 10 vertices it has 100, and the
# commutator with H couples each of those to 4 others.
@pytest.mark.parametrize(("on_arcs", "needed"), [(True, 40_000), (False, 10_000 + 24_000)])
def test_a_density_matrix_is_refused_once_it_does_not_fit(monkeypatch, on_arcs, needed):
    monkeypatch.setattr(machine, "available_memory", lambda: needed)
    require_density(RING, 1, "use shots", on_arcs=on_arcs)
    monkeypatch.setattr(machine, "available_memory", lambda: needed - 1)
    with pytest.raises(qstride.LimitError, match=r"density matrix of .0 states.*use shots"):
        require_density(RING, 1, "use shots", on_arcs=on_arcs)


@pytest.mark.parametrize(("on_arcs", "size"), [(True, 400), (False, 100 + 400)])
def test_a_pass_updates_each_entry_and_each_coupling(monkeypatch, on_arcs, size):
    monkeypatch.setattr(limits, "MAX_WORK", 7 * (size + limits.STEP_OVERHEAD))
    require_density(RING, 7, "use shots", on_arcs=on_arcs)
    with pytest.raises(qstride.LimitError, match=f"8 steps over {size} amplitudes"):
        require_density(RING, 8, "use shots", on_arcs=on_arcs)
