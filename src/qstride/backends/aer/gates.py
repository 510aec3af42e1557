"""A circuit's blocks as the gates that Aer has built in.

A multi-controlled X stays one gate instead of becoming its CX circuit, and so never touches the
qubits that it borrows. A table of phases becomes a diagonal gate, and the narrow coin's reflection
becomes the rotations of `reflections.py`. Other blocks are replaced by the gates inside them.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from qiskit.circuit import Gate
from qiskit.circuit.library import RYGate
from qiskit.quantum_info import Statevector

from qstride.arrays import Array
from qstride.backends.aer.reflections import rotations_to_ones
from qstride.circuits.gates.block import Block, ControlledBlock, Op, Reflection, once_per_block
from qstride.circuits.gates.cosine_sine import FusedSteps
from qstride.circuits.gates.detection import is_detection
from qstride.circuits.gates.multi_controlled import ControlledXor, MultiX
from qstride.circuits.gates.multiplexors import DiagonalUnitary, MultiplexedRy
from qstride.circuits.gates.shannon import Synthesised
from qstride.circuits.gates.swaps import EXCHANGE, XOR_SWAP

MCX = "mcx"
MCRY = "mcry"
SWAP = "swap"
UNITARY = "unitary"
DIAGONAL = "diagonal"

_ROTATIONS_FROM_QUBITS = 4
"""A reflection on fewer qubits than this fuses into one small matrix, and is left as it is."""

_EMPTY = np.empty(0)
_Y_TO_Z = np.array([[1, -1j], [1, 1j]]) / np.sqrt(2)
"""The change of basis in which a Y rotation is diagonal."""


class AerGate(NamedTuple):
    """One gate in a form that Aer runs directly. Its `kind` says what `data` holds:

    - `MCX`: X on the last qubit, controlled by the others. It has no data.
    - `MCRY`: Ry(data[0]) on the last qubit, controlled by the others.
    - `SWAP`: the exchange of two qubits. It has no data.
    - `UNITARY`: the matrix `data`, with the first qubit as the least significant.
    - `DIAGONAL`: the diagonal matrix with the entries `data`, in the same order.
    """

    kind: str
    wires: tuple[int, ...]
    data: Array = _EMPTY


def to_aer_gates(ops: Sequence[Op]) -> Iterator[AerGate]:
    """Yield Aer's gates for the ops, on the circuit's own qubits and not yet fused."""
    for gate, wires in ops:
        for kind, inner, data in _lowered(gate):
            yield AerGate(kind, tuple(wires[wire] for wire in inner), data)


def _lowered(gate: Gate) -> list[AerGate]:
    """Return Aer's gates for one gate or block, on its qubits 0, 1, 2 and so on."""
    if is_detection(gate):
        # Project on the outcome 0, in which the walker was not absorbed.
        return [AerGate(DIAGONAL, (0,), np.array([1, 0], dtype=complex))]
    if not isinstance(gate, Block):
        wires = tuple(range(gate.num_qubits))
        return [
            AerGate(MCX, wires)
            if gate.name in ("x", "cx")
            else AerGate(UNITARY, wires, gate.to_matrix())
        ]
    return _lowered_block(gate)


@once_per_block
def _lowered_block(block: Block) -> list[AerGate]:
    """Return Aer's gates for a block: a short form if its class has one, or else its own gates."""
    wires = tuple(range(block.num_qubits))
    if block is EXCHANGE:
        return [AerGate(SWAP, wires)]
    if block is XOR_SWAP:
        return [AerGate(MCX, wires), AerGate(SWAP, wires)]
    if isinstance(block, MultiX):
        return [AerGate(MCX, wires[: block.controls + 1])]
    if isinstance(block, ControlledXor):
        return [AerGate(MCX, (*block.controls, *pair)) for pair in block.pairs]
    if isinstance(block, DiagonalUnitary):
        return [AerGate(DIAGONAL, wires, np.exp(1j * block.angles))]
    if isinstance(block, MultiplexedRy):
        phases = np.exp(0.5j * np.concatenate([-block.angles, block.angles]))
        return [
            AerGate(UNITARY, wires[-1:], _Y_TO_Z),
            AerGate(DIAGONAL, wires, phases),
            AerGate(UNITARY, wires[-1:], _Y_TO_Z.conj().T),
        ]
    if isinstance(block, FusedSteps | Synthesised):
        return [AerGate(UNITARY, wires, block.matrix.astype(complex))]
    if isinstance(block, Reflection) and (rotations := _as_rotations(block)):
        return rotations
    if isinstance(block, ControlledBlock):
        return [_guarded(gate, wires[: block.controls]) for gate in to_aer_gates(block.ops)]
    return list(to_aer_gates(block.ops))


def _guarded(gate: AerGate, guards: tuple[int, ...]) -> AerGate:
    """Add the controls of a `ControlledBlock`, here called guards, to a Toffoli gate inside it.

    Unless the guards are all 1, the block's gates cancel in pairs, so the result is the same. Aer
    runs the gate several times faster, because each control halves the amplitudes that it touches.
    """
    if gate.kind != MCX or len(gate.wires) != 3:
        return gate
    return AerGate(MCX, (*(wire for wire in guards if wire not in gate.wires), *gate.wires))


def _as_rotations(reflection: Reflection) -> list[AerGate] | None:
    """Return a reflection as controlled rotations, or None if it is too small or its state
    unsuited.

    The state to reflect about is found by simulating the gates of the block's `preparation`, so
    that a wrong gate there still gives a wrong result.
    """
    spread = reflection.preparation
    width = spread.num_qubits
    if width < _ROTATIONS_FROM_QUBITS:
        return None
    state = Statevector.from_label("1" * width).evolve(spread.definition).data.real
    found = rotations_to_ones(state / np.linalg.norm(state))
    if found is None:
        return None
    flipped_wires, rotations = found
    flips = [AerGate(MCX, (wire,)) for wire in flipped_wires]
    # Aer is slower with one control than with none, and these controls are optional.
    steps = [(on[-1:] if len(on) == 2 else on, angle) for on, angle in rotations]
    wires = tuple(range(width + reflection.controls))
    turn = -np.pi
    if not reflection.controls:
        # The last rotation is then on all of `wires`, and merges with the turn.
        turn -= 2 * steps.pop()[1]
    down = [_rotation(on, angle) for on, angle in steps]
    up = []
    for on, angle in steps:
        # An extra 2π on the last gate is the overall −1.
        extra = 2 * np.pi if reflection.negated and on == (0,) else 0.0
        up.append(_rotation(on, extra - angle))
    # Ry(−π)·X is Z, here on all ones alone, and Ry(−a)·Z·Ry(a) is Ry(−2a)·Z.
    return [*flips, *down, AerGate(MCX, wires), _rotation(wires, turn), *reversed(up), *flips]


def _rotation(wires: tuple[int, ...], angle: float) -> AerGate:
    if len(wires) == 1:
        return AerGate(UNITARY, wires, RYGate(angle).to_matrix())
    return AerGate(MCRY, wires, np.array([angle]))
