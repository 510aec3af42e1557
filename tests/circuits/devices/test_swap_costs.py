"""The beam search prices each swap rightly, and finds cheap ones."""

import random

import pytest
from qiskit import QuantumCircuit
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.transpiler import CouplingMap, PassManager

from qstride.circuits.devices import routing, swap_pass
from qstride.circuits.devices.device import Device
from qstride.circuits.devices.swap_search import GateRun, choose_swaps


def line(size):
    return [[abs(a - b) for b in range(size)] for a in range(size)]


def cx_for_swaps(runs, size):
    """Add up the swaps: each takes 3 CX, unless it directly follows a run on its own pair."""
    own = [[i for i, run in enumerate(runs) if qubit in run[:2]] for qubit in range(size)]
    swapped_after = [0] * size
    total = 0
    for a, b, done in choose_swaps(runs, line(size)):
        is_after_runs = done[a] > swapped_after[a] and done[b] > swapped_after[b]
        merges = is_after_runs and own[a][done[a] - 1] == own[b][done[b] - 1]
        total += runs[own[a][done[a] - 1]].swap_cost if merges else 3
        swapped_after[a], swapped_after[b] = done[a], done[b]
    return total


@pytest.fixture
def priced(monkeypatch):
    """The runs that the pass gives to the search."""
    seen = []

    def choose(runs, distance):
        seen.extend(runs)
        return choose_swaps(runs, distance)

    monkeypatch.setattr(swap_pass, "choose_swaps", choose)
    return seen


def test_a_swap_adds_one_cx_to_a_cx_and_undoes_the_three_of_a_swap(priced):
    circuit = QuantumCircuit(3)
    circuit.cx(0, 1)
    circuit.swap(1, 2)
    PassManager(swap_pass.MergingSwaps(CouplingMap.from_line(3), range(3))).run(circuit)
    assert priced == [GateRun(0, 1, 1), GateRun(1, 2, -3)]


def test_gates_that_follow_each_other_on_a_pair_are_priced_as_one(priced):
    circuit = QuantumCircuit(2)
    circuit.cx(0, 1)
    circuit.cx(1, 0)
    device = Device(GenericBackendV2(2, seed=0))
    routing._transpiled(circuit, device, 1, 0, earlier=routing._transpiled(circuit, device, 1, 0))
    # A swap is these two CX and one more, so it leaves a single CX.
    assert [run.swap_cost for run in priced] == [-1]


@pytest.mark.parametrize(
    ("size", "count", "seed", "cx"),
    [
        (7, 20, 0, 46),
        (8, 20, 1, 46),
        (7, 20, 2, 53),
        (8, 20, 15, 61),
        (7, 20, 22, 53),
        (8, 20, 23, 57),
        (7, 20, 24, 42),
        (9, 24, 47, 81),
    ],
)
def test_the_cx_that_swaps_add_to_random_runs_on_a_line(size, count, seed, cx):
    draw = random.Random(seed)
    runs = [GateRun(*draw.sample(range(size), 2), draw.choice([0, 1, 1])) for _ in range(count)]
    assert cx_for_swaps(runs, size) == cx
