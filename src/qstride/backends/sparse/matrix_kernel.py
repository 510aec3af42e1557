"""The kernel that applies small matrices to groups of amplitudes. Nearly all the time goes here.

The work is divided into *tiles*, each with one matrix. A tile's amplitudes form an array of shape
(rows, columns, depth). The matrix acts along the middle axis, and the other two axes only list the
vectors that it acts on. With two such axes, a matrix on qubits in the middle of the index can act
on the amplitudes where they lie in memory. `grid.py` chooses the tiles.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from qstride.arrays import Array
from qstride.backends.sparse.kernels import Amplitudes, MoveKernel
from qstride.backends.sparse.tables import ROUNDING

_CHUNK = 1 << 17
"""The amplitudes in one piece of work: few enough to stay in the processor's cache between two
passes, and enough that threads seldom wait for the GIL.
"""

_LEAST_STRETCH = 1 << 10
"""A chunk takes at least this many adjacent amplitudes at a time, since memory is slow in short
pieces.
"""

_ONE_THREAD_PRODUCT = {"f": 1 << 18, "c": 1 << 15}
_ONE_THREAD_DOT = 10_000
"""Past these numbers of real (f) or complex (c) multiplications, OpenBLAS starts threads of its
own. They would wait for the cores that ours are using, and take up to a hundred times as long.
"""

_LEAST_BATCH = 8
"""If staying below that number leaves fewer vectors than this in a product, OpenBLAS may use its
threads.
"""


class SmallMatrix(Protocol):
    """A matrix that acts on the middle axis of a tile, and leaves it with `outputs` entries."""

    @property
    def dtype(self) -> np.dtype: ...

    @property
    def outputs(self) -> int: ...

    def act(self, inputs: Array, out: Array, rows: slice) -> None:
        """Write the matrix times `inputs`, which are these `rows` of the tile, to `out`.

        Only a `LowRankUpdate` is ever given the same array for both.
        """


@dataclass(frozen=True)
class DenseMatrix:
    """A matrix with all its entries stored, as `transposed[input, output]`."""

    transposed: Array

    @property
    def dtype(self) -> np.dtype:
        return self.transposed.dtype

    @property
    def outputs(self) -> int:
        return int(self.transposed.shape[1])

    def act(self, inputs: Array, out: Array, rows: slice) -> None:
        """Multiply in batches that are small enough for OpenBLAS to stay on one thread."""
        inputs, out = _as_real(self, inputs, out)
        batch = _ONE_THREAD_PRODUCT[out.dtype.kind] // self.transposed.size
        if batch < _LEAST_BATCH:
            batch = inputs.size
        if inputs.shape[2] == 1:
            pairs = zip(_batches(inputs, 0, batch), _batches(out, 0, batch), strict=True)
            for some, result in pairs:
                np.matmul(some[..., 0], self.transposed, out=result[..., 0])
        else:
            pairs = zip(_batches(inputs, 2, batch), _batches(out, 2, batch), strict=True)
            for some, result in pairs:
                np.matmul(self.transposed.T, some, out=result)


def _batches(array: Array, axis: int, batch: int) -> list[Array]:
    """Split an axis into a stack of parts of length `batch` and a remainder, without copying."""
    count = array.shape[axis] // batch
    if not count:
        return [array]
    whole, rest = np.split(array, [count * batch], axis)
    shape = (*array.shape[:axis], count, batch, *array.shape[axis + 1 :])
    return [np.moveaxis(whole.reshape(shape), axis, 0), rest]


def _as_real(matrix: SmallMatrix, inputs: Array, out: Array) -> tuple[Array, Array]:
    """For a real matrix, view complex amplitudes as real ones of twice the depth."""
    if matrix.dtype.kind == "f" and inputs.dtype.kind == "c" and inputs.shape[2] > 1:
        return inputs.view(float), out.view(float)
    return inputs, out


@dataclass(frozen=True)
class MatrixPerRow:
    """A separate matrix for each row of a tile of depth 1, as `matrices[row, output, input]`."""

    matrices: Array

    @property
    def dtype(self) -> np.dtype:
        return self.matrices.dtype

    @property
    def outputs(self) -> int:
        return int(self.matrices.shape[1])

    def act(self, inputs: Array, out: Array, rows: slice) -> None:
        np.einsum("rij,rj->ri", self.matrices[rows], inputs[..., 0], out=out[..., 0])


@dataclass(frozen=True)
class LowRankUpdate:
    """The matrix scale·(I + Σ |kets[k]⟩⟨bras[k]|), which is applied without ever being formed."""

    scale: complex
    kets: Array
    bras: Array

    @cached_property
    def dtype(self) -> np.dtype:
        return np.result_type(self.scale, self.kets, self.bras)

    @property
    def outputs(self) -> int:
        return int(self.kets.shape[1])

    @cached_property
    def _short_kets(self) -> list[Array]:
        """The kets as columns. A uniform ket shrinks to one number, which saves a pass."""
        return [ket[:1, None] if is_uniform(ket) else ket[:, None] for ket in self.kets]

    def act(self, inputs: Array, out: Array, rows: slice) -> None:
        is_in_place = inputs is out
        inputs, out = _as_real(self, inputs, out)
        overlaps = [_overlaps(bra, inputs) for bra in self.bras]
        for ket, overlap in zip(self._short_kets, overlaps, strict=True):
            inputs = np.add(inputs, ket * overlap[:, None, :], out=out)
        if self.scale != 1 or not (overlaps or is_in_place):
            np.multiply(inputs, self.scale, out=out)


def _overlaps(bra: Array, inputs: Array) -> Array:
    """Return the inner product of `bra` with each vector of a tile, by row and depth."""
    if inputs.shape[2] == 1 and len(bra) <= _ONE_THREAD_DOT:
        return np.asarray(np.vecdot(bra, inputs[..., 0]))[:, None]
    return np.asarray(np.einsum("j,rjd->rd", bra.conj(), inputs))


def is_uniform(vector: Array) -> bool:
    """Whether all the entries of a vector are equal, up to rounding."""
    return bool(abs(vector - vector[0]).max() <= ROUNDING * abs(vector[0]))


class Strided(NamedTuple):
    """Adjacent amplitudes, from index `first` on, that need only be viewed with this shape."""

    first: int
    shape: tuple[int, int, int]


class Tile(NamedTuple):
    """Some of the old amplitudes, and the matrix that acts on them."""

    source: Strided | Array
    """Where the amplitudes lie, or else an array of their indices, by which they are gathered. The
    index one past the last amplitude fetches a zero.
    """
    matrix: SmallMatrix

    @property
    def shape(self) -> tuple[int, int, int]:
        """The shape of the tile's new amplitudes."""
        rows, _, depth = self.source.shape
        return rows, self.matrix.outputs, depth

    @property
    def size(self) -> int:
        rows, outputs, depth = self.shape
        return rows * outputs * depth


