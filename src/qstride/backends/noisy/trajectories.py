"""Shots under any noise model, with Aer drawing the errors of each shot as it goes."""

from collections import Counter
from functools import partial

from qiskit import QuantumCircuit
from qiskit_aer.noise import NoiseModel

from qstride.backends.aer.shots import draw_on_aer
from qstride.backends.limits import FEWER_SHOTS, MAX_JOB_GATES, Limits
from qstride.backends.noisy.models import (
    JOB_UPDATES,
    aer_options,
    missing_gates_as_matrices,
    noisy_seconds,
)
from qstride.circuits.gates.detection import measures_midway
from qstride.jobs import run_job
from qstride.progress import Progress

_LEAST_BATCH = 32
"""The fewest shots in one job. Fewer would show progress sooner, but resend the circuit more often.
"""

_DENSE_QUBITS = 12
"""The most qubits of a density matrix that may be used in place of single shots. It takes 256 MB.
"""


def _prefers_density(qubits: int, shots: int, has_detections: bool) -> bool:
    """Whether to sample from one density matrix, which costs as much as 2^qubits shots.

    After a measurement on the way, each shot would need a matrix of its own.
    """
    return 2**qubits < shots and qubits <= _DENSE_QUBITS and not has_detections


def shots_seconds(gates: int, qubits: int, shots: int, has_detections: bool = False) -> float:
    """Estimate how long `sample_noisy` takes."""
    if _prefers_density(qubits, shots, has_detections):
        return noisy_seconds(gates, 2 * qubits)
    return shots * noisy_seconds(gates, qubits)


def sample_noisy(
    circuit: QuantumCircuit,
    model: NoiseModel,
    limits: Limits,
    shots: int,
    seed: int,
    progress: Progress,
) -> Counter[int]:
    """Draw noisy shots in batches, and count their bit strings.

    `circuit` must already be in the gates that the model acts on.
    """
    circuit = missing_gates_as_matrices(circuit)
    # Routing may pass through qubits that the search does not need; Aer drops the idle rest.
    active = len({qubit for instruction in circuit.data for qubit in instruction.qubits})
    limits.require_state(active)
    has_detections = measures_midway(circuit)
    dense = _prefers_density(active, shots, has_detections)
    gates = len(circuit.data)
    passes = 2**active if dense else shots
    limits.require_time(gates, passes * 2**active, 2 * MAX_JOB_GATES, FEWER_SHOTS)
    seconds = shots_seconds(gates, active, shots, has_detections)
    limits.announce(seconds, None if dense else FEWER_SHOTS)
    # The batches depend on the circuit alone, so a seed gives the same shots on any machine.
    batch = shots if dense else max(_LEAST_BATCH, JOB_UPDATES // (gates * 2**active))
    method = "density_matrix" if dense else "statevector"
    options = {"method": method, **aer_options(model, limits.precision)}
    counts: Counter[int] = Counter()
    for done in range(0, shots, batch):
        size = min(batch, shots - done)

        def tick(share: float, done: int = done, size: int = size) -> None:
            progress("simulating with noise", done + share * size, shots)

        tick(0)
        job = partial(draw_on_aer, circuit, size, [seed, done], options)
        counts += run_job(job, seconds * size / shots, tick)
    return counts
