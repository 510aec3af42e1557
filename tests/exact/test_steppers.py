"""The steppers of a coined walk, against dense matrices and against each other."""

from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

from qstride.exact.coined.line import LineStepper
from qstride.exact.coined.stepper import ArcStepper
from qstride.graphs import as_graph, as_marked
from qstride.plans.coins.base import Coin
from qstride.plans.coins.grover import GroverCoin
from qstride.plans.dynamics import Dynamics, as_dynamics
from qstride.plans.sinks import Sink


class RotationCoin(Coin):
    """The rotation whose first column is the vertex's coin state."""

    name = "rotation"

    def matrix(self, vertex, state):
        return np.array([[state[0], -state[1]], [state[1], state[0]]])


def both_steppers(graph, dynamics, start, steps, **stride):
    state = np.zeros(graph.arc_count)
    state[graph.arcs.tails == start] = 0.6, 0.8
    on_arcs = ArcStepper(
        graph.arcs,
        dynamics.coin,
        state,
        order=graph.coin_order(),
        absorbing=dynamics.sink and dynamics.sink.mask(graph),
    )
    return LineStepper(graph, dynamics, start, state, steps, **stride), on_arcs


@pytest.mark.parametrize(
    ("graph", "start", "room"),
    [("path:9", 4, 4), ("path:9", 1, 1), ("path:9", 6, 2), ("cycle:9", 0, 4), ("cycle:10", 9, 4)],
)
def test_a_line_has_room_until_the_walker_would_pass_an_end_or_meet_itself(graph, start, room):
    fitting = [n for n in range(12) if LineStepper.fits(as_graph(graph), Dynamics(), start, n)]
    assert fitting == list(range(1, room + 1))


def test_only_a_line_without_loops_and_with_a_real_coin_fits():
    cycle = as_graph("cycle:9")
    complex_coin = as_dynamics(cycle, np.array([[1, 1j], [1j, 1]]) / np.sqrt(2), None, None)
    assert not LineStepper.fits(cycle, complex_coin, 4, 1)
    for graph in (as_graph("cycle:9", self_loops=1), as_graph("torus:3x3"), as_graph("complete:9")):
        assert not LineStepper.fits(graph, Dynamics(), 4, 1)


@pytest.mark.parametrize("stride", [{}, {"stride": 2}], ids=["each step", "every other step"])
@pytest.mark.parametrize("graph", ["path:13", "cycle:13"])
def test_a_line_absorbs_like_any_graph_wherever_two_walls_stand(graph, stride):
    graph = as_graph(graph)
    hadamard = as_dynamics(graph, "hadamard", None, None)
    for walls in combinations([0, 2, 4, 5, 6, 7, 8, 12], 2):
        dynamics = replace(hadamard, sink=Sink(as_marked(graph, list(walls))))
        line, on_arcs = both_steppers(graph, dynamics, 6, 4, **stride)
        for step in range(1, 5):
            line.step()
            on_arcs.step()
            if step % stride.get("stride", 1) == 0:
                assert line.absorb() == pytest.approx(on_arcs.absorb()), walls
        assert np.allclose(line.amplitudes, on_arcs.amplitudes), walls


def test_a_coin_on_a_line_is_given_the_even_superposition_of_two_arcs():
    line, on_arcs = both_steppers(as_graph("cycle:9"), Dynamics(RotationCoin()), 4, 3)
    for _ in range(3):
        line.step()
        on_arcs.step()
        assert line.amplitudes == pytest.approx(on_arcs.amplitudes)


@pytest.mark.parametrize(
    "graph",
    [
        nx.path_graph(5),
        nx.lollipop_graph(3, 2),
        nx.disjoint_union(nx.lollipop_graph(3, 1), nx.empty_graph(1)),
        nx.disjoint_union(nx.star_graph(3), nx.empty_graph(1)),
        nx.disjoint_union(nx.path_graph(2), nx.cycle_graph(3)),
    ],
    ids=["bipartite", "odd cycle", "isolated vertex", "bipartite and isolated", "two components"],
)
def test_the_stepper_follows_the_matrix_from_any_arc_and_from_all(graph):
    arcs = as_graph(graph).arcs
    tails, heads = arcs.tails, arcs.heads
    identity = np.identity(len(tails))
    coin = 2 * (tails[:, None] == tails) / arcs.degrees[tails] - identity
    shift = (tails[:, None] == heads) & (heads[:, None] == tails)
    for state in (*-identity, np.random.default_rng(0).normal(size=len(tails))):
        stepper = ArcStepper(arcs, GroverCoin(), state)
        for _ in range(5):
            stepper.step()
            state = shift @ coin @ state
            assert np.allclose(stepper.amplitudes, state)
