"""Any graph, at a cost that grows only with its arcs, however unequal its degrees are."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from qstride.arrays import Floats, Ints
from qstride.circuits.gates.bits import bit_of, log2_floor, lowest_set_bit
from qstride.circuits.gates.block import Op, grouped
from qstride.circuits.gates.controls import phase_on_ones
from qstride.circuits.gates.logic import Logic
from qstride.circuits.gates.multiplexors import (
    MAX_TABLE_WIRES,
    DiagonalUnitary,
    controlled_diagonal,
    multiplexed_ry,
)
from qstride.circuits.gates.ops import Ops
from qstride.circuits.gates.permutations import permute
from qstride.circuits.gates.preparation import prepare_table
from qstride.circuits.gates.qrom import QROM
from qstride.circuits.gates.swaps import EXCHANGE
from qstride.circuits.layouts.base import LEAKED, FullLayout, is_table_cheaper, width_for
from qstride.circuits.options import BLOCKS
from qstride.errors import LimitError
from qstride.graphs import Graph, Marked
from qstride.machine import require_memory
from qstride.messages import Message, Option

# Estimates, which choose between two circuits without building either. A poor one costs gates.
_LOOKUP_SETUP = 700
"""The CX that a QROM spends on its setup, whatever its entries."""

_CX_TO_SELECT = 3.5
"""The CX to select one entry of a QROM: 3, and its share of the unary iteration."""

_BITS_A_CX = 4
"""How many bits of an entry's value one CX writes."""

_CX_TO_READ_OUT = 5
"""The CX for each arc of the QROM that finds its vertex. Most neighbouring entries are equal."""

_CX_A_CONTROL = 8
"""The CX that each control adds to a multi-controlled Z on borrowed qubits."""

_BYTES_PER_ENTRY = 40
"""The memory, for each address and each qubit, of the shift's layers and their angles."""


