"""Counters, the Fourier basis and light cones on paths, cycles, grids and tori."""

from itertools import combinations

import numpy as np
import pytest
from layout_support import cx_of, gates_of
from qiskit.quantum_info import Statevector
from support import evolve_sparse

import qstride
from qstride.circuits.layouts.fourier import FourierLayout
from qstride.circuits.layouts.lattice import LatticeLayout
from qstride.circuits.layouts.light_cone import LightCone, Span, light_cone_of
from qstride.errors import LimitError
from qstride.graphs.families.lattice import grid, torus
from qstride.plans.sequences.tree import Step
from qstride.plans.start import Start

NO_ENDS = "the gates leave out the ends that this walk is too short to turn at"
NO_WRAPPING = "the gates hold only for a walk this short, which cannot circle the ring"


def within(graph, low, high, *, ends_with_move=True, moving=True):
    cone = LightCone([Span(low, high)], ends_with_move, moving)
    return LatticeLayout(graph, coined=True, cone=cone)


def cone_from(graph, vertex, moves):
    spans = [Span(x - moves, x + moves) for x in graph.position(vertex)]
    return LightCone(spans, ends_with_move=True, moving=True)


@pytest.mark.parametrize(
    ("graph", "low", "high", "ends_with_move", "notes"),
    [
        (grid(7), 0, 6, True, [NO_ENDS]),
        (grid(7), -1, 5, True, []),
        (grid(7), 1, 7, True, []),
        (grid(7), 1, 5, False, [NO_ENDS]),
        (grid(7), 0, 5, False, []),
        (grid(7), 1, 6, False, []),
        (grid(3), 0, 2, True, [NO_ENDS]),
        (grid(2), 0, 1, True, []),
        (torus(7), 0, 6, False, [NO_WRAPPING]),
        (torus(7), 1, 7, False, []),
        (torus(8), 1, 5, False, []),
    ],
)
def test_ends_are_left_out_exactly_where_no_coin_meets_one(graph, low, high, ends_with_move, notes):
    assert within(graph, low, high, ends_with_move=ends_with_move).notes(shallow=True) == notes


@pytest.mark.parametrize(
    ("graph", "low", "high", "options", "faces_out"),
    [
        (grid(9), 0, 4, {}, True),
        (grid(9), 4, 8, {}, True),
        (grid(9), 1, 7, {}, False),
        (grid(9), 0, 4, {"moving": False}, False),
        (grid(9), 0, 4, {"ends_with_move": False}, False),
        (torus(9), 0, 4, {}, False),
    ],
)
def test_the_header_says_when_a_walker_may_end_facing_out(graph, low, high, options, faces_out):
    layout = within(graph, low, high, **options)
    assert layout.meaning("coin").endswith("still faces outwards") == faces_out
    assert layout.meaning("vertex") == "the vertex's index"
    assert (layout.final_arc_states() != layout.arc_states()) == faces_out


def test_a_coined_grid_may_have_six_axes_with_ends():
    assert len(LatticeLayout(grid(*[3] * 6, 2), coined=True).axes) == 7
    assert not LatticeLayout(grid(*[3] * 7), coined=False).coin
    with pytest.raises(LimitError, match="may have 6 axes with ends"):
        LatticeLayout(grid(*[3] * 7), coined=True)


@pytest.mark.parametrize("sides", [(3, 5), (3, 4), (2, 3, 4), (3, 2, 5), (2, 3, 2, 3)], ids=str)
def test_the_readout_turns_coordinates_into_the_index(sides):
    graph = grid(*sides)
    layout = LatticeLayout(graph, coined=False)
    measured = layout.measured["vertex"]
    assert len(measured) == np.ceil(np.log2(graph.vertex_count))
    readout = gates_of(layout, layout.read_out)
    for vertex in range(graph.vertex_count - 1, 0, -7):
        index = sum((vertex >> bit & 1) << qubit for bit, qubit in enumerate(measured))
        assert evolve_sparse(readout, layout.vertex_state(vertex)) == {index: pytest.approx(1)}
    is_index = all(layout.vertex_value(v) == v for v in range(graph.vertex_count))
    assert (layout.packed_vertex() is None) == is_index


