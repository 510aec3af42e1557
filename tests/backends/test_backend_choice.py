"""Which circuit a run builds, which backend gets it, and what the runner says of them."""

from collections import Counter
from types import SimpleNamespace

import pytest
from qiskit.primitives import BackendSamplerV2, StatevectorSampler
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel, depolarizing_error

import qstride
from qstride import machine
from qstride.algorithms.planning import make_request
from qstride.backends import limits, runner, selection
from qstride.backends.options import settings_from
from qstride.backends.runner import Runner, purpose_of
from qstride.circuits.compiler import Compiler
from qstride.circuits.devices import synthesis_choice
from qstride.circuits.options import CircuitOptions
from qstride.options import Options
from qstride.progress import silent

SHORT = {"steps": 1, "queries": 1}
CONTINUOUS = {"graph": "path:4", "walk": "continuous", "start": 0, "time": 1}
UNARY = {"graph": "cycle:8", "start": 0, "steps": 2, "encoding": "unary"}


def runner_for(search, circuit=None, **options):
    """Return the runner of a plan, which has built its circuit but simulated nothing."""
    settings = settings_from(Options(**options), search.walk, has_circuit=True)
    request = make_request(search, Options())
    circuit = circuit or CircuitOptions(default_synthesis="narrow")
    return Runner(Compiler(request, circuit, purpose_of(settings)), settings, silent)


@pytest.fixture
def routed(monkeypatch):
    """The widths of the circuits that are given to the router, which leaves them as they are."""
    widths = []

    def route(circuit, device):
        widths.append(circuit.num_qubits)
        return circuit

    monkeypatch.setattr(synthesis_choice, "route", route)
    monkeypatch.setattr(runner, "encoding_notes", lambda *_: [])
    return widths


@pytest.fixture
def one_megabyte(monkeypatch):
    """Leave too little memory for a state vector of 16 qubits."""
    monkeypatch.setattr(machine, "available_memory", lambda: 10**6)


@pytest.mark.parametrize(
    ("options", "construction"),
    [
        ({}, "table"),
        ({"backend": "sparse"}, "subsets"),
        ({"sampler": StatevectorSampler()}, "subsets"),
    ],
    ids=["aer", "sparse", "sampler"],
)
def test_only_aer_gets_a_narrower_construction_than_the_exported_one(options, construction):
    search = qstride.plan("johnson:9,2", steps=4, queries=2)
    assert runner_for(search, **options).program.body.construction == construction


@pytest.mark.parametrize(("options", "circuits"), [({}, 2), ({"shots": 5}, 1)])
def test_only_a_curve_needs_a_circuit_for_the_earlier_times(options, circuits):
    search = qstride.plan("path:4", walk="continuous", start=0, times=[0.02, 0.05, 0.1])
    assert len(list(runner_for(search, **options).program.with_earlier())) == circuits


def test_the_sparse_backend_limits_the_readings_only_of_a_curve(monkeypatch):
    monkeypatch.setattr(limits, "MAX_READINGS", 2)
    search = qstride.plan("cycle:4", steps=1, queries=3)
    assert runner_for(search, backend="sparse", shots=5).settings.backend == "sparse"
    with pytest.raises(qstride.LimitError, match="3 queries or steps, past the limit of 2"):
        runner_for(search, backend="sparse")


def test_the_narrow_synthesis_is_advised_before_another_encoding(one_megabyte):
    with pytest.raises(qstride.LimitError) as refusal:
        qstride.run("simplex:63", synthesis="shallow", noise=0.01)
    assert str(refusal.value).endswith(
        "use synthesis='narrow', encoding='compact', encoding='subspace' or backend='exact'"
    )


def expect_seconds(monkeypatch, exported, product):
    """Make these the estimates for the exported construction and for the product formula."""

    def seconds(chosen):
        return product if chosen.program.body.construction == "product" else exported

    monkeypatch.setattr(selection, "_seconds", seconds)


@pytest.mark.parametrize(
    ("exported", "product", "is_replaced"), [(600, 1, False), (601, 600, True), (700, 700, False)]
)
def test_a_quicker_product_formula_replaces_a_construction_of_over_ten_minutes(
    monkeypatch, exported, product, is_replaced
):
    expect_seconds(monkeypatch, exported, product)
    chosen = runner_for(qstride.plan(**CONTINUOUS))
    assert (chosen.program.body.construction == "product") == is_replaced
    ending = "which would take roughly 0:10:00 (h:m:s), so this ran construction='product'"
    assert any(note.endswith(ending) for note in chosen.notes) == is_replaced