class SegmentLayout(FullLayout):
    """One register, `arc`, numbers all arcs, and each vertex owns a segment of those addresses.

    A vertex's segment has 2^⌈log₂ degree⌉ addresses. The largest come first, so each starts at a
    multiple of its size: the low bits of an address choose the arc, and the high bits the vertex.
    For example, the degrees 3, 2, 2, 1 get the addresses 0–3, 4–5, 6–7 and 8.

    The coin's state then takes one multiplexed rotation for each low bit, and the shift is one
    permutation. The register `vertex` stays zero until `read_out` looks up the segment's owner.

    With `may_look_up`, the shift and the readout are each a QROM, which takes many ancillas, where
    that is *estimated* to save CX. The estimates price the other circuit as if it needed all its
    controls. It drops those that its table does not depend on, so a chosen QROM can cost more.
    For example, if no vertex has degree 1, the readout never depends on the lowest address bit.

    Users know this layout as the construction `blocks`.
    """

    construction = BLOCKS
    always_reads_out = True
    coin_state_varies = True
    meanings = FullLayout.meanings | {
        "arc": "the arc; each vertex has a range of these values",
    }

    def __init__(self, graph: Graph, *, may_look_up: bool) -> None:
        """Assign the segments, and refuse a graph whose tables would be too large."""
        super().__init__(graph)
        self._may_look_up = may_look_up
        arcs = graph.arcs
        self._bits: Ints = np.ceil(np.log2(np.maximum(arcs.degrees, 1))).astype(np.int64)
        sizes = np.where(arcs.degrees > 0, 2**self._bits, 0)
        self._order = np.argsort(-sizes, kind="stable")
        self._owners = np.repeat(self._order, sizes[self._order])
        self._firsts = np.empty_like(sizes)
        self._firsts[self._order] = np.cumsum(sizes[self._order]) - sizes[self._order]
        self._addresses = (self._firsts - arcs.starts[:-1])[arcs.tails] + np.arange(graph.arc_count)
        self.measured = {"vertex": self.register("vertex", width_for(graph.vertex_count))}
        self.vertex = self.register("arc", width_for(len(self._owners)))
        self.coin = self.vertex[: max(1, int(self._bits.max()))]
        width = len(self.vertex)
        way_out = Message("use ", Option("backend", "exact"))
        if width > MAX_TABLE_WIRES:
            raise LimitError(
                f"this circuit needs tables over {width} qubits, past the limit of "
                f"{MAX_TABLE_WIRES}; ",
                way_out,
            )
        require_memory(_BYTES_PER_ENTRY * width * 2**width, "this circuit's tables", way_out)

    @property
    def least_width(self) -> int:
        return len(self.vertex)

    @cached_property
    def _weights(self) -> Floats:
        weights = np.zeros(2 ** len(self.vertex))
        weights[self._addresses] = self.graph.arcs.relative_weights
        return weights

    def prepare(self, ops: Logic) -> None:
        prepare_table(ops, self._weights[None], [], self.vertex)

    @cached_property
    def _coin_preparation(self) -> list[Op]:
        """The gates that take the first address of each segment to that vertex's state |s⟩."""
        ops = Ops()
        for bit in reversed(range(int(self._bits.max()))):
            # The segments that reach this bit come first, and the others must not be touched.
            halves = np.sqrt(self._weights.reshape(-1, 2, 2**bit).sum(axis=2))
            angles = 2 * np.arctan2(halves[:, 1], halves[:, 0])
            addresses_reached = (self._bits[self._owners] > bit).sum()
            angles[addresses_reached // 2 ** (bit + 1) :] = 0
            multiplexed_ry(ops, angles, self.vertex[bit + 1 :], self.vertex[bit])
        return ops

    def grover_coin(self, ops: Logic) -> None:
        ops.undo(self._coin_preparation)
        if self._are_patterns_cheaper:
            for wires, value in self._first_address_patterns():
                with ops.matching(wires, value):
                    ops.mcz(wires)
            ops.negate(self.vertex[0])
        else:
            ops.add(DiagonalUnitary(math.pi * (1 - self._is_first())), *self.vertex)
        ops.extend(self._coin_preparation)

    def phase_coin_state(self, ops: Logic, angle: float, controls: Sequence[int]) -> None:
        ops.undo(self._coin_preparation)
        if self._are_patterns_cheaper:
            for wires, value in self._first_address_patterns():
                with ops.matching(wires, value):
                    phase_on_ones(ops, angle, [*wires, *controls])
        else:
            controlled_diagonal(ops, angle * self._is_first(), self.vertex, controls)
        ops.extend(self._coin_preparation)

    @cached_property
    def _are_patterns_cheaper(self) -> bool:
        """Whether multi-controlled gates find the first addresses in fewer CX than a table."""
        controls = sum(len(wires) for wires, _ in self._first_address_patterns())
        return bool(_CX_A_CONTROL * controls < 2 ** len(self.vertex))

    def flag_coin_state(self, ops: Logic) -> int:
        ops.undo(self._coin_preparation)
        flag = ops.ancilla()
        multiplexed_ry(ops, math.pi * self._is_first(), self.vertex, flag)
        return flag

    def _is_first(self) -> Floats:
        """Return a table that is 1 at the first address of each segment, and 0 elsewhere."""
        table = np.zeros(2 ** len(self.vertex))
        table[self._firsts[self.graph.arcs.degrees > 0]] = 1
        return table

    def _first_address_patterns(self) -> Iterator[tuple[list[int], int]]:
        """Yield disjoint conditions, each as qubits and their value, for being a first address."""
        bits = self._bits[self._owners]
        address = 0
        while address < len(bits):
            # The segments from `address` to `end` have 2^low addresses each.
            low = int(bits[address])
            end = int(np.searchsorted(-bits, -bits[address], side="right"))
            free = _aligned_bits(address, end)
            if not low:
                free = min(free, len(self.vertex) - 1)  # A condition needs a qubit.
            high_value = address >> free
            yield self.vertex[:low] + self.vertex[free:], high_value << low
            address += 2**free

    def shift(self, ops: Logic) -> None:
        """Permute the addresses, by a Beneš network or by a QROM, a swap and the QROM again."""
        images = self._addresses[self.graph.arcs.reverse]
        width = len(self.vertex)
        if ops.shallow and self._may_look_up and self._is_shift_cheaper_by_lookup:
            body = ops.fresh()
            copy = [body.ancilla() for _ in self.vertex]
            rising = np.argsort(self._addresses)
            table = QROM(width, width, self._addresses[rising], images[rising])
            # The shift is its own inverse, so the same table clears the copy.
            body.add_with_ancillas(table, *self.vertex, *copy)
            body.extend((EXCHANGE, pair) for pair in zip(self.vertex, copy, strict=True))
            body.add_with_ancillas(table, *self.vertex, *copy)
            ops.extend(body)
        else:
            every = np.arange(2**width)
            every[self._addresses] = images
            permute(ops, every, self.vertex)

    def packed_vertex(self) -> str:
        return "zero"

    def read_out(self, ops: Logic) -> None:
        """Apply |arc⟩|0⟩ → |arc⟩|its vertex⟩, by a QROM or a multiplexed Ry(π) for each bit."""
        index = self.measured["vertex"]
        width = len(self.vertex)
        is_lookup_cheaper = self._lookup_cx(_CX_TO_READ_OUT) < len(index) * 2**width
        if ops.shallow and self._may_look_up and is_lookup_cheaper:
            # Unused addresses count too: SKW's query runs with the coin's state undone.
            table = QROM(width, len(index), np.arange(len(self._owners)), self._owners)
            ops.add_with_ancillas(table, *self.vertex, *index)
            return
        owners = np.pad(self._owners, (0, 2**width - len(self._owners)), mode="edge")
        body = Ops()
        for bit, wire in enumerate(index):
            multiplexed_ry(body, math.pi * bit_of(owners, bit), self.vertex, wire)
        ops.append(grouped("vertex_table", body))

    def notes(self, *, shallow: bool) -> list[str]:
        notes = list(self.remarks)
        if shallow and not self._may_look_up and self._is_shift_cheaper_by_lookup:
            cause = "the exported shift is a lookup too wide for Aer, so narrow's was run; "
            notes.append(Message(cause, Option("backend", "sparse"), " runs the lookup"))
        return notes

    @property
    def _is_shift_cheaper_by_lookup(self) -> bool:
        width = len(self.vertex)
        by_lookup = 2 * self._lookup_cx(_CX_TO_SELECT + width / _BITS_A_CX)
        by_network = (2 * width + 1) * 2 ** (width - 1)
        return bool(by_lookup < by_network)

    def _lookup_cx(self, cx_an_arc: float) -> float:
        return cx_an_arc * self.graph.arc_count + _LOOKUP_SETUP

    def mark(self, ops: Logic, marked: Marked, controls: Sequence[int]) -> None:
        width = len(self.vertex) + len(controls)
        if is_table_cheaper(len(marked.vertices), width):
            angles = math.pi * np.isin(self._owners, marked.vertices)
            controlled_diagonal(ops, angles, self.vertex, controls)
            return
        for vertex in marked.vertices:
            wires = self.vertex[self._bits[vertex] :]
            with ops.matching(wires, int(self._firsts[vertex] >> self._bits[vertex])):
                ops.mcz([*wires, *controls])

    def places(self) -> Ints:
        unused = 2 ** len(self.vertex) - len(self._owners)
        return np.pad(self._owners, (0, unused), constant_values=LEAKED)

    def arc_state(self, tail: int, head: int) -> int:
        return int(self._addresses[self.graph.arcs.index(tail, head)]) << self.vertex[0]

    def arc_states(self) -> list[int]:
        return list((self._addresses << self.vertex[0]).tolist())


def _aligned_bits(begin: int, end: int) -> int:
    """Return the largest n such that 2^n divides `begin`, and begin + 2^n ≤ end."""
    fitting = log2_floor(end - begin)
    return min(fitting, lowest_set_bit(begin)) if begin else fitting
