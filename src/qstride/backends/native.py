"""A program's gates in the forms that Aer runs directly.

A multi-controlled gate stays one gate instead of becoming its CX circuit, and so never touches
the qubits that it borrows. Every other block is opened.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from qiskit.circuit import Gate

from qstride.arrays import Array
from qstride.circuits.block import Block, Op
from qstride.circuits.borrowing import ControlledXor, MultiX
from qstride.circuits.multiplexing import MultiplexedRy, PhaseTable
from qstride.circuits.orthogonal import FusedSteps
from qstride.circuits.swaps import EXCHANGE, XOR_SWAP

FLIP, SWAP, UNITARY, DIAGONAL = "flip", "swap", "unitary", "diagonal"

_EMPTY = np.empty(0)
_Y_TO_Z = np.array([[1, -1j], [1, 1j]]) / np.sqrt(2)


class Native(NamedTuple):
    """`flip` is X on the last wire, controlled by the others."""

    kind: str
    wires: tuple[int, ...]
    data: Array = _EMPTY


def to_native(ops: Sequence[Op]) -> Iterator[Native]:
    for gate, wires in ops:
        for kind, inner, data in _lowered(gate):
            yield Native(kind, tuple(wires[wire] for wire in inner), data)


def _lowered(gate: Gate) -> list[Native]:
    if not isinstance(gate, Block):
        wires = tuple(range(gate.num_qubits))
        return [
            Native(FLIP, wires)
            if gate.name in ("x", "cx")
            else Native(UNITARY, wires, gate.to_matrix())
        ]
    if "native" not in gate.memo:
        gate.memo["native"] = _lowered_block(gate)
    lowered: list[Native] = gate.memo["native"]
    return lowered


def _lowered_block(block: Block) -> list[Native]:
    wires = tuple(range(block.num_qubits))
    if block is EXCHANGE:
        return [Native(SWAP, wires)]
    if block is XOR_SWAP:
        return [Native(FLIP, wires), Native(SWAP, wires)]
    if isinstance(block, MultiX):
        return [Native(FLIP, wires[: block.controls + 1])]
    if isinstance(block, ControlledXor):
        return [Native(FLIP, (*block.controls, *pair)) for pair in block.pairs]
    if isinstance(block, PhaseTable):
        return [Native(DIAGONAL, wires, np.exp(1j * block.angles))]
    if isinstance(block, MultiplexedRy):
        phases = np.exp(0.5j * np.concatenate([-block.angles, block.angles]))
        return [
            Native(UNITARY, wires[-1:], _Y_TO_Z),
            Native(DIAGONAL, wires, phases),
            Native(UNITARY, wires[-1:], _Y_TO_Z.conj().T),
        ]
    if isinstance(block, FusedSteps):
        return [Native(UNITARY, wires, block.matrix.astype(complex))]
    return list(to_native(block.ops))
