"""What a run asks of the memory and of the clock, before it starts, grows as its data do.

The bytes for one entry are each module's own measured constant. The entries are counted here.
"""

from importlib import import_module

import networkx as nx
import pytest
from support import Asked, ask

import qstride
from qstride.backends.limits import Limits

SHORT = {"steps": 1, "queries": 1}
RING = {"graph": "cycle:7", "start": 0}
PAW = nx.Graph([(0, 1), (1, 2), (2, 0), (2, 3)])


def evolve(**options):
    return lambda: qstride.evolve(**options)


def run(graph, **options):
    return lambda: qstride.run(graph, **options)


# The module that asks, the work, and the bytes as a function of that module.
MEMORY = {
    "algorithms.without_oracle.coined_walk": (
        evolve(**RING, steps=2, backend="exact"),
        lambda module: 14 * module._BYTES_PER_ARC,
    ),
    "algorithms.without_oracle.continuous_time_walk": (
        evolve(graph=PAW, start=0, walk="continuous", time=1, construction="product"),
        lambda _: 8 * 2 * 4,  # A float for each vertex, at the start and at the end.
    ),
    "exact.sequences.spaces": (
        evolve(graph=PAW, start=0, sequence="step reflect", coin="fourier", backend="exact"),
        lambda module: (4 + 4 + 9 + 1) * module._BYTES_PER_COIN_ENTRY,
    ),
    "exact.classical.walkers": (
        evolve(**RING, walk="classical", steps=2, backend="shots", shots=10),
        lambda module: 10 * module._BYTES_PER_WALKER + 7,
    ),
    "exact.dephasing.density": (
        evolve(**RING, walk="continuous", time=1, noise="dephasing:0.1", backend="exact"),
        lambda module: 7**2 * module._BYTES_AN_ENTRY + 2 * 14 * 7 * module._BYTES_A_COUPLING,
    ),
    "backends.sparse.workload": (
        run("hypercube:3", backend="sparse", **SHORT),
        lambda module: 24 * module.BYTES_A_STATE + 8 * module._BYTES_A_PLACE,
    ),
    "backends.noisy.density": (
        run("cycle:4", noise="depolarizing:0.01", **SHORT),
        lambda module: module._COPIES * 16 * 4**3,
    ),
}


@pytest.mark.parametrize("name", MEMORY)
def test_the_memory_that_is_asked_for(monkeypatch, name):
    work, size = MEMORY[name]
    module = import_module(f"qstride.{name}")
    monkeypatch.setattr(module, "require_memory", ask)
    with pytest.raises(Asked) as asked:
        work()
    assert asked.value.args[0] == size(module)


@pytest.mark.parametrize(
    ("work", "passes"),
    [
        (run("cycle:8", backend="statevector", **SHORT), 1),
        (run("cycle:8", backend="shots", shots=50, **SHORT), 1),
        # After a measurement on the way, each shot is a simulation of its own.
        (evolve(graph="cycle:8", start=0, absorb=3, steps=2, backend="shots", shots=50), 50),
    ],
)
def test_each_gate_in_aer_updates_every_amplitude(monkeypatch, work, passes):
    widths = []
    monkeypatch.setattr(Limits, "require_state", lambda _, qubits: widths.append(qubits))
    monkeypatch.setattr(Limits, "require_time", ask)
    with pytest.raises(Asked) as asked:
        work()
    _, _, amplitudes, *_ = asked.value.args
    assert widths[-1] >= 4
    assert amplitudes == passes * 2 ** widths[-1]
