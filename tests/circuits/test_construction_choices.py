"""The estimates, limits and error budgets that decide how exp(iθA) is built."""

import math
from dataclasses import replace
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
from evolution_support import task_for
from scipy.linalg import expm
from support import evolve

import qstride
from qstride.circuits.dephasing.slicing import DephasedSlicing
from qstride.circuits.gates.counts import count_gates
from qstride.circuits.hamiltonian import selection
from qstride.circuits.hamiltonian.candidates import ConstructionCandidate, ProductCandidate
from qstride.circuits.hamiltonian.lattices import Axes, Fourier
from qstride.circuits.hamiltonian.one_hot import OneHotUnitary
from qstride.circuits.hamiltonian.precomputed import Unitary
from qstride.circuits.hamiltonian.qubitization import Qubitization
from qstride.circuits.hamiltonian.slicing import tune_slices
from qstride.circuits.layouts.segments import SegmentLayout
from qstride.circuits.options import CircuitOptions


@pytest.fixture
def slicing_of(monkeypatch):
    """Give the slicing of a walk, and stop before any construction is priced."""

    class FoundError(Exception):
        pass

    def stop(product, others):
        raise FoundError(product.slicing)

    def found(graph, call=qstride.evolve, **options):
        with pytest.raises(FoundError) as caught:
            call(graph, walk="continuous", encoding="full", **options)
        return caught.value.args[0]

    monkeypatch.setattr(selection, "_cheapest", stop)
    return found


def marks(vertex):
    return qstride.plan("path:3", walk="continuous", marked=[vertex], time=1).problem.marked


def slice_cx(slicing):
    return count_gates([slicing.context.export_builder.walk_slice(1.0)]).cx


@pytest.mark.parametrize(("degree", "estimate"), [(1, 96), (2, 96), (3, 288), (4, 480)])
def test_a_slice_on_six_qubits_is_estimated_at_96_cx_a_pass(slicing_of, degree, estimate):
    slicing = slicing_of(nx.random_regular_graph(degree, 34, seed=1), start=0, time=0.5)
    assert ProductCandidate(slicing).least_cx == estimate


def test_a_slice_on_five_qubits_is_built_to_be_counted(slicing_of):
    slicing = slicing_of(nx.random_regular_graph(2, 18, seed=1), start=0, time=0.5)
    assert ProductCandidate(slicing).least_cx == slice_cx(slicing)


def test_the_price_of_a_walk_without_an_oracle_is_that_of_its_propagator(slicing_of):
    slicing = replace(slicing_of("path:5", start=0, time=1), splits_terms=False)
    candidate = ConstructionCandidate(slicing, Unitary)
    rounds = candidate.build(slicing).rounds
    assert candidate.cx(math.inf) == sum(part.count * count_gates(part.ops).cx for part in rounds)


def test_the_error_of_a_construction_counts_the_tuned_slices(slicing_of):
    slicing = slicing_of("path:5", start=0, time=4, noise="dephasing:0.5", tolerance=1e-4)
    slicing = replace(slicing, splits_terms=False)
    count = sum(part.count for part in slicing.slices)
    assert count > sum(part.count for part in slicing.least_slices)
    error = ConstructionCandidate(slicing, Unitary).build(slicing).construction_error
    assert error / Unitary(task_for("path:5", {1.0: 1})).error == pytest.approx(count)


def test_the_propagators_of_a_plain_walk_have_the_whole_tolerance(slicing_of):
    slicing = slicing_of("path:5", start=0, time=1, tolerance=0.01)
    assert slicing.task(slicing.least_slices).tolerance == 0.01


def test_the_propagators_of_a_dephased_walk_have_what_its_slices_leave(slicing_of):
    slicing = slicing_of("path:3", start=0, time=1, noise="dephasing:0.5", tolerance=0.01)
    assert isinstance(slicing, DephasedSlicing)
    assert 0 < slicing.task(slicing.least_slices).tolerance <= 0.01 / 100


def test_a_short_dephased_walk_takes_one_slice_a_reading(slicing_of):
    slicing = slicing_of("path:3", start=0, time=0.01, noise="dephasing:0.5")
    assert [part.count for part in slicing.least_slices] == [slicing.reading_count]
    assert [part.count for part in slicing.slices] == [slicing.reading_count]


