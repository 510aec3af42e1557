"""What the sparse backend reports: probabilities, leakage, shots and progress."""

from dataclasses import replace

import numpy as np
import pytest
from qiskit.circuit.library import RYGate, XGate
from support import compile_search, load_sparse, random_state

import qstride
from qstride.backends.limits import Limits
from qstride.backends.sparse import fusion, one_hot
from qstride.backends.sparse.call_trees import CallTrees
from qstride.backends.sparse.detections import draw_arrivals
from qstride.backends.sparse.engine import open_state
from qstride.backends.sparse.probabilities import PlaceReader
from qstride.circuits.options import CircuitOptions
from qstride.progress import silent


def program_of(graph, encoding="full"):
    return compile_search(qstride.plan(graph, steps=1, queries=1), CircuitOptions(encoding))


@pytest.mark.parametrize(
    "vertices",
    [[4], [1, 2, 3], [0, 2, 4], [5, 4, 3], [3] * 40, [1] * 40 + [4] * 40, [0, 6, 0, 7]],
    ids=["one", "rising", "every other", "falling", "one run", "two runs", "leaked"],
)
def test_probabilities_are_summed_by_vertex_in_any_order_of_the_states(vertices):
    """The cycle has six vertices, so the values 6 and 7 have leaked."""
    layout = program_of("cycle:6").layout
    states = [
        sum((vertex >> bit & 1) << qubit for bit, qubit in enumerate(layout.vertex))
        | number << layout.width
        for number, vertex in enumerate(vertices)
    ]
    amplitudes = random_state(len(states), seed=0)
    with open_state(range(layout.width + 7), "") as state:
        load_sparse(state, states, amplitudes)
        reading = PlaceReader(layout).read(state)
    expected = np.bincount(vertices, abs(amplitudes) ** 2, 8)
    assert reading.places == pytest.approx(expected[:6])
    assert reading.leaked == pytest.approx(expected[6:].sum())


@pytest.mark.parametrize("qubits", [[], [0, 3]], ids=["no walker", "two walkers"])
def test_a_unary_state_without_exactly_one_walker_has_leaked(qubits):
    start = [(XGate(), (qubit,)) for qubit in qubits]
    readings = []
    program = replace(program_of("cycle:4", "unary"), start=start)
    one_hot.simulate(program, Limits(), readings.append, silent, None)
    assert (readings[0].leaked, readings[0].places.sum()) == (1, 0)


def test_unary_shots_do_not_measure_the_ancillas():
    program = program_of("cycle:4", "unary")
    dirty = replace(program, start=[*program.start, (XGate(), (program.width,))])
    clean_counts, counts = (
        one_hot.sample(one, Limits(), 50, 0, silent) for one in (program, dirty)
    )
    assert counts == clean_counts


def test_rounding_errors_in_the_survival_do_not_stop_the_shots():
    """The norm starts a little above 1, and even grows in the first step."""
    survivals = [1 + 1e-10, 1 + 2e-10, 0.25, 0.25, 0]
    counts = draw_arrivals(survivals, 4000, 3, np.random.default_rng(0))
    assert counts.keys() == {0b0010_000, 0b1000_000}
    assert counts.total() == 4000
    assert counts[0b0010_000] == pytest.approx(3000, abs=110)


@pytest.mark.parametrize(("rotations", "shares"), [(0, [1]), (1, [1]), (4, [0.25] * 4)])
def test_the_kernels_of_a_straight_line_share_one_unit_of_progress(monkeypatch, rotations, shares):
    monkeypatch.setattr(fusion, "_MOST_TARGETS", 1)
    ops = [(XGate(), (4,)), *((RYGate(0.3), (qubit,)) for qubit in range(rotations))]
    reported = []
    with open_state(range(5), "") as state:
        state.run(CallTrees().of(ops), reported.append)
    assert reported == shares
