"""The three ways to simulate noise: drawn faults, Aer's trajectories, and the density matrix."""

from collections import Counter
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
import scipy.stats
from qiskit import ClassicalRegister, QuantumCircuit
from qiskit.quantum_info import Pauli, Statevector
from support import compile_search

import qstride
from qstride.backends import limits
from qstride.backends.aer import shots, statevector
from qstride.backends.aer.state import DenseState
from qstride.backends.aer.workload import Workload, workload
from qstride.backends.limits import Limits
from qstride.backends.noisy import density, faults, trajectories
from qstride.backends.noisy.models import noise_model, noisy_seconds
from qstride.circuits.gates.block import unrolled
from qstride.circuits.gates.counts import count_gates
from qstride.circuits.gates.detection import ABSORBED
from qstride.circuits.options import CircuitOptions
from qstride.progress import silent

MODEL = noise_model("depolarizing:0.01")


def program_of(graph, **options):
    return compile_search(qstride.plan(graph, **options), CircuitOptions("full", "narrow"))


@pytest.fixture(scope="module")
def search():
    """A small search with nested blocks and readout gates."""
    return program_of("bipartite:1x2", steps=2, queries=2)


@pytest.fixture
def job_seconds(monkeypatch):
    """The expected seconds of each job. Every job also reports that it is half done."""
    expected = []

    def run_job(job, seconds, tick):
        expected.append(seconds)
        tick(0.5)
        return job()

    for module in (shots, density, trajectories):
        monkeypatch.setattr(module, "run_job", run_job)
    return expected


@pytest.fixture
def warnings_given(monkeypatch):
    """The warnings of slow runs. Every run counts as slow, and its time is shown in seconds."""
    given = []
    monkeypatch.setattr(limits, "SLOW_SECONDS", 0)
    monkeypatch.setattr(limits, "rough_time", "{:.6g} s".format)
    monkeypatch.setattr(limits, "warn", given.append)
    return given


def state_with_faults(program, shot):
    """Run the elementary gates in Qiskit, with each fault's two Paulis after its CX."""
    paulis_after = dict(shot)
    circuit = QuantumCircuit(program.width)
    cx = 0
    for gate, wires in unrolled(program.ops(flat_rounds=0, measure=True)):
        circuit.append(gate, wires)
        if gate.name == "cx":
            if cx in paulis_after:
                target, control = divmod(paulis_after[cx], 4)
                circuit.append(Pauli("IXYZ"[target] + "IXYZ"[control]), wires)
            cx += 1
    return Statevector(circuit)


@pytest.mark.parametrize("precision", ["double", "single"])
def test_each_shot_is_the_circuit_with_the_paulis_of_its_faults(monkeypatch, search, precision):
    rng = np.random.default_rng(0)
    cx = search.gate_counts.cx
    faulty_shots = [[(0, 2), (1, 11), (cx - 1, 1)]]
    for paulis in range(1, 16):
        first, second = sorted(rng.choice(cx, 2, replace=False).tolist())
        faulty_shots.append([(first, paulis), (second, 16 - paulis)])
    faulty_shots.sort()
    monkeypatch.setattr(faults, "_draw_faults", lambda *_: faulty_shots)
    every_qubit = range(search.width)
    probabilities = DenseState.probabilities
    found = []

    def spy(state, qubits):
        found.append(probabilities(state, every_qubit))
        return probabilities(state, qubits)

    monkeypatch.setattr(DenseState, "probabilities", spy)
    counts = faults.sample_with_faults(search, 0.1, Limits(precision), 20, 0, silent)
    assert counts.total() == 20
    # The shots without a fault come last, from one state.
    expected = [state_with_faults(search, shot).probabilities() for shot in [*faulty_shots, []]]
    assert np.array(found) == pytest.approx(np.array(expected), abs=1e-5)


def test_a_depolarized_cx_gets_each_pair_of_paulis_a_sixteenth_of_its_rate():
    rate, count = 0.8, 4000
    drawn = faults._draw_faults(np.random.default_rng(0), 1, rate, count)
    paulis = Counter(pair for ((_, pair),) in drawn)
    assert paulis.keys() == set(range(1, 16))
    found = [count - len(drawn), *paulis.values()]
    expected = count * np.array([1 - rate + rate / 16, *[rate / 16] * 15])
    assert scipy.stats.chisquare(found, expected).pvalue > 0.01


def test_the_limit_on_shots_with_faults_counts_the_readout(monkeypatch, search):
    gates = workload(search, read_out=True).gates
    monkeypatch.setattr(faults, "MAX_STREAMED_GATES", gates - 1)
    with pytest.raises(qstride.LimitError, match=f"too long: {gates} gates.*use fewer shots"):
        faults.sample_with_faults(search, 0.1, Limits(), 1, 0, silent)


def test_the_time_of_faults_is_estimated_even_for_the_shortest_circuits():
    def seconds(cx, fused_gates):
        work = Workload([], fused_gates, numbers=0, stored_numbers=0, seconds=fused_gates)
        return faults.fault_seconds(SimpleNamespace(cx=cx, gates=cx), work, 0.5, 10)

    assert seconds(0, 0) == 0
    # Each further fused gate adds the same time, from the first on.
    assert seconds(4, 2) - seconds(4, 1) == pytest.approx(seconds(4, 3) - seconds(4, 2))