def test_a_dephased_search_is_modelled_for_the_marks_that_are_asked_for(slicing_of):
    def curve(planned, asked):
        slicing = slicing_of(
            "path:3", qstride.run, marked=[planned], time=1, noise="dephasing:0.5", gamma=1
        )
        model = slicing._model_for(replace(slicing.plan.problem, marked=marks(asked)))
        return np.array(list(model.readings(2)))

    assert curve(0, 1) == pytest.approx(curve(1, 1))
    assert curve(0, 1) != pytest.approx(curve(0, 0))


@pytest.mark.parametrize(
    ("readable", "needed", "cut", "modelled"),
    [(False, 9, 4, 0), (True, 3, 4, 1), (True, 9, 9, 1)],
)
def test_slices_are_tuned_to_an_oracle_only_if_its_marks_need_more(readable, needed, cut, modelled):
    """The plan assumes the mark 0, which needs 4 slices. The oracle marks 1."""

    def model_for(problem):
        (mark,) = problem.marked.vertices
        return SimpleNamespace(
            error=lambda count: float(count < (4, needed)[mark]), readings=lambda count: mark
        )

    oracle = SimpleNamespace(readable=readable, marked=lambda: marks(1))
    slicing = SimpleNamespace(
        plan=qstride.plan("path:3", walk="continuous", marked=[0], time=1),
        context=SimpleNamespace(
            builder=SimpleNamespace(user_oracle=oracle), options=CircuitOptions("full")
        ),
    )
    found, readings, notes = tune_slices(
        slicing, model_for, lambda error: min(range(1, 20), key=error)
    )
    assert (found, readings(), bool(notes)) == (cut, modelled, cut > 4)


@pytest.mark.parametrize(("least_cx", "is_named"), [(9, True), (10, False)])
def test_a_slow_construction_is_suggested_only_if_it_may_be_cheaper(
    slicing_of, monkeypatch, least_cx, is_named
):
    slicing = slicing_of("path:3", start=0, time=1)
    monkeypatch.undo()
    product = SimpleNamespace(slicing=slicing, least_cx=10, cx=lambda to_beat: 10)
    slow = SimpleNamespace(name="unitary", drawback="it is slow", least_cx=least_cx)
    assert bool(selection._cheapest(product, [slow])[1]) == is_named


@pytest.mark.parametrize(("graph", "cx"), [("cycle:8", 3), ("cycle:32", 10), ("torus:4x16", 7)])
def test_a_ring_takes_at_least_one_cx_for_each_pair_of_its_qubits(graph, cx):
    assert Fourier(task_for(graph, {0.5: 1})).least_cx(0.5) == cx


@pytest.mark.parametrize(("graph", "side"), [("grid:5x7", 7), ("grid:7x5", 5)])
def test_the_refusal_of_a_grid_names_its_last_side(graph, side):
    assert f"the side {side} is no ring" in Fourier(task_for(graph, {9.0: 1})).obstacle()


def test_the_axes_of_a_torus_share_the_tolerance():
    torus = Fourier(task_for("torus:1024x1024", {0.5: 2}, 2e-3))
    assert torus.cx(0.5) == 2 * Fourier(task_for("cycle:1024", {0.5: 2}, 1e-3)).cx(0.5)


@pytest.mark.parametrize(
    ("angle", "tolerance"), [(0.5, 1e-3), (0.5, 8e-4), (0.5, 6.5e-4), (0.5, 1e-4), (2.0, 1e-3)]
)
def test_a_path_passes_for_a_ring_once_the_tails_of_the_walk_fit(angle, tolerance):
    """The amplitudes from an even distance on may add up to a sixteenth of the tolerance."""
    amplitudes = abs(expm(1j * angle * nx.to_numpy_array(nx.path_graph(61)))[30, 30:])
    reach = next(d for d in range(0, 30, 2) if 2 * amplitudes[d:].sum() <= tolerance / 16)
    for start in (reach - 1, reach):
        fourier = Fourier(task_for("path:61", {angle: 1}, tolerance, start))
        assert (fourier.obstacle() is None) == (start == reach)


