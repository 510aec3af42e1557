"""The registers, limits and small subroutines of the families' layouts and of the tables."""

import networkx as nx
import numpy as np
import pytest
from layout_support import cx_of, gates_of, matrix_on
from support import evolve_sparse

from qstride.circuits.gates.counts import count_gates
from qstride.circuits.gates.logic import Logic
from qstride.circuits.gates.multiplexors import DiagonalUnitary
from qstride.circuits.layouts.base import ELSEWHERE, LEAKED, flip_signs
from qstride.circuits.layouts.bipartite import BipartiteLayout
from qstride.circuits.layouts.compact import CompactLayout
from qstride.circuits.layouts.hypercube import HypercubeLayout
from qstride.circuits.layouts.johnson import JohnsonLayout
from qstride.circuits.layouts.simplex import SimplexLayout
from qstride.circuits.layouts.table import GraphTableLayout, TableLayout
from qstride.errors import LimitError
from qstride.graphs import Bipartite, Hypercube, Johnson, Marked, Simplex, as_graph
from qstride.graphs.families.lattice import torus
from qstride.graphs.symmetry.refinement import whole_quotient


def is_one_diagonal(count, qubits, controls):
    ops = Logic(qubits + controls, shallow=True)
    flip_signs(ops, range(qubits), range(count), range(qubits, qubits + controls))
    return [type(gate) for gate, _ in ops] == [DiagonalUnitary]


@pytest.mark.parametrize("controls", [0, 1])
@pytest.mark.parametrize(("width", "most"), [(4, 1), (7, 3), (8, 5), (10, 17)])
def test_many_signs_share_one_diagonal_unitary(width, most, controls):
    qubits = width - controls
    assert not is_one_diagonal(most, qubits, controls)
    assert is_one_diagonal(most + 1, qubits, controls)


def test_a_walker_outside_the_cliques_is_told_from_a_leak():
    layout = CompactLayout(2, coined=False)
    decoded = [layout.decode(state) for state in range(8)]
    assert decoded == layout.places().tolist() == [0, 1, 2, LEAKED, *[ELSEWHERE] * 3, LEAKED]
    assert len(set(decoded)) == 5


@pytest.mark.parametrize("steps", [2, 3, 4])
def test_a_compact_stride_is_that_many_steps_on_every_state(steps):
    layout = CompactLayout(3, coined=True)
    states = range(2**layout.width)
    step = matrix_on(gates_of(layout, layout.stride, 1), states)
    stride = matrix_on(gates_of(layout, layout.stride, steps), states)
    assert np.allclose(stride, np.linalg.matrix_power(step, steps))


def test_a_start_at_one_vertex_reuses_a_coin_state_that_is_the_same_everywhere():
    layout = SimplexLayout(Simplex(100), coined=True)
    assert cx_of(layout, layout.prepare_at, 7) == cx_of(layout, layout.coin_state)


def test_a_start_at_one_vertex_skips_the_table_of_all_coin_states():
    graph = nx.Graph()
    graph.add_weighted_edges_from([(0, 1, 9), (0, 2, 16), (2, 3, 1), (3, 4, 2)])
    layout = GraphTableLayout(as_graph(graph), coined=True, by_rank=True)
    start = gates_of(layout, layout.prepare_at, 0)
    expected = {layout.arc_state(0, 1): 0.6, layout.arc_state(0, 2): 0.8}
    assert evolve_sparse(start, 0) == pytest.approx(expected)
    assert count_gates(start).cx == 0


@pytest.mark.parametrize("sides", [(1, 1), (4, 3), (3, 4), (6, 5), (8, 3)], ids=str)
def test_a_bipartite_header_explains_the_bits_unless_they_are_the_index(sides):
    layout = BipartiteLayout(Bipartite(*sides), coined=True)
    is_index = all(layout.vertex_value(vertex) == vertex for vertex in range(sum(sides)))
    assert (layout.packed_vertex() is None) == is_index


@pytest.mark.parametrize(("dimension", "qubits"), [(1, 1), (2, 2), (3, 2), (4, 3), (7, 3), (8, 4)])
def test_a_hypercube_s_loop_is_one_more_value_of_the_coin(dimension, qubits):
    layout = HypercubeLayout(Hypercube(dimension).with_loops(2.5), coined=True)
    assert len(layout.coin) == qubits
    weights = {layout.arc_state(1, 1 ^ 2**bit): 1 for bit in range(dimension)}
    weights[layout.arc_state(1, 1)] = 2.5
    expected = {state: np.sqrt(weight / (dimension + 2.5)) for state, weight in weights.items()}
    assert evolve_sparse(gates_of(layout, layout.prepare_at, 1), 0) == pytest.approx(expected)


