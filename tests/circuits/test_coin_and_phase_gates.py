"""The gates of any coin, of a step backwards, of the reflection and of phases on the vertices."""

import math
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from qiskit.quantum_info import Operator
from support import builder_for

import qstride
from qstride import machine
from qstride.circuits import coins, phases
from qstride.circuits.gates.counts import count_gates
from qstride.circuits.gates.logic import Logic
from qstride.circuits.program import elementary_circuit
from qstride.plans.coins.base import Coin


def matrix_of(ops, width):
    return Operator(elementary_circuit(ops, width)).data


class TurnedGrover(Coin):
    """Grover's coin, times i at some vertices."""

    name = "turned"
    same_everywhere = False

    def __init__(self, vertices):
        self.vertices = vertices

    def matrix(self, vertex, state):
        grover = 2 * np.outer(state, state) - np.identity(len(state))
        return 1j * grover if vertex in self.vertices else grover


def coin_on_arcs(builder, coin, arcs):
    op = builder.coin(coin)
    states = [builder.layout.arc_state(*arc) for arc in arcs]
    return matrix_of([op], len(op[1]))[np.ix_(states, states)]


def test_a_coin_gets_each_arc_s_share_of_its_vertex_s_weight():
    graph = nx.Graph([(0, 1, {"weight": 9}), (0, 2, {"weight": 16}), (1, 2, {"weight": 1})])
    _, builder = builder_for(graph, 0, synthesis="narrow", coin="fourier")
    # The reflection about (3/5, 4/5).
    wanted = 1j * np.array([[-7, 24], [24, 7]]) / 25
    assert coin_on_arcs(builder, TurnedGrover([0]), [(0, 1), (0, 2)]) == pytest.approx(wanted)


def test_a_coin_may_act_on_a_single_vertex():
    _, builder = builder_for(nx.Graph([(0, 0)]), 0, coin="fourier")
    assert coin_on_arcs(builder, TurnedGrover([0]), [(0, 0)])[0, 0] == pytest.approx(1j)


def test_values_that_name_no_vertex_get_the_first_vertex_s_coin():
    _, builder = builder_for("cycle:3", coin="fourier")
    _, matrices = coins._by_vertex(builder.layout, TurnedGrover([1, 2]))
    assert matrices[3] == pytest.approx(matrices[0])


def test_a_coin_s_tables_may_have_2_to_the_20_entries():
    layout = SimpleNamespace(coin=range(8))
    assert coins._identities(layout, 4).size == 2**20
    with pytest.raises(qstride.LimitError, match="2,097,152 entries, past the limit of 1,048,576"):
        coins._identities(layout, 5)


def test_a_step_applies_the_coin_and_a_stride_of_minus_one_undoes_it():
    _, builder = builder_for("complete:4", synthesis="narrow", coin="fourier")
    step = builder.step()
    width = len(step[1])
    parts = [builder.coin(backwards=False), builder.shift()]
    assert matrix_of([step], width) == pytest.approx(matrix_of(parts, width))
    assert matrix_of([step, builder.stride(-1)], width) == pytest.approx(np.identity(2**width))


def test_a_shift_on_its_own_counts_as_one_step():
    _, builder = builder_for("cycle:4")
    assert count_gates([builder.lone_shift(backwards=False)]).walk_steps == 1


def test_the_reflection_about_the_start_on_one_qubit_is_x():
    circuit = qstride.circuit("complete:2", sequence="reflect", marked=0)
    assert Operator(circuit[-1].operation).data == pytest.approx(np.array([[0, 1], [1, 0]]))


def phase_ops(angles):
    """Return the gates for these angles, where each vertex is held as its number."""
    width = max(1, (len(angles) - 1).bit_length())
    places = np.pad(np.arange(len(angles)), (0, 2**width - len(angles)), constant_values=-1)
    ops = Logic(width, shallow=True)
    layout = SimpleNamespace(vertex=list(range(width)), places=lambda: places)
    phases.add_phases(ops, layout, np.array(angles, dtype=float))
    return ops


@pytest.mark.parametrize("size", [2, 3, 5])
def test_angles_that_are_linear_on_the_vertices_take_no_cx(size):
    angles = 0.3 + 0.7 * np.arange(size)
    ops = phase_ops(angles)
    assert count_gates(ops).cx == 0
    diagonal = np.diag(matrix_of(ops, (size - 1).bit_length()))
    assert diagonal[:size] == pytest.approx(np.exp(1j * angles))


def test_a_qubit_that_tells_no_vertices_apart_gets_no_phase():
    assert phase_ops([0]) == []


def test_a_table_of_phases_leaves_alone_the_values_that_name_no_vertex():
    angles = [0.1, 1.3, 0.4, 2.9, 0.8, 0.2, 1.7]
    assert matrix_of(phase_ops(angles), 3) == pytest.approx(np.diag(np.exp(1j * np.r_[angles, 0])))


def test_one_diagonal_wins_a_tie_with_the_gates_of_the_defects():
    ops = phase_ops([0.1, 0.2, 0.4, 1])
    assert len(ops) == 1
    assert count_gates(ops).cx == 2


def test_phases_need_80_bytes_for_each_basis_state(monkeypatch):
    monkeypatch.setattr(machine, "available_memory", lambda: 640)
    phase_ops(range(8))
    monkeypatch.setattr(machine, "available_memory", lambda: 639)
    with pytest.raises(qstride.LimitError, match="needs 640 bytes of memory"):
        phase_ops(range(8))


@pytest.mark.parametrize("middle", np.linspace(-3, 3, 13))
def test_the_median_angle_does_not_depend_on_where_the_circle_is_cut(middle):
    angles = middle + np.array([0.9, -1.2, 0, 0.4, -0.1, -0.7, 1.3])
    wrapped = np.array([math.remainder(angle, math.tau) for angle in angles])
    assert phases._median_angle(wrapped) == pytest.approx(middle)


@pytest.mark.parametrize("sign", [1, -1])
def test_one_far_angle_does_not_move_the_median(sign):
    assert phases._median_angle(sign * np.array([-0.4, -0.3, -0.2, 0, 0.1, 0.2, 3])) == 0


def test_a_few_sign_flips_and_one_other_defect_are_cheaper_than_the_diagonal():
    angles = np.zeros(2**7)
    angles[[3, 20, 41, 100]] = math.pi, math.pi, math.pi, 1
    assert count_gates(phase_ops(angles)).cx < 2**7 - 2