def test_a_construction_that_was_named_is_never_replaced(monkeypatch):
    expect_seconds(monkeypatch, exported=10**6, product=1)
    chosen = runner_for(qstride.plan(**CONTINUOUS), CircuitOptions(construction="unitary"))
    assert chosen.program.body.construction == "unitary"


@pytest.mark.parametrize(
    ("graph", "way", "widths"),
    [
        ("complete:200", "device", [17, 20]),
        ("complete:512", "device", [18]),
        ("complete:512", "sampler", [18, 21]),
    ],
)
def test_a_shallow_circuit_of_over_twenty_qubits_is_routed_only_for_a_sampler(
    routed, graph, way, widths
):
    backend = AerSimulator(n_qubits=30)
    given = backend if way == "device" else BackendSamplerV2(backend=backend)
    runner_for(qstride.plan(graph, **SHORT), **{way: given})
    assert routed == widths


def test_a_noisy_unary_circuit_that_is_too_wide_is_refused_with_its_chance(one_megabyte):
    cx = runner_for(
        qstride.plan("cycle:8", start=0, steps=2), CircuitOptions("unary", "narrow"), noise=0.02
    ).program.gate_counts.cx
    chance = (1 - 0.02 * 15 / 16) ** cx
    with pytest.raises(qstride.LimitError) as refusal:
        qstride.evolve(noise=0.02, **UNARY)
    assert str(refusal.value) == (
        f"this circuit would run without any error with probability {chance:.2g}, but is too large "
        "to simulate with noise: a state vector of 16 qubits needs 1 MiB of memory and 977 KiB is "
        "free; use encoding='full', or drop noise=..."
    )
    assert qstride.evolve(**UNARY).agrees
    assert qstride.evolve(noise=0.02, **UNARY | {"encoding": "full"}).noise


def test_a_unary_circuit_that_is_too_wide_on_a_device_names_the_device(one_megabyte, routed):
    device = GenericBackendV2(16, ["u", "cx"], noise_info=False, seed=0)
    with pytest.raises(qstride.LimitError, match=r"probability 1, .* or drop device=...$"):
        qstride.evolve(device=device, **UNARY)


class CircuitReceivedError(Exception):
    """Ends a run once its sampler has the circuit, and holds the circuit's number of qubits."""


@pytest.mark.parametrize(("graph", "encoding"), [("simplex:32", "full"), ("cycle:8", "unary")])
def test_a_sampler_gets_a_circuit_that_is_too_wide_for_this_machine(one_megabyte, graph, encoding):
    def run(pubs, shots):
        raise CircuitReceivedError(pubs[0].num_qubits)

    with pytest.raises(CircuitReceivedError) as received:
        qstride.run(graph, encoding=encoding, sampler=SimpleNamespace(run=run), **SHORT)
    assert received.value.args[0] >= 16


def test_a_dephased_unary_circuit_is_refused_without_a_chance_of_no_error(monkeypatch):
    """Its gates are perfect, so that chance would be 1 and say nothing."""
    monkeypatch.setattr(limits, "MAX_UPDATES", 1)
    with pytest.raises(qstride.LimitError, match=r"^the simulation is too long"):
        qstride.evolve("path:2", start=0, steps=1, encoding="unary", noise="dephasing:0.1")


def test_shots_that_leaked_are_counted_but_hit_no_place(monkeypatch):
    monkeypatch.setattr(runner, "sample", lambda *_: Counter({0: 4, 4: 3, 5: 2, 7: 1}))
    shots = runner_for(qstride.plan("complete:5", **SHORT), shots=10).sample()
    assert (shots.hits, shots.leaked, shots.total) == ({0: 4, 4: 3}, 3, 10)


def test_an_error_on_a_gate_that_only_the_readout_has_is_not_called_unused():
    model = NoiseModel()
    model.add_all_qubit_quantum_error(depolarizing_error(0.1, 2), "cx")
    notes = {
        graph: runner_for(qstride.plan(graph, steps=1, queries=0), noise=model).notes
        for graph in ("bipartite:1x1", "bipartite:2x2")
    }
    assert notes["bipartite:1x1"] == []
    assert notes["bipartite:2x2"] == [
        "the noise model's errors on cx had no effect, since the circuit that ran has no such gate"
    ]


def test_errors_on_particular_qubits_get_no_note_once_the_circuit_is_routed(routed):
    model = NoiseModel()
    model.add_quantum_error(depolarizing_error(0.1, 2), "cx", [0, 1])
    device = AerSimulator(noise_model=model, coupling_map=[[0, 1], [1, 2]])
    notes = runner_for(qstride.plan("cycle:4", **SHORT), device=device).notes
    assert not any("particular qubits" in note for note in notes)
