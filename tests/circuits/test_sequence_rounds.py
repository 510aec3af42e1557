"""The gates that a sequence's words and an OR of qubits become."""

import numpy as np
import pytest
from support import evolve

import qstride
from qstride.circuits.gates.logic import Logic
from qstride.circuits.lists.predicates import phase_unless_zero


def test_an_or_gives_its_phase_to_every_state_but_zero():
    ops = Logic(2, shallow=False)
    phase_unless_zero(ops, [0, 1], 0.7)
    state = evolve(ops, np.full(4, 0.5 + 0j))
    assert state[1:] / state[0] == pytest.approx(np.exp(0.7j))


@pytest.mark.parametrize("graph", ["path:3", "cycle:4"])
def test_a_timed_walk_has_the_rate_one_unless_another_is_given(graph):
    options = {"sequence": "(query walk(0.6))^2", "marked": [1], "encoding": "full"}
    plain, given = qstride.run(graph, **options), qstride.run(graph, gamma=1.0, **options)
    assert plain.agrees
    assert plain.success_probability == pytest.approx(given.success_probability)