@pytest.mark.parametrize("sides", [(5, 2), (2, 3), (3, 2, 2)], ids=str)
def test_a_search_on_a_grid_starts_evenly_on_the_arcs(sides):
    layout = LatticeLayout(grid(*sides), coined=True)
    states = layout.arc_states()
    expected = dict.fromkeys(states, len(states) ** -0.5)
    assert evolve_sparse(gates_of(layout, layout.prepare), 0) == pytest.approx(expected)


@pytest.mark.parametrize("side", [3, 4])
def test_a_counter_of_two_qubits_needs_no_flags_for_its_ends(side):
    layout = LatticeLayout(grid(side), coined=True)
    ops = gates_of(layout, layout.grover_coin)
    assert max(max(qubits) for _, qubits in ops) < layout.width


def test_a_single_edge_is_crossed_without_cx():
    layout = LatticeLayout(grid(2), coined=True)
    assert cx_of(layout, layout.shift) == 0


@pytest.mark.parametrize(("axes", "cx"), [(2, 0), (3, 1), (5, 2), (7, 3)])
def test_the_cx_of_the_coin_state_of_a_torus(axes, cx):
    layout = LatticeLayout(torus(*[4] * axes), coined=True)
    assert cx_of(layout, layout.coin_state) == cx


@pytest.mark.parametrize("graph", [grid(7), torus(7)], ids=["path", "ring"])
def test_a_light_cone_grows_from_the_shortest_interval_that_holds_the_start(graph):
    for vertices in (*combinations(range(7), 2), *combinations(range(7), 3)):
        start = Start("several", vertices=np.isin(range(7), vertices) / np.sqrt(len(vertices)))
        ((low, high),) = light_cone_of(graph, start, Step(), moving=True).spans
        lows = vertices if graph.wraps(7) else vertices[:1]
        shortest = min(max((x - first) % 7 for x in vertices) for first in lows)
        assert high - low == shortest + 2
        assert set(vertices) <= {x % 7 for x in range(low + 1, high)}


@pytest.mark.parametrize("moves", [0, 1, 2])
@pytest.mark.parametrize("graph", [torus(11), torus(4, 4)], ids=["ring", "plane"])
def test_a_walker_in_the_fourier_basis_moves_straight_on(graph, moves):
    for vertex in (0, 1, 4, 5, 9, 10):
        layout = FourierLayout(graph, cone_from(graph, vertex, moves))
        ops = gates_of(layout, layout.to_walk_basis, vertex)
        for _ in range(moves):
            layout.moving_shift(ops)
        layout.read_out(ops)
        *others, last = graph.position(vertex)
        for down, sign in enumerate((1, -1)):
            coin = down << layout.coin[0]
            end = graph.vertex([*others, (last + sign * moves) % graph.sides[-1]])
            final = evolve_sparse(ops, layout.vertex_state(vertex) | coin)
            assert final == {end | coin: pytest.approx(1)}


@pytest.mark.parametrize(
    ("graph", "moves", "bits"),
    [
        (torus(16), 0, "0 to 0 in the Fourier basis"),
        (torus(16), 1, "0 to 1 in the Fourier basis"),
        (
            torus(4, 4),
            3,
            "0 to 1 and 2 to 3 in the Fourier basis, and the lowest of the first xored into that "
            "of the second",
        ),
    ],
)
def test_the_header_names_the_fewest_bits_that_hold_the_walk(graph, moves, bits):
    layout = FourierLayout(graph, cone_from(graph, 5, moves))
    assert layout.packed_vertex() == f"the vertex's position, with the bits {bits}"


def test_an_unmeasured_walk_leaves_the_fourier_basis():
    def probabilities(construction):
        circuit = qstride.circuit(
            "cycle:8", walk="coined", start=3, steps=2, construction=construction, measure=False
        )
        return Statevector(circuit).probabilities(range(3))

    assert probabilities("fourier") == pytest.approx(probabilities("counter"))


def test_the_readout_drops_a_qubit_as_soon_as_the_index_does_not_need_it():
    # The last two axes have five qubits, but their 15 positions fit in four.
    assert LatticeLayout(grid(2, 3, 5), coined=False).measured == {"vertex": [0, 1, 2, 3, 5]}
