"""The construction `blocks`: its addresses, its coin, its limits and its choices of gates."""

import networkx as nx
import numpy as np
import pytest
from layout_support import coin_projector, gates_of
from qiskit.quantum_info import Statevector
from support import evolve_sparse

import qstride
from qstride import machine
from qstride.circuits.gates.multiplexors import DiagonalUnitary
from qstride.circuits.gates.qrom import QROM
from qstride.circuits.layouts import segments
from qstride.circuits.layouts.base import LEAKED
from qstride.circuits.layouts.segments import SegmentLayout
from qstride.errors import LimitError
from qstride.graphs import Marked, as_graph


def blocks(graph, *, may_look_up=True):
    return SegmentLayout(as_graph(graph), may_look_up=may_look_up)


def has(kind, ops):
    return any(isinstance(gate, kind) for gate, _ in ops)


def with_an_isolated_vertex(graph):
    return nx.disjoint_union(graph, nx.empty_graph(1))


def with_arcs(vertices, arcs):
    """Return a random graph with this many arcs. An odd number includes one loop."""
    graph = nx.gnm_random_graph(vertices, arcs // 2, seed=0)
    graph.add_edges_from([(0, 0)] * (arcs % 2))
    return graph


@pytest.mark.filterwarnings("error")
def test_an_isolated_vertex_owns_no_address():
    layout = blocks(with_an_isolated_vertex(nx.star_graph(3)))
    assert layout.places().tolist() == [0, 0, 0, 0, 1, 2, 3, LEAKED]


@pytest.mark.parametrize(("leaves", "qubits"), [(1, 1), (2, 1), (3, 2), (5, 3)])
def test_the_coin_has_the_qubits_of_the_largest_segment(leaves, qubits):
    assert len(blocks(nx.disjoint_union(nx.star_graph(leaves), nx.path_graph(2))).coin) == qubits


@pytest.mark.parametrize(
    ("graph", "by_table"),
    [(with_an_isolated_vertex(nx.star_graph(4)), True), (nx.star_graph(32), False)],
    ids=["table", "patterns"],
)
def test_the_coin_and_its_phase_act_on_each_vertex_s_own_state(graph, by_table):
    layout = blocks(graph)
    projector = coin_projector(layout.graph)
    identity = np.eye(len(projector))
    coin = gates_of(layout, layout.grover_coin)
    phase = gates_of(layout, layout.phase_coin_state, 0.7, [])
    assert has(DiagonalUnitary, coin) == has(DiagonalUnitary, phase) == by_table
    states = layout.arc_states()
    for ops, expected in (
        (coin, 2 * projector - identity),
        (phase, identity + (np.exp(0.7j) - 1) * projector),
    ):
        for arc in (0, 1, -2, -1):
            final = evolve_sparse(ops, states[arc])
            assert [final.get(state, 0) for state in states] == pytest.approx(expected[:, arc])


@pytest.mark.parametrize(("vertices", "by_table"), [(17, True), (35, False), (57, True)])
def test_the_coin_takes_a_table_once_its_patterns_have_many_controls(vertices, by_table):
    layout = blocks(nx.cycle_graph(vertices))
    assert has(DiagonalUnitary, gates_of(layout, layout.grover_coin)) == by_table


@pytest.mark.parametrize(
    ("vertices", "arcs", "by_qrom"),
    [(30, 115, True), (30, 116, False), (40, 167, True), (40, 168, False)],
)
def test_the_readout_is_a_qrom_only_while_few_addresses_are_arcs(vertices, arcs, by_qrom):
    graph = with_arcs(vertices, arcs)
    layout = blocks(graph)
    assert len(layout.vertex) == 8
    assert has(QROM, gates_of(layout, layout.read_out)) == by_qrom
    assert not has(QROM, gates_of(layout, layout.read_out, shallow=False))
    simulated = blocks(graph, may_look_up=False)
    assert not has(QROM, gates_of(simulated, simulated.read_out))


@pytest.mark.parametrize(
    ("vertices", "by_qrom"), [(150, True), (151, False), (389, True), (390, False)]
)
def test_a_note_says_when_the_exported_shift_is_a_qrom_that_was_not_run(vertices, by_qrom):
    exported = blocks(nx.cycle_graph(vertices))
    simulated = blocks(nx.cycle_graph(vertices), may_look_up=False)
    assert has(QROM, gates_of(exported, exported.shift)) == by_qrom
    assert any("too wide for Aer" in str(note) for note in simulated.notes(shallow=True)) == by_qrom
    assert simulated.notes(shallow=False) == exported.notes(shallow=True) == []


@pytest.mark.parametrize(("controls", "by_table"), [(0, True), (2, False)])
def test_controls_count_against_an_oracle_by_table(controls, by_table):
    layout = blocks(nx.cycle_graph(16))
    qubits = range(layout.width, layout.width + controls)
    oracle = gates_of(layout, layout.mark, Marked(vertices=(1, 6)), qubits, controls=controls)
    assert has(DiagonalUnitary, oracle) == by_table


def test_tables_are_refused_one_qubit_past_their_limit(monkeypatch):
    monkeypatch.setattr(segments, "MAX_TABLE_WIRES", 5)
    assert len(blocks(nx.cycle_graph(16)).vertex) == 5
    with pytest.raises(LimitError, match="tables over 6 qubits, past the limit of 5"):
        blocks(nx.cycle_graph(17))


def test_tables_are_refused_one_byte_past_the_free_memory(monkeypatch):
    graph = as_graph(nx.cycle_graph(16))
    assert graph.arcs.degrees.sum() == 32
    monkeypatch.setattr(machine, "available_memory", lambda: 6400)
    SegmentLayout(graph, may_look_up=True)
    monkeypatch.setattr(machine, "available_memory", lambda: 6399)
    with pytest.raises(LimitError, match="this circuit's tables needs"):
        SegmentLayout(graph, may_look_up=True)


def test_an_unmeasured_walk_ends_with_the_vertex_in_its_register():
    circuit = qstride.circuit(
        nx.star_graph(2), walk="coined", start=0, steps=1, construction="blocks", measure=False
    )
    assert Statevector(circuit).probabilities(range(2)) == pytest.approx([0, 0.5, 0.5, 0])
