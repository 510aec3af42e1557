"""The note that another encoding would route to far fewer gates on the user's device."""

from contextlib import suppress
from dataclasses import replace

from qiskit import QuantumCircuit

from qstride.circuits.compiler import Compiler
from qstride.circuits.devices.device import Device
from qstride.circuits.devices.routing import two_qubit_gates
from qstride.circuits.devices.synthesis_choice import fewest_routed
from qstride.circuits.options import ENCODINGS
from qstride.errors import InputError
from qstride.messages import Message, Option

_FAR_FEWER = 0.5
"""Another encoding is named if it takes at most this share of the two-qubit gates."""


def encoding_notes(compiler: Compiler, device: Device, routed: QuantumCircuit) -> list[Message]:
    """Return a note on each encoding that needs far fewer two-qubit gates than `routed` has.

    Its figure comes from routing it too. An encoding whose basis knows the marks is no substitute.
    """
    gates = two_qubit_gates(routed)
    notes = []
    for name in ENCODINGS:
        options = replace(compiler.options, encoding=name, construction=None)
        other = replace(compiler, options=options)
        if name == compiler.encoding.name or other.encoding.knows_marks:
            continue
        with suppress(InputError):  # It may not hold this walk, or not fit the device.
            device.require_fit(other.builder.layout.width)
            # Routing takes long, and seldom removes gates.
            if other.program().gate_counts.cx > _FAR_FEWER * gates:
                continue
            program, rival = fewest_routed(other, device)
            if (fewer := two_qubit_gates(rival)) <= _FAR_FEWER * gates:
                figures = f"{fewer:,} two-qubit gates on {program.width} qubits, against {gates:,}"
                notes.append(Message(Option("encoding", name), f" would route to {figures} here"))
    return notes