class _TilePiece(NamedTuple):
    """One piece of work for a thread: some rows and depths of the tile with this index."""

    tile: int
    rows: slice
    depths: slice


@dataclass(frozen=True)
class MatrixKernel:
    """The kernel whose new amplitudes are the outputs of its tiles, one tile after another.

    Before that, `move` may put a few amplitudes where a strided tile expects them. `factor`
    multiplies the whole state.
    """

    move: MoveKernel | None
    tiles: Sequence[Tile]
    factor: complex

    @property
    def may_cancel(self) -> bool:
        """Whether some of its outputs might be zero for every input that it can get."""
        return any(
            tile.source.shape[1] > 1 or isinstance(tile.matrix, MatrixPerRow) for tile in self.tiles
        )

    @cached_property
    def _is_in_place(self) -> bool:
        return all(
            isinstance(tile.source, Strided) and isinstance(tile.matrix, LowRankUpdate)
            for tile in self.tiles
        )

    @cached_property
    def _dtype(self) -> np.dtype:
        return np.result_type(*{tile.matrix.dtype for tile in self.tiles})

    @cached_property
    def _chunks(self) -> list[_TilePiece]:
        return [
            _TilePiece(number, *cut)
            for number, tile in enumerate(self.tiles)
            for cut in _cuts(tile)
        ]

    def apply(self, amplitudes: Amplitudes) -> None:
        """Apply every tile's matrix, chunk by chunk, on several threads if the state is large."""
        amplitudes.factor *= self.factor
        amplitudes.allow(self._dtype)
        if self.move is not None:
            self.move.apply(amplitudes)
        if self._is_in_place:
            old = amplitudes.values
        else:
            old = amplitudes.exchange(sum(tile.size for tile in self.tiles))
        outs = []
        first = 0
        for tile in self.tiles:
            outs.append(_view(amplitudes.values, Strided(first, tile.shape)))
            first += tile.size

        def fill(chunk: _TilePiece) -> None:
            source, matrix = self.tiles[chunk.tile]
            out = outs[chunk.tile][chunk.rows, :, chunk.depths]
            if self._is_in_place:
                inputs = out
            elif isinstance(source, Strided):
                inputs = _view(old, source)[chunk.rows, :, chunk.depths]
            else:
                inputs = old.take(source[chunk.rows, :, chunk.depths], mode="wrap")
            matrix.act(inputs, out, chunk.rows)

        if amplitudes.size > _CHUNK:
            amplitudes.threads.each(fill, self._chunks)
        else:
            for chunk in self._chunks:
                fill(chunk)


def _view(values: Array, where: Strided) -> Array:
    rows, columns, depth = where.shape
    return values[where.first : where.first + rows * columns * depth].reshape(where.shape)


def _cuts(tile: Tile) -> Iterator[tuple[slice, slice]]:
    """Cut a tile into chunks of about `_CHUNK` amplitudes, each as its rows and its depths."""
    rows, outputs, depth = tile.shape
    width = max(outputs, tile.source.shape[1])
    depth_step = min(depth, max(_LEAST_STRETCH, _CHUNK // width))
    row_step = max(1, _CHUNK // (width * depth_step))
    for row in range(0, rows, row_step):
        for first in range(0, depth, depth_step):
            yield slice(row, row + row_step), slice(first, first + depth_step)