def read_noisy(program, model, progress=silent):
    readings = []
    density.simulate_noisy(program, model, Limits(), readings.append, progress)
    return np.array([reading.places for reading in readings])


def test_the_density_matrix_goes_on_after_a_detection_between_two_readings():
    program = program_of("cycle:4", start=0, steps=4, absorb=1)
    program = replace(program, body=replace(program.body, readings=[(2, 2)]))
    pure = []
    statevector.simulate(program, Limits(), pure.append)
    found = read_noisy(program, noise_model("depolarizing:0"))
    assert found == pytest.approx(np.array([reading.places for reading in pure]))
    assert found[-1].sum() < found[1].sum() < 1


@pytest.mark.parametrize("limit", ["gates", "updates"])
def test_a_density_matrix_runs_in_jobs_that_end_once_they_pass_a_limit(
    monkeypatch, job_seconds, limit
):
    program = program_of("complete:4", steps=3, queries=2)
    whole = read_noisy(program, MODEL)
    assert len(job_seconds) == 1
    job_seconds.clear()
    most = program.gate_counts.gates * 3 // 5
    if limit == "gates":
        monkeypatch.setattr(density, "_JOB_GATES", most)
    else:
        monkeypatch.setattr(density, "JOB_UPDATES", most * 4**program.width)
    assert read_noisy(program, MODEL) == pytest.approx(whole)
    first, _ = job_seconds
    step = count_gates(program.body.step).gates
    qubits = 2 * program.width
    assert noisy_seconds(most, qubits) < first <= noisy_seconds(most + step, qubits)


def test_a_job_may_end_after_any_block_of_a_circuit_with_a_readout(monkeypatch, search):
    whole = read_noisy(search, MODEL)
    monkeypatch.setattr(density, "_JOB_GATES", 0)
    assert read_noisy(search, MODEL) == pytest.approx(whole)


def test_the_jobs_of_a_density_matrix_share_its_time_and_its_progress(
    search, job_seconds, warnings_given
):
    shown = []
    read_noisy(search, MODEL, lambda task, done, total: shown.append(done / total))
    assert warnings_given == [f"this run will take {sum(job_seconds):.6g} s; quicker: shots=1000"]
    shares = np.array(job_seconds) / sum(job_seconds)
    assert shown[1::2] == pytest.approx(np.cumsum(shares) - shares / 2)


def test_a_job_of_noiseless_shots_shows_the_share_that_is_done(search, job_seconds):
    shown = []
    shots.sample(search, Limits(), 5, 0, lambda task, done, total: shown.append(done / total))
    assert shown == [0.5]


def three_measured_qubits(register="vertex"):
    circuit = QuantumCircuit(3)
    circuit.add_register(ClassicalRegister(3, register))
    circuit.x(1)
    circuit.measure(range(3), range(3))
    return circuit


@pytest.fixture
def methods(monkeypatch):
    """Aer's method for each batch of noisy shots, none of which is really drawn."""
    used = []

    def draw_on_aer(circuit, count, seeds, options):
        used.append(options["method"])
        return Counter({0: count})

    monkeypatch.setattr(trajectories, "draw_on_aer", draw_on_aer)
    return used


@pytest.mark.parametrize(
    ("count", "method", "advice"),
    [(8, "statevector", "; quicker: fewer shots=..."), (9, "density_matrix", "")],
)
def test_fewer_shots_are_advised_only_if_each_is_simulated(
    methods, warnings_given, job_seconds, count, method, advice
):
    trajectories.sample_noisy(three_measured_qubits(), MODEL, Limits(), count, 0, silent)
    assert methods == [method]
    assert warnings_given == [f"this run will take {sum(job_seconds):.6g} s{advice}"]


def test_progress_moves_through_each_batch_of_noisy_shots(monkeypatch, methods, job_seconds):
    monkeypatch.setattr(trajectories, "_LEAST_BATCH", 4)
    monkeypatch.setattr(trajectories, "JOB_UPDATES", 0)
    shown = []
    trajectories.sample_noisy(
        three_measured_qubits(), MODEL, Limits(), 6, 0, lambda _, *step: shown.append(step)
    )
    assert shown == [(0, 6), (2, 6), (4, 6), (5, 6)]
    assert job_seconds == pytest.approx([count * noisy_seconds(4, 3) for count in (4, 2)])


def test_noisy_shots_with_a_detection_are_expected_to_take_a_pass_each(
    methods, warnings_given, job_seconds
):
    """So many shots would otherwise come from one density matrix, in the time of a few."""
    trajectories.sample_noisy(three_measured_qubits(ABSORBED), MODEL, Limits(), 5000, 0, silent)
    seconds = 5000 * noisy_seconds(4, 3)
    assert methods == ["statevector"]
    assert job_seconds == pytest.approx([seconds])
    assert warnings_given == [f"this run will take {seconds:.6g} s; quicker: fewer shots=..."]
