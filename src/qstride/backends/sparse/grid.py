"""The amplitudes of a basis, arranged as a grid so that a matrix can act on some target qubits.

The grid has a column for each value of the targets, and a row for each value of all the other
qubits. A matrix on the targets then acts on each row separately. For a coin, a row is a vertex and
its columns are the arcs that leave the vertex.

In general a row's amplitudes must be gathered from wherever they are in the array. But after a
shift that exchanges two registers, nearly every row lies in the array at a constant *stride* (in
numpy's sense: the distance between neighbouring entries). Then the few other amplitudes are moved
into line, and the matrix acts on the array with no gathering.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from qstride.arrays import Array, Bools
from qstride.backends.sparse.basis import Basis, BasisPool
from qstride.backends.sparse.kernels import MoveKernel
from qstride.backends.sparse.matrix_kernel import MatrixKernel, SmallMatrix, Strided, Tile
from qstride.backends.sparse.planes import (
    Plane,
    all_ones,
    bits_of,
    chunks,
    distinct,
    index_type,
    plane_of,
    values_of,
)
from qstride.circuits.gates.bits import lowest_set_bit

_LEAST_STRIDE = 16
"""A shorter stride, other than 1, leaves numpy such short loops that gathering is quicker."""

_MOVED_SHARE = 8
"""Moving amplitudes into line beats gathering if at most one in this many must move."""

_LEAST_RUN = 1 << 12
"""Consecutive rows with the same matrix form a strided tile, if the tiles average this many states.
"""

_BYTES_TO_SORT = 24
"""The memory for each state while the rows and columns are found."""


class RowAction(NamedTuple):
    """The matrix that acts on some rows, with the targets' values before and after it."""

    inputs: Array
    outputs: Array
    matrix: SmallMatrix


class ControlCases(NamedTuple):
    """The distinct values, called cases, that some control qubits have in the rows of a grid.

    Attributes:
        of_rows: The case of each row.
        size: The number of cases.
        bits: For each control qubit, its value in each case.
    """

    of_rows: Array
    size: int
    bits: dict[int, Bools]


class _Part(NamedTuple):
    """A tile that does not yet have its matrix.

    Attributes:
        rows: The grid's row at each position of the tile's first and last axes.
        kind: The index of the rows' `RowAction`.
        source: Where the tile's amplitudes are, as in `Tile`.
    """

    rows: Array
    kind: int
    source: Strided | Array


