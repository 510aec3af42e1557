"""The array of amplitudes, and the simple kernels that change it.

A kernel is a numpy operation on that array, compiled for one basis. It knows amplitudes only by
their indices. The kernel that multiplies by matrices has a file of its own, `matrix_kernel.py`.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Protocol, TypeVar

import numpy as np

from qstride.arrays import Array
from qstride.backends.sparse.basis import BasisPool

Item = TypeVar("Item")


class Threads:
    """A pool of `count` threads, the caller's included. They run at once, as numpy releases the
    GIL.
    """

    def __init__(self, count: int) -> None:
        self._count = count
        self._pool = ThreadPoolExecutor(max(1, count - 1))

    def each(self, work: Callable[[Item], None], items: Sequence[Item]) -> None:
        """Call `work` on every item, in any order, and return when all the calls have ended."""
        # A thread takes the next item when it is free, so a busy core holds nobody up.
        remaining = iter(items)

        def work_through() -> None:
            for item in remaining:
                work(item)

        helpers = [self._pool.submit(work_through) for _ in range(min(self._count, len(items)) - 1)]
        work_through()
        for helper in helpers:
            if not helper.cancel():
                helper.result()

    def close(self) -> None:
        self._pool.shutdown()


class Amplitudes:
    """The amplitudes of a basis's states, stored as one overall `factor` times an array of
    `values`.

    The values stay real for as long as the gates allow, which halves the memory and the work. A
    kernel that cannot work in place writes to a spare array, and the two arrays then change roles,
    because allocating a new one would cost more than the pass itself. Each array has one extra
    entry, a zero, for kernels to fetch as the amplitude of a state that is not in the basis.
    """

    def __init__(self, values: Array, pool: BasisPool, threads: Threads) -> None:
        self.factor: complex = 1
        self.size = len(values)
        self.threads = threads
        self._pool = pool
        self._held = np.append(values, 0)
        self._spare = np.empty(0)

    @property
    def values(self) -> Array:
        return self._held[: self.size]

    def copy(self) -> Amplitudes:
        self._pool.require(self.size, self._held.itemsize)
        duplicate = Amplitudes(self.values, self._pool, self.threads)
        duplicate.factor = self.factor
        return duplicate

    def allow(self, dtype: np.dtype) -> None:
        """Make the values complex if they are about to meet numbers of a complex type."""
        if dtype.kind == "c" and self._held.dtype.kind != "c":
            self._spare = np.empty(0)  # The two arrays must have the same type.
            self._pool.require(self.size, dtype.itemsize)
            self._held = self._held[: self.size + 1].astype(dtype)

    def exchange(self, size: int) -> Array:
        """Make `values` an unfilled array of this size. Return the old values and a zero."""
        old = self._held[: self.size + 1]
        old[-1] = 0
        if len(self._spare) <= size:
            self._spare = np.empty(0)
            self._pool.require(size, old.itemsize)
            self._spare = np.empty(size + 1, dtype=old.dtype)
        self._held, self._spare = self._spare, self._held
        self.size = size
        return old


class Kernel(Protocol):
    """An operation that changes the amplitudes of the basis for which it was compiled."""

    def apply(self, amplitudes: Amplitudes) -> None: ...


@dataclass(frozen=True)
class PhaseKernel:
    """Multiplies all the amplitudes by `factor`, and those at the indices `states` by `factors`."""

    factor: complex
    states: Array | slice
    factors: Array

    def apply(self, amplitudes: Amplitudes) -> None:
        amplitudes.factor *= self.factor
        amplitudes.allow(self.factors.dtype)
        amplitudes.values[self.states] *= self.factors


@dataclass(frozen=True)
class PruneKernel:
    """Keeps the amplitudes at the indices `states`, and drops the others."""

    states: Array

    def apply(self, amplitudes: Amplitudes) -> None:
        old = amplitudes.exchange(len(self.states))
        old.take(self.states, out=amplitudes.values, mode="wrap")


@dataclass(frozen=True)
class MoveKernel:
    """Moves the amplitudes at `sources` to `destinations`, and leaves the others where they are."""

    sources: Array
    destinations: Array

    def apply(self, amplitudes: Amplitudes) -> None:
        amplitudes.values[self.destinations] = amplitudes.values[self.sources]