def test_a_johnson_graph_has_an_index_only_while_that_is_quick_to_build():
    assert list(JohnsonLayout(Johnson(88, 16)).measured) == ["vertex"]
    assert list(JohnsonLayout(Johnson(92, 16)).measured) == ["members"]


def test_a_johnson_walk_needs_no_qubits_for_its_index():
    # Two members and the joining element take three qubits each, and the slot takes one.
    assert JohnsonLayout(Johnson(6, 2)).least_width == 10


def test_a_last_member_past_the_elements_is_a_leak():
    layout = JohnsonLayout(Johnson(92, 16))

    def with_last(last):
        return sum(member << 7 * slot for slot, member in enumerate([*range(15), last]))

    assert list(layout.graph.subset(layout.decode(with_last(91)))) == [*range(15), 91]
    assert layout.decode(with_last(92)) == LEAKED


@pytest.mark.parametrize("m", [2, 3, 4, 5, 6, 7, 8, 9])
def test_the_header_s_rule_finds_the_clique_across_a_bridge(m):
    layout = SimplexLayout(Simplex(m), coined=True)
    is_xor = "J = I xor port" in layout.meaning("port")
    assert is_xor != (f"J = port, or {m} if port = I" in layout.meaning("port"))
    for clique in range(m + 1):
        for port in range(2 ** len(layout.port)):
            if is_xor:
                expected = clique ^ port if port else None
            else:
                expected = None if port >= m else m if port == clique else port
            assert layout.pairs.second_of(clique, port) == expected


def test_a_reversal_without_controls_promises_none_to_the_simulator():
    layout = SimplexLayout(Simplex(5), coined=True)
    ((block, _),) = gates_of(layout, layout.pairs.reverse, [])
    assert block.controls == 0


@pytest.mark.parametrize("loop", [0, 2])
def test_the_simplex_shift_reverses_arcs_with_and_without_loops(loop):
    graph = Simplex(3).with_loops(loop)
    layout = SimplexLayout(graph, coined=True)
    shift = matrix_on(gates_of(layout, layout.shift), layout.arc_states())
    assert np.allclose(shift, np.eye(graph.arc_count)[graph.arcs.reverse])


@pytest.mark.parametrize(("coined", "vertices", "limit"), [(True, 2**14, 15), (False, 2**18, 18)])
def test_a_table_is_refused_one_qubit_past_its_limit(coined, vertices, limit):
    assert GraphTableLayout(torus(vertices), coined=coined).width == limit
    with pytest.raises(LimitError, match=f"over {limit + 1} qubits, past the limit of {limit};"):
        GraphTableLayout(torus(vertices + 1), coined=coined)


@pytest.mark.parametrize(
    ("vertices", "degree", "coin_qubits"),
    [(4, 2, 2), (8, 2, 1), (32, 8, 5), (32, 4, 2), (128, 32, 7), (129, 34, 6)],
)
def test_a_table_s_coin_holds_heads_on_dense_graphs_and_else_ranks(vertices, degree, coin_qubits):
    graph = as_graph(nx.circulant_graph(vertices, range(1, degree // 2 + 1)))
    assert len(GraphTableLayout(graph, coined=True).coin) == coin_qubits
    of_classes = TableLayout()
    of_classes.lay_out(whole_quotient(graph, Marked()), coined=True)
    assert len(of_classes.coin) == coin_qubits


def test_only_a_coined_table_is_a_construction():
    assert GraphTableLayout(torus(4), coined=True).construction == "table"
    assert GraphTableLayout(torus(4), coined=False).construction is None


def test_a_table_s_unused_row_adds_no_control():
    # The degrees are 2, 2 and 1, so the vertex's top qubit alone decides the coin's state.
    graph = as_graph(nx.Graph([(0, 1), (1, 1), (0, 2)]))
    layout = GraphTableLayout(graph, coined=True, by_rank=True)
    ops = gates_of(layout, layout.coin_state)
    assert {qubit for _, qubits in ops for qubit in qubits} == {layout.vertex[1], *layout.coin}
