"""Graphs, marked sets and their vertex classes. Nothing here imports Qiskit."""

from qstride.graphs.base import Graph, Marked
from qstride.graphs.complete import Complete
from qstride.graphs.hypercube import Hypercube
from qstride.graphs.lattice import Cycle, Torus
from qstride.graphs.marking import as_marked
from qstride.graphs.naming import as_graph
from qstride.graphs.simplex import Simplex

__all__ = [
    "Complete",
    "Cycle",
    "Graph",
    "Hypercube",
    "Marked",
    "Simplex",
    "Torus",
    "as_graph",
    "as_marked",
]
