"""Sampling a measured circuit, on Aer's SamplerV2 or on any other Qiskit sampler."""

import threading
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from typing import Any

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit import Gate
from qiskit.circuit import library as standard
from qiskit.providers import BackendV2
from qiskit_aer.primitives import SamplerV2

from qstride.backends import budget
from qstride.backends.lowering import Lowering
from qstride.backends.native import FLIP, ROTATE, UNITARY, Native
from qstride.backends.statevector import simulation
from qstride.circuits.block import circuit_of
from qstride.circuits.devices import route
from qstride.circuits.elementary import elementary_search
from qstride.circuits.program import Program, add_measurements
from qstride.errors import InputError
from qstride.machine import require_memory
from qstride.progress import Progress, silent

_LONG_UPDATES = 2e9
_BYTES_PER_NUMBER = 100


def sample(
    program: Program, shots: int, seed: int, precision: str = "double", progress: Progress = silent
) -> Counter[int]:
    """How often each measured word came up, the first classical register in its lowest bits."""
    budget.require_state(program, program.width, precision)
    gates, numbers = budget.native_gates(program)
    advice = budget.way_out(program).replace("use ", "use --backend statevector, ", 1)
    budget.require_time(gates, program.width, budget.MAX_JOB_GATES, advice)
    require_memory(numbers * _BYTES_PER_NUMBER, "the circuit", advice)
    sampler = aer_sampler(seed, method="statevector", precision=precision, fusion_enable=False)
    circuit = native_circuit(program)
    if progress is silent or gates << program.width < _LONG_UPDATES:
        return draw(sampler, circuit, shots)
    with _clock(progress, gates * _seconds_per_gate(program, precision)):
        return draw(sampler, circuit, shots)


def sample_with(program: Program, sampler: Any, shots: int) -> Counter[int]:
    """Run on the user's sampler, routed for its backend if it has one."""
    if not callable(getattr(sampler, "run", None)):
        raise InputError(f"sampler must be a Qiskit sampler such as SamplerV2, not {sampler!r}")
    circuit = elementary_search(program, measure=True)
    backend = getattr(sampler, "backend", None)
    backend = backend() if callable(backend) else backend
    return draw(
        sampler, route(circuit, backend) if isinstance(backend, BackendV2) else circuit, shots
    )


def aer_sampler(seed: int, stream: int = 0, **options: object) -> SamplerV2:
    # Aer gives shot i the seed + i, so neighbouring seeds would share nearly all their shots.
    spread = int(np.random.SeedSequence([seed, stream]).generate_state(1, np.uint64)[0]) >> 2
    return SamplerV2(seed=spread, options={"backend_options": options})


def draw(sampler: Any, circuit: QuantumCircuit, shots: int) -> Counter[int]:
    result = sampler.run([circuit], shots=shots).result()[0]
    bits = result.join_data([register.name for register in circuit.cregs])
    return Counter(bits.get_int_counts())


def native_circuit(program: Program) -> QuantumCircuit:
    lowering = Lowering(program.width)
    rounds = (part.ops for part in program.rounds for _ in range(part.count))
    stages = chain([program.preparation], rounds, [program.readout])
    natives = [gate for ops in stages for gates in lowering.stream(ops) for gate in gates]
    natives += lowering.settle()
    made = {key: qiskit_gate(gate) for key, gate in {id(n): n for n in natives}.items()}
    circuit = circuit_of([(made[id(n)], n.wires) for n in natives], QuantumCircuit(program.width))
    measured = program.layout.measured
    add_measurements(
        circuit, {name: [lowering.qubit[w] for w in measured[name]] for name in measured}
    )
    return circuit


def qiskit_gate(native: Native) -> Gate:
    if native.kind == FLIP:
        return standard.MCXGate(len(native.wires) - 1) if native.wires[1:] else standard.XGate()
    if native.kind == ROTATE:
        # Aer knows this gate by its name alone.
        return Gate("mcry", len(native.wires), [float(native.data[0])])
    if native.kind == UNITARY:
        return standard.UnitaryGate(native.data, check_input=False)
    return standard.DiagonalGate(native.data.tolist())


def _seconds_per_gate(program: Program, precision: str) -> float:
    """Timed on the first walk step."""
    with simulation(program.width, precision) as aer:
        gates = next(aer.lowering.stream(program.rounds[-1].ops[-1:]))
        start = time.perf_counter()
        aer.apply(gates)
        return (time.perf_counter() - start) / max(1, len(gates))


@contextmanager
def _clock(progress: Progress, expected: float) -> Iterator[None]:
    """A sampler's job says nothing until it ends, so report the time against the estimate."""
    start, finished = time.perf_counter(), threading.Event()

    def tick() -> None:
        while not finished.wait(0.25):
            progress("sampling", min(time.perf_counter() - start, 0.99 * expected), expected)

    ticker = threading.Thread(target=tick, daemon=True)
    ticker.start()
    try:
        yield
    finally:
        finished.set()
        ticker.join()