@pytest.mark.parametrize(("angle", "applies"), [(0.5, True), (3.0, False)])
def test_a_cycle_is_closed_only_within_a_quarter_of_the_ring(angle, applies):
    # The walker gets 6 vertices far in the short walk, and 14 in the long one.
    assert (Fourier(task_for("cycle:20", {angle: 1}, start=1)).obstacle() is None) == applies
    assert Fourier(task_for("cycle:20", {angle: 1}, start=2)).obstacle() is not None


@pytest.mark.parametrize(("graph", "has_drawback"), [("grid:512x3", False), ("grid:513x3", True)])
def test_an_axis_of_over_nine_qubits_is_synthesised_only_on_request(graph, has_drawback):
    assert bool(Axes(task_for(graph, {1.0: 1})).drawback()) == has_drawback


@pytest.mark.parametrize(("side", "applies"), [(256, True), (257, False)])
def test_a_mesh_of_rotations_is_exact_and_takes_256_vertices(side, applies):
    mesh = OneHotUnitary(task_for(f"path:{side}", {1.0: 1}, encoding="unary"))
    assert (mesh.obstacle() is None) == applies
    assert mesh.error == 0


@pytest.mark.parametrize("graph", ["path:2", "path:4", "path:8"])
def test_a_matrix_on_up_to_three_qubits_is_built_to_be_counted(graph):
    unitary = Unitary(task_for(graph, {0.0: 1}))
    assert unitary.least_cx(0.0) == unitary.cx(0.0) == 0


def test_a_wider_matrix_has_its_price_as_its_estimate():
    unitary = Unitary(task_for("path:9", {1.0: 1}))
    assert unitary.least_cx(1.0) == unitary.cx(1.0) > 0


def test_qubitization_is_estimated_at_12_cx_an_arc_and_8_steps_more_than_it_walks():
    walk = Qubitization(task_for("cycle:5", {1.0: 1}))
    assert [walk.least_cx(angle) for angle in (0.0, 1.0)] == [960, 1200]


@pytest.mark.parametrize(("angle", "segments"), [(0.0, 1), (63.9, 1), (64.1, 2)])
def test_qubitization_starts_a_new_segment_after_128_steps(angle, segments):
    # The adjacency matrix of a cycle has the norm 2.
    assert Qubitization(task_for("cycle:5", {angle: 1}))._segments(angle) == segments


def test_one_segment_of_qubitization_keeps_a_tolerance_down_to_twelve_times_rounding():
    assert Qubitization(task_for("path:3", {1.0: 1}, 1.3e-13)).cx(1.0) > 0
    with pytest.raises(qstride.LimitError, match="so precise"):
        Qubitization(task_for("path:3", {1.0: 1}, 1.1e-13)).cx(1.0)


@pytest.mark.parametrize("start", [0, 2, 3])
def test_qubitization_is_right_on_arcs_that_are_damped_and_on_those_that_are_not(start):
    # The path has the larger norm, so the lone edge is damped to match it.
    graph = nx.Graph([(0, 1), (2, 3), (3, 4)])
    walk = Qubitization(task_for(graph, {1.0: 1}, simulated=True))
    block, qubits = walk.propagator(1.0)
    state = evolve([(block, qubits)], np.eye(1, 2 ** (max(qubits) + 1), start, dtype=complex)[0])
    exact = expm(1j * nx.to_numpy_array(graph))[:, start]
    assert abs(np.vdot(exact, state[:5])) ** 2 >= 1 - walk.error


def test_qubitization_spends_ancillas_on_tables_only_if_it_is_not_simulated(monkeypatch):
    # A table pays only on a graph that is too large for a quick test.
    monkeypatch.setattr(SegmentLayout, "_is_shift_cheaper_by_lookup", True)
    graph = nx.random_regular_graph(3, 16, seed=1)
    exported = Qubitization(task_for(graph, {0.1: 1}, 0.1)).propagator(0.1)
    simulated = Qubitization(task_for(graph, {0.1: 1}, 0.1, simulated=True)).propagator(0.1)
    assert len(simulated[1]) < len(exported[1])
