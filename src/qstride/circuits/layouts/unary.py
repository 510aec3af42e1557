"""The unary layout: a qubit for each arc, or for each vertex if there is no coin."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from qstride.arrays import Array, Floats, Ints
from qstride.circuits.gates.givens import OneHotMatrix, OneHotReflection, gather
from qstride.circuits.gates.logic import Logic
from qstride.circuits.layouts.base import LEAKED, FullLayout, Term
from qstride.errors import InputError
from qstride.graphs import Bipartite, Complete, Graph, Hypercube, Marked, Simplex
from qstride.graphs.matchings import edge_weights, matchings, on_site_energies
from qstride.messages import Option

ARC = "arc"
SITE = "site"
"""The name of the one register: `ARC` in a coined walk, and `SITE` in a continuous one."""


class UnaryLayout(FullLayout):
    """The walker is the one qubit that is 1. Any other bit string is leakage.

    Qubit i stands for the arc i of `Graph.arcs`, which are sorted by tail and then by head, or in a
    continuous walk for the vertex i. `UnaryBuilder` makes the coins and the shift.
    """

    is_one_hot = True

    meanings = FullLayout.meanings | {
        ARC: "a qubit for each arc, sorted by tail and then by head, of which exactly one is 1. "
        "In a whole walk the shift only renames the qubits, and they are in this order at its end",
        SITE: "a qubit for each vertex, of which exactly one is 1",
    }

    def __init__(self, graph: Graph, *, coined: bool) -> None:
        super().__init__(graph)
        self.vertex_of: Ints = graph.arcs.tails if coined else np.arange(graph.vertex_count)
        """The vertex of each qubit."""
        name = ARC if coined else SITE
        self.vertex = self.register(name, len(self.vertex_of))
        self.coin = self.vertex if coined else []
        self.measured = {name: self.vertex}

    def decode(self, state: int) -> int:
        return int(self.vertex_of[state.bit_length() - 1]) if state.bit_count() == 1 else LEAKED

    def places(self) -> Ints:
        table = np.full(2**self.width, LEAKED)
        table[1 << np.arange(self.width)] = self.vertex_of
        return table

    def arc_state(self, tail: int, head: int) -> int:
        index = self.graph.arcs.index(tail, head)
        assert index is not None
        return 1 << int(index)

    def vertex_state(self, vertex: int) -> int:
        return 1 << vertex

    def coin_states(self) -> list[tuple[int, list[int], Floats]]:
        """List each vertex that has arcs, with their qubits in coin order and its state |s⟩."""
        arcs = self.graph.arcs
        found = []
        for vertex, wires in enumerate(np.split(self.graph.coin_order(), arcs.starts[1:-1])):
            if len(wires):
                weights = arcs.every_weight[wires]
                found.append((vertex, wires.tolist(), np.sqrt(weights / weights.sum())))
        return found

    def marked_wires(self, marked: Marked) -> list[int]:
        return list(np.flatnonzero(self.graph.marked_mask(marked)[self.vertex_of]).tolist())

    def mark(self, ops: Logic, marked: Marked, controls: Sequence[int]) -> None:
        """Apply a Z to each qubit of a marked vertex, where all controls are 1."""
        for wire in self.marked_wires(marked):
            # Only the last qubit is rotated, so pruning takes no marked qubit for a reached one.
            ops.mcz([wire, *controls])

    def mark_read_out(self, ops: Logic, marked: Marked) -> None:
        self.mark(ops, marked, [])

    def phase_coin_state(self, ops: Logic, angle: float, controls: Sequence[int]) -> None:
        raise InputError(
            "this search controls its steps from further qubits, and the unary encoding's shift "
            "only renames qubits, which cannot be controlled; use ",
            Option("encoding", "full"),
            " or ",
            Option("walk", "multistep"),
        )

    def terms(self, *, laplacian: bool) -> list[Term]:
        """Return the terms of `vertex_terms`: a family's own, or else a term for each matching."""
        graph = self.graph
        energies = on_site_energies(graph, laplacian=laplacian)
        diagonal: list[Term] = [] if energies is None else [partial(_add_phases, energies)]
        if type(graph) is Complete:
            return [partial(_add_cliques, graph.n)]
        if type(graph) is Simplex:
            bridges = [(u, v) for u, v in enumerate(graph.bridges().tolist()) if u < v]
            return [partial(_add_cliques, graph.m), partial(self._add_edges, np.array(bridges))]
        if type(graph) is Bipartite:
            return [*diagonal, partial(_add_sides, graph.a)]
        if type(graph) is Hypercube:
            # Each matching is one axis, and whole axes commute, so together they are one term.
            return [partial(self._add_edges, np.concatenate(matchings(graph)))]
        return diagonal + [partial(self._add_edges, edges) for edges in matchings(graph)]

    def _add_edges(self, edges: Ints, ops: Logic, angle: float) -> None:
        """Apply exp(iθT) for each edge in turn, where T has only that edge's two entries."""
        for ends, weight in zip(edges.tolist(), edge_weights(self.graph, edges), strict=True):
            ops.add(OneHotMatrix(_edge_matrix(angle * weight)), *ends)


def _edge_matrix(turn: complex) -> Array:
    """Return exp(iT) for the Hermitian matrix T = [[0, turn], [conj(turn), 0]]."""
    cos = np.cos(abs(turn))
    sin = 1j * np.sin(abs(turn))
    phase = np.exp(1j * np.angle(turn))
    return np.array([[cos, sin * phase], [sin / phase, cos]])


def _add_phases(energies: Floats, ops: Logic, angle: float) -> None:
    for wire, energy in enumerate(energies.tolist()):
        ops.phase(angle * energy, wire)


def _add_cliques(size: int, ops: Logic, angle: float) -> None:
    """Apply exp(iθT), up to a global phase, with T = size·|s⟩⟨s| − I on each `size` qubits."""
    reflection = OneHotReflection(np.full(size, size**-0.5), angle * size)
    for first in range(0, ops.data, size):
        ops.add(reflection, *range(first, first + size))


def _add_sides(left: int, ops: Logic, angle: float) -> None:
    """Apply exp(iθT), where T joins each of the first `left` qubits to each of the others.

    Once each side's uniform state is gathered on one qubit, T is a single edge between those two.
    """
    sides = range(left), range(left, ops.data)
    with ops.within([op for side in sides for op in gather(np.ones(len(side)), side)]):
        weight = np.sqrt(left * (ops.data - left))
        ops.add(OneHotMatrix(_edge_matrix(angle * weight)), 0, left)
