"""Graphs from NetworkX, and from adjacency matrices."""

import numbers
import sys
from collections import Counter
from typing import Any

import numpy as np

from qstride.errors import InputError, LimitError
from qstride.graphs.base import MAX_ARCS
from qstride.graphs.explicit import ExplicitGraph

UNWEIGHTED = "the walk has no weights, so make them equal and positive, or remove them"
UNDIRECTED = "the walk needs an undirected graph"


def from_object(graph: object) -> ExplicitGraph:
    networkx = sys.modules.get("networkx")
    if networkx is not None and isinstance(graph, networkx.Graph):
        return from_networkx(graph, str(graph.name or "graph"))
    if isinstance(graph, np.ndarray | list | tuple) or hasattr(graph, "tocsr"):
        return from_matrix(graph, "matrix")
    raise InputError(
        "a graph is a name such as 'simplex:15', a file, a NetworkX graph or an adjacency "
        f"matrix, not {type(graph).__name__}"
    )


def from_networkx(graph: Any, name: str) -> ExplicitGraph:
    """A vertex's label is `str(node)`, and its index is its place among the graph's nodes."""
    if graph.is_directed():
        raise InputError(f"{name} is directed, and {UNDIRECTED}; convert it with to_undirected()")
    labels = [str(node) for node in graph]
    if len(set(labels)) < len(labels):
        twice = Counter(labels).most_common(1)[0][0]
        raise InputError(f"{name} has two vertices that print as {twice!r}; rename one")
    edges = list(graph.edges(data="weight", default=1))
    for u, v, weight in edges:
        if weight != edges[0][2] or not (isinstance(weight, numbers.Real) and float(weight) > 0):
            raise InputError(
                f"the edge {u}–{v} of {name} has the weight {weight!r}, and the first has "
                f"{edges[0][2]!r}; {UNWEIGHTED}"
            )
        if graph.is_multigraph() and graph.number_of_edges(u, v) > 1:
            raise InputError(f"{name} has parallel edges between {u} and {v}; keep one")
    index = {node: place for place, node in enumerate(graph)}
    ends = np.array([(index[u], index[v]) for u, v, _ in edges], dtype=np.int64).reshape(-1, 2)
    return ExplicitGraph(name, labels, ends[:, 0], ends[:, 1])


def from_matrix(entries: Any, name: str, first_label: int = 0) -> ExplicitGraph:
    from scipy.sparse import csr_array

    if not hasattr(entries, "tocsr"):
        try:
            entries = np.asarray(entries)
        except ValueError:
            raise InputError(f"the rows of {name} differ in length; give a square matrix") from None
    shape = entries.shape
    if len(shape) != 2 or shape[0] != shape[1] or entries.dtype.kind not in "biuf":
        raise InputError(
            f"{name} must be a square adjacency matrix of real numbers, not {entries.dtype} of "
            f"shape {shape}; for a list of edges, pass networkx.Graph(edges)"
        )
    require_size(name, shape[0], getattr(entries, "nnz", 0))
    matrix = csr_array(entries.astype(float))
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    rows, columns, weights = (table := matrix.tocoo()).row, table.col, table.data

    def place(row: int, column: int) -> str:
        return f"({row + first_label}, {column + first_label})"

    if not matrix.diagonal().any():
        odd = np.flatnonzero(~((weights == weights[:1]) & (weights > 0) & np.isfinite(weights)))
        if len(odd):
            raise InputError(
                f"entry {place(rows[odd[0]], columns[odd[0]])} of {name} has the weight "
                f"{weights[odd[0]]:g}, and the first has {weights[0]:g}; {UNWEIGHTED}"
            )
        if (lone := (matrix > matrix.T).tocoo()).nnz:
            raise InputError(
                f"{name} is not symmetric, so it is directed: entry "
                f"{place(lone.row[0], lone.col[0])} has no {place(lone.col[0], lone.row[0])}; "
                f"{UNDIRECTED}"
            )
    upper = rows <= columns
    return ExplicitGraph(
        name, range(first_label, first_label + shape[0]), rows[upper], columns[upper]
    )


def require_size(name: str, vertices: int, arcs: int) -> None:
    if max(vertices, arcs) > MAX_ARCS:
        raise LimitError(
            f"{name} has {vertices:,} vertices and {arcs:,} entries, past the limit of "
            f"{MAX_ARCS:,}; choose a smaller graph"
        )