class AmplitudeGrid:
    """The rows and columns of one basis for some `targets`, and where each amplitude lies."""

    def __init__(self, pool: BasisPool, basis: Basis, targets: Sequence[int]) -> None:
        """Find each state's row and column, and then a stride or else a table of indices."""
        self.targets = targets
        self._pool = pool
        self._size = basis.size
        others = [wire for wire in pool.order if wire not in targets]
        pool.require(basis.size, _BYTES_TO_SORT)
        rows = distinct([basis.planes[wire] for wire in others], basis.size)
        columns = distinct([basis.planes[wire] for wire in targets], basis.size)
        self.row_count = rows.size
        self._row_planes = dict(zip(others, rows.planes, strict=True))
        self.columns = values_of(columns.planes, columns.size).astype(np.int64)
        """The values of the targets that occur, ascending. The first target is the lowest bit."""
        self._arranged: dict[tuple[bytes, ...], tuple[list[_Part], Basis]] = {}

        self._stride: int | None = None
        self._move: MoveKernel | None = None
        if rows.size * columns.size == basis.size:
            self._line_up(rows.numbers, columns.numbers)
        if self._stride is None:
            dtype = index_type(basis.size)
            pool.require(rows.size * columns.size, 8)
            self._sources = np.full((rows.size, columns.size), basis.size, dtype=dtype)
            self._sources[rows.numbers, columns.numbers] = np.arange(basis.size, dtype=dtype)

    def _line_up(self, rows: Array, columns: Array) -> None:
        """Guess the stride from the middle row, and adopt it if few amplitudes must move to fit it.

        `rows` and `columns` give the row and the column of each state.
        """
        gaps = np.sort(np.diff(np.flatnonzero(rows == self.row_count // 2)))
        stride = int(gaps[len(gaps) // 2]) if len(gaps) else self._depth
        if self.row_count % stride or 1 < stride < _LEAST_STRIDE:
            return
        outer, inner = np.divmod(np.arange(self.row_count), stride)
        row_places = outer * (stride * len(self.columns)) + inner
        sources = []
        destinations = []
        for chunk in chunks(self._size):
            places = row_places.take(rows[chunk]) + columns[chunk] * stride
            astray = np.flatnonzero(places != np.arange(chunk.start, chunk.stop))
            sources.append(astray + chunk.start)
            destinations.append(places[astray])
            if sum(map(len, sources)) * _MOVED_SHARE > self._size:
                return
        self._stride = stride
        if any(map(len, sources)):
            self._move = MoveKernel(np.concatenate(sources), np.concatenate(destinations))

    @cached_property
    def _depth(self) -> int:
        """The stride that a row would have if the states were sorted, or 1 if that is short or
        uneven.

        Gathered tiles get this depth, so that their outputs come out nearly sorted.
        """
        order = self._pool.order
        changes = 1 << self.row_count - 1
        for wire in order[order.index(self.targets[0]) :]:
            plane = self._row_planes.get(wire, 0)
            changes |= plane ^ plane >> 1
        depth = lowest_set_bit(changes) + 1
        return depth if depth >= _LEAST_STRIDE and self.row_count % depth == 0 else 1

    def cases(self, controls: Sequence[int]) -> ControlCases:
        """Find the values that these qubits, none of them a target, have in the rows."""
        found = distinct([self._row_planes[wire] for wire in controls], self.row_count)
        bits = [bits_of(plane, found.size) for plane in found.planes]
        return ControlCases(found.numbers, found.size, dict(zip(controls, bits, strict=True)))

    def kernel(
        self,
        kinds: Sequence[RowAction],
        of_rows: Array,
        factor: complex = 1,
        *,
        gather: bool = False,
    ) -> tuple[MatrixKernel, Basis]:
        """Return the kernel that applies `kinds[of_rows[r]]` to each row r, and the basis after it.

        `factor` multiplies the whole state. With `gather`, the rows of each kind form one tile of
        depth 1, as a `MatrixPerRow` needs.
        """
        arrays = [array for kind in kinds for array in (kind.inputs, kind.outputs)]
        key = bytes(gather), of_rows.tobytes(), *(array.tobytes() for array in arrays)
        if key not in self._arranged:
            size = int(np.bincount(of_rows) @ [len(kind.outputs) for kind in kinds])
            if size > self._size:
                self._pool.require(size)
            parts = None if gather else self._strided_parts(kinds, of_rows)
            parts = parts or self._gathered(kinds, of_rows, 1 if gather else self._depth)
            wires = range(len(self._pool.order))
            planes = [self._plane(wire, parts, kinds, size) for wire in wires]
            self._arranged[key] = parts, self._pool.basis(size, planes)
        parts, basis = self._arranged[key]
        tiles = [Tile(part.source, kinds[part.kind].matrix) for part in parts]
        return MatrixKernel(self._move, tiles, factor), basis

    def _strided_parts(self, kinds: Sequence[RowAction], of_rows: Array) -> list[_Part] | None:
        """Make tiles that use the amplitudes where they lie, or return None if that cannot pay.

        It takes a stride, matrices with exactly the grid's columns as inputs, and long runs of rows
        of one kind.
        """
        width = len(self.columns)
        if self._stride is None or any(len(kind.inputs) != width for kind in kinds):
            return None
        by_stride = of_rows.reshape(-1, self._stride)
        changes = np.flatnonzero(np.diff(by_stride[:, 0])) + 1
        if (by_stride != by_stride[:, :1]).any() or len(changes) * _LEAST_RUN > self._size:
            return None
        rows = np.arange(self.row_count).reshape(by_stride.shape)
        parts = []
        for begin, end in pairwise([0, *changes.tolist(), len(rows)]):
            source = Strided(begin * width * self._stride, (end - begin, width, self._stride))
            parts.append(_Part(rows[begin:end], int(by_stride[begin, 0]), source))
        return parts

    def _gathered(self, kinds: Sequence[RowAction], of_rows: Array, depth: int) -> list[_Part]:
        """Make one tile for each kind of row, which gathers its amplitudes by their indices.

        Where a matrix has an input that the row lacks, the index is that of the extra zero.
        """
        if self._stride is None:
            every = self._sources
        else:
            places = np.arange(self._size, dtype=index_type(self._size))
            lying = places.reshape(-1, len(self.columns), self._stride)
            every = lying.swapaxes(1, 2).reshape(self.row_count, -1)
        by_kind = np.split(np.argsort(of_rows, kind="stable"), np.bincount(of_rows).cumsum()[:-1])
        parts = []
        for number, (kind, rows) in enumerate(zip(kinds, by_kind, strict=True)):
            sources = every if len(kinds) == 1 else every[rows]
            if len(kind.inputs) > len(self.columns):
                widened = np.full((len(rows), len(kind.inputs)), self._size, dtype=every.dtype)
                widened[:, np.searchsorted(kind.inputs, self.columns)] = sources
                sources = widened
            stacked = rows.reshape(-1, 1 if len(rows) % depth else depth)
            sources = sources.reshape(*stacked.shape, -1).swapaxes(1, 2)
            parts.append(_Part(stacked, number, np.ascontiguousarray(sources)))
        return parts

    def _plane(
        self, wire: int, parts: Sequence[_Part], kinds: Sequence[RowAction], size: int
    ) -> Plane:
        """Return one qubit's bit plane in the new basis, whose states follow the tiles' outputs."""
        if self._row_planes.get(wire) in (0, all_ones(self.row_count)):
            return all_ones(size) if self._row_planes[wire] else 0
        row_bits = bits_of(self._row_planes.get(wire, 0), self.row_count)
        pieces = []
        for rows, kind, _ in parts:
            outputs = kinds[kind].outputs
            if wire in self.targets:
                bits = outputs >> self.targets.index(wire) & 1 == 1
                pieces.append(np.tile(np.repeat(bits, rows.shape[1]), len(rows)))
            else:
                pieces.append(np.repeat(row_bits[rows], len(outputs), axis=0).ravel())
        return plane_of(np.concatenate(pieces) if len(pieces) > 1 else pieces[0])


def grid_of(pool: BasisPool, basis: Basis, targets: set[int]) -> AmplitudeGrid:
    """Return the grid of this basis for these targets. It is cached in the basis."""
    ordered = tuple(wire for wire in pool.order if wire in targets)
    return basis.cached(ordered, lambda: AmplitudeGrid(pool, basis, ordered))
