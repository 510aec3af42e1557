"""A noisy curve, from the density matrix.

A state vector will not do here: under noise it is only one random trajectory.
"""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit import Instruction
from qiskit.circuit.library import UnitaryGate
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel

from qstride.arrays import Array, Floats
from qstride.backends.limits import BYTES_PER_AMPLITUDE, MAX_JOB_GATES, Limits
from qstride.backends.noisy.models import (
    JOB_UPDATES,
    aer_options,
    in_noisy_gates,
    missing_gates_as_matrices,
    noisy_seconds,
)
from qstride.backends.readings import Recorder, place_summer
from qstride.circuits.gates.block import Op, calls_of
from qstride.circuits.gates.counts import count_gates
from qstride.circuits.gates.detection import is_detection
from qstride.circuits.program import Program, elementary_circuit
from qstride.errors import InputError, LimitError
from qstride.jobs import run_job
from qstride.machine import require_memory
from qstride.messages import Option
from qstride.progress import Progress, silent

_JOB_GATES = 50_000
"""The gates of one job. Longer jobs take more memory, and shorter ones copy the matrix more often.
"""

_MOST_GATES = 10 * MAX_JOB_GATES
"""The limit on the gates of all jobs. Each must be handed to Aer, however small the matrix."""

_COPIES = 8
"""The copies of the density matrix that exist at once: Aer's, and those going into or out of a job.
"""

_INSTEAD = Option("shots", 1000)

_UNDETECTED = UnitaryGate(np.diag([1, 0]), label="undetected", check_input=False)
"""The projector on a detection's outcome 0. Aer applies it as given, although it is not unitary."""


def require_density_matrix(qubits: int, limits: Limits) -> None:
    """Refuse a density matrix that does not fit in memory, and point to shots."""
    size = _COPIES * BYTES_PER_AMPLITUDE["double"] * 4**qubits
    require_memory(size, f"a density matrix of {qubits} qubits", limits.way_out(_INSTEAD))


def simulate_noisy(
    program: Program,
    model: NoiseModel,
    limits: Limits,
    record: Recorder,
    progress: Progress = silent,
) -> None:
    """Run the program under the model, and pass every reading to `record`.

    Each reading is what the circuit would give if it ended there, so it includes the readout gates
    and their noise. The simulation then goes on from the state before those gates.
    """
    if "measure" in model.noise_instructions:
        raise InputError(
            "the noise model has errors on measurements; use ", Option("backend", "shots")
        )
    width = program.width
    layout = program.layout
    readout = program.readout
    require_density_matrix(width, limits)
    total = program.gate_counts.gates + count_gates(readout).gates * (program.reading_count - 1)
    limits.require_time(total, 4**width, _MOST_GATES, _INSTEAD)
    limits.announce(noisy_seconds(total, 2 * width), _INSTEAD)

    wires = program.measured_wires
    places = np.array([layout.decode(bits) for bits in range(2 ** len(wires))])
    read = place_summer(places, layout.place_count)
    jobs = _JobChain(width, model, limits, lambda found: record(read(found)), progress, total)
    for stretch, own in zip(program.stretches(), program.wires_at_readings(wires), strict=True):
        jobs.add(calls_of(stretch))
        before = jobs.finish() if readout else None
        jobs.add(readout)
        jobs.read(list(own))
        if before is not None:
            jobs.finish(go_on_from=before)
    jobs.finish()


class _JobChain:
    """Runs one long circuit as a chain of Aer jobs, each starting from the last one's density
    matrix.

    `report` is called with the probabilities of each reading, and `total` is the number of gates in
    all, for the progress bar.
    """

    def __init__(
        self,
        width: int,
        model: NoiseModel,
        limits: Limits,
        report: Callable[[Floats], None],
        progress: Progress,
        total: int,
    ) -> None:
        """Begin an empty first job, which starts with every qubit at 0."""
        self._width = width
        self._model = model
        self._options = aer_options(model, limits.precision)
        self._report = report
        self._progress = progress
        self._total = total
        self._done = 0
        self._lowered: dict[tuple[int, tuple[int, ...]], tuple[QuantumCircuit, int]] = {}
        self._begin_job()

    def _begin_job(self) -> None:
        self._job = QuantumCircuit(self._width)
        self._gates = 0
        self._readings = 0

    def add(self, ops: Iterable[Op]) -> None:
        """Append ops to the waiting job. A job that has grown long is run first."""
        for op in ops:
            if self._gates > min(_JOB_GATES, JOB_UPDATES // 4**self._width):
                self.finish()
            gate, wires = op
            if is_detection(gate):
                self._job.append(_UNDETECTED, wires)
                continue
            key = (id(gate), wires)
            if key not in self._lowered:
                circuit = in_noisy_gates(elementary_circuit([op], self._width), self._model)
                self._lowered[key] = missing_gates_as_matrices(circuit), count_gates([op]).gates
            lowered, gates = self._lowered[key]
            self._job.compose(lowered, inplace=True, copy=False)
            self._gates += gates

    def read(self, wires: list[int]) -> None:
        """Have the waiting job save the probabilities of these qubits at this point."""
        self._job.save_probabilities(wires, label=str(self._readings))
        self._readings += 1

    def finish(self, go_on_from: Array | None = None) -> Array:
        """Run the waiting job, report its readings, and return its final density matrix.

        The next job starts from that matrix, or from `go_on_from` if that is given.
        """

        def tick(share: float) -> None:
            self._progress("simulating with noise", self._done + share * self._gates, self._total)

        tick(0)
        self._job.save_density_matrix()
        seconds = noisy_seconds(self._gates, 2 * self._width)
        data = run_job(partial(_run, self._job, self._options), seconds, tick)
        for reading in range(self._readings):
            # Rounding can leave an empty entry of the diagonal slightly below zero.
            self._report(np.maximum(np.asarray(data[str(reading)]), 0))
        state = np.asarray(data["density_matrix"], dtype=complex)
        self._done += self._gates
        self._begin_job()
        # Aer's own instruction refuses a matrix with the rounding errors of single precision.
        start = [np.array(state if go_on_from is None else go_on_from)]
        self._job.append(Instruction("set_density_matrix", self._width, 0, start), self._job.qubits)
        return state


def _run(job: QuantumCircuit, options: dict[str, object]) -> dict[str, object]:
    result = AerSimulator(method="density_matrix", **options).run(job, shots=1).result()
    if not result.success:
        raise LimitError(f"Aer stopped ({result.status}); choose a smaller graph")
    return dict(result.data(0))
