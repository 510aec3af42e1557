"""A graph given by its edges."""

from __future__ import annotations

import difflib
import unicodedata
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from qstride.arrays import Ints
from qstride.errors import InputError
from qstride.graphs.base import Arcs, Graph, Marked

_SUGGEST_AMONG = 10_000


class ExplicitGraph(Graph):
    """Edges between vertex indices; an edge given twice, or in both directions, counts once.

    `labels` names the vertices in index order. A `range` stands for numbered vertices.
    """

    def __init__(self, name: str, labels: Sequence[str] | range, tails: Ints, heads: Ints) -> None:
        from scipy.sparse import coo_array

        self._name = name
        self._labels = labels
        if len(tails) == 0:
            raise InputError(f"{name} has no edges; a walk needs at least one")
        loops = np.flatnonzero(tails == heads)
        if len(loops):
            vertex = self.label(int(tails[loops[0]]))
            raise InputError(f"{name} has a loop at vertex {vertex!r}; remove it")
        ends = (np.concatenate([tails, heads]), np.concatenate([heads, tails]))
        size = len(labels)
        matrix = coo_array((np.ones(len(ends[0]), dtype=bool), ends), shape=(size, size)).tocsr()
        self._arcs = Arcs(matrix.indptr.astype(np.int64), matrix.indices.astype(np.int64))
        self.require_buildable()

    def __repr__(self) -> str:
        return f"<graph {self.name!r}: {self.vertex_count} vertices, {self.arc_count // 2} edges>"

    @property
    def name(self) -> str:
        return self._name

    @property
    def vertex_count(self) -> int:
        return len(self._labels)

    @property
    def arc_count(self) -> int:
        return len(self._arcs.heads)

    def _build_arcs(self) -> Arcs:
        return self._arcs

    def label(self, index: int) -> str:
        return str(self._labels[index])

    @cached_property
    def _indices(self) -> dict[str, int]:
        return {_composed(str(label)): index for index, label in enumerate(self._labels)}

    def index(self, label: str) -> int:
        if isinstance(self._labels, range):
            if label.isdecimal() and len(label) < 20 and int(label) in self._labels:
                return self._labels.index(int(label))
            hint = f"its vertices are {self._labels[0]} to {self._labels[-1]}"
        elif _composed(label) in self._indices:
            return self._indices[_composed(label)]
        elif close := difflib.get_close_matches(label, self._labels[:_SUGGEST_AMONG], n=1):
            hint = f"did you mean {close[0]!r}?"
        else:
            hint = "its labels begin " + ", ".join(map(repr, self._labels[:3]))
        raise InputError(f"{self.name} has no vertex {label!r}; {hint}")

    def mark(self, vertices: tuple[int, ...], cliques: tuple[int, ...]) -> Marked:
        for vertex in vertices:
            if self._arcs.degrees[vertex] == 0:
                raise InputError(
                    f"the marked vertex {self.label(vertex)!r} is isolated, so no walk reaches "
                    "it; choose another with --marked"
                )
        return super().mark(vertices, cliques)


def _composed(label: str) -> str:
    # An accent may be typed as one code point and saved as two.
    return unicodedata.normalize("NFC", label)
