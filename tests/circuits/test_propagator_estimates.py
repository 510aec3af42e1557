"""What the constructions of exp(iθA) say of their CX gates and errors, against the built gates."""

import networkx as nx
import numpy as np
import pytest
from evolution_support import task_for
from scipy.linalg import expm
from support import evolve

import qstride
from qstride.circuits.gates.counts import count_gates
from qstride.circuits.gates.shannon import synthesis_error
from qstride.circuits.hamiltonian import qubitization
from qstride.circuits.hamiltonian.construction import BuildContext
from qstride.circuits.hamiltonian.lattices import Axes, Fourier
from qstride.circuits.hamiltonian.precomputed import FinalState, Unitary
from qstride.circuits.hamiltonian.qubitization import Qubitization
from qstride.circuits.options import CircuitOptions, Purpose

EDGE_AND_PATH = nx.Graph([(0, 1), (2, 3), (3, 4)])


def built_cx(construction, angle):
    return count_gates([construction.propagator(angle)]).cx


def test_a_task_adds_up_its_propagators_and_their_angles():
    task = task_for("path:3", {0.5: 4, -2.0: 3})
    assert (task.count, task.total_angle) == (7, 8)
    assert task_for("path:3", {}).count == 1


@pytest.mark.parametrize(("synthesis", "shallow"), [("narrow", False), ("shallow", True)])
@pytest.mark.parametrize("simulated_in", ["narrow", "shallow"])
def test_gates_are_counted_in_the_synthesis_of_the_file(synthesis, shallow, simulated_in):
    builder = task_for("path:3", {}, synthesis=simulated_in).context.builder
    context = BuildContext(builder, CircuitOptions("full", synthesis), Purpose())
    assert context.export_builder.shallow == shallow


@pytest.mark.parametrize("graph", ["path:3", "path:7", "path:9"])
def test_the_estimate_of_a_synthesised_matrix_bounds_its_gates(graph):
    unitary = Unitary(task_for(graph, {1.3: 1}))
    assert 0 <= unitary.least_cx(1.3) <= unitary.cx(1.3)
    assert 0.9 * unitary.cx(1.3) <= built_cx(unitary, 1.3) <= unitary.cx(1.3)


@pytest.mark.parametrize(("graph", "has_drawback"), [("path:512", False), ("path:513", True)])
def test_a_matrix_on_over_nine_qubits_is_built_only_on_request(graph, has_drawback):
    assert bool(Unitary(task_for(graph, {1.0: 1})).drawback()) == has_drawback


@pytest.mark.parametrize("graph", ["path:4", "path:8", "path:16"])
def test_the_estimate_of_a_loaded_state_bounds_its_gates(graph):
    state = FinalState(task_for(graph, {9.0: 1}))
    assert state.cx(9.0) - 2 <= built_cx(state, 9.0) <= state.cx(9.0)
    assert state.cx(9.0) % 2 == 0  # A cascade for the moduli, and an equal one for the phases.


@pytest.mark.parametrize("graph", ["cycle:4", "cycle:8", "cycle:16", "cycle:32"])
def test_the_estimate_of_a_ring_is_its_count(graph):
    fourier = Fourier(task_for(graph, {0.7: 1}))
    assert 0 < fourier.least_cx(0.7) <= built_cx(fourier, 0.7) == fourier.cx(0.7)


@pytest.mark.parametrize("angle", [0.5, 2.0, 4.0])
def test_the_estimate_of_qubitization_is_its_count_for_one_segment_or_several(monkeypatch, angle):
    monkeypatch.setattr(qubitization, "_LONGEST_SEGMENT", 2)
    walk = Qubitization(task_for("path:3", {angle: 1}))
    assert walk.cx(angle) == built_cx(walk, angle)


@pytest.mark.parametrize(("graph", "angle"), [("path:3", 2.0), (EDGE_AND_PATH, 0.6)])
def test_qubitization_keeps_its_tolerance_over_segments_and_with_damping(monkeypatch, graph, angle):
    monkeypatch.setattr(qubitization, "_LONGEST_SEGMENT", 2)
    walk = Qubitization(task_for(graph, {angle: 1}, synthesis="narrow"))
    block, qubits = walk.propagator(angle)
    state = evolve([(block, qubits)], np.eye(1, 2 ** (max(qubits) + 1), dtype=complex)[0])
    exact = expm(1j * angle * walk.matrix().toarray())[:, 0]
    assert abs(np.vdot(exact, state[: len(exact)])) ** 2 >= 1 - walk.error


@pytest.mark.parametrize(("graph", "kind"), [("path:7", Unitary), ("grid:7x2", Axes)])
def test_each_synthesised_matrix_may_move_a_probability_by_twice_its_error(graph, kind):
    error = kind(task_for(graph, {9.0: 3, 8.0: 2})).error
    assert error / synthesis_error(3) == pytest.approx(10)


@pytest.mark.parametrize(
    ("graph", "start", "error"),
    [("cycle:256", 0, 0), ("cycle:512", 0, 1e-3), ("path:31", 15, 1e-3)],
)
def test_only_a_true_ring_of_up_to_eight_qubits_is_exact(graph, start, error):
    assert Fourier(task_for(graph, {0.5: 1}, start=start)).error == error


@pytest.mark.parametrize(
    ("graph", "start", "purpose", "warns"),
    [
        ("path:31", 15, {}, True),
        ("cycle:4", 0, {}, True),
        ("path:2", 0, {}, False),
        ("path:31", 15, {"simulated": True}, False),
        ("path:31", 15, {"with_curve": True}, False),
    ],
)
def test_gates_that_are_kept_say_that_they_know_the_start(graph, start, purpose, warns):
    caveat = Fourier(task_for(graph, {0.5: 1}, start=start, **purpose)).caveat
    assert ("right for this start alone" in (caveat or "")) == warns


def test_only_an_axis_that_is_no_ring_is_said_to_be_solved_classically():
    assert Axes(task_for("path:7", {9.0: 1})).caveat
    assert Axes(task_for("cycle:8", {9.0: 1}, simulated=True)).caveat is None


@pytest.mark.parametrize("angles", [{0.5: 1}, {0.5: 4}, {1.5: 1}])
def test_a_path_passes_for_a_ring_only_where_the_walker_misses_its_ends(angles):
    tasks = [task_for("path:32", angles, start=start) for start in range(32)]
    starts = [start for start, task in enumerate(tasks) if Fourier(task).obstacle() is None]
    assert starts == list(range(starts[0], 32 - starts[0]))
    path, ring = (
        expm(1j * tasks[0].total_angle * nx.to_numpy_array(graph))
        for graph in (nx.path_graph(32), nx.cycle_graph(32))
    )
    errors = np.linalg.norm(path - ring, axis=0)
    assert errors[starts].max() < 1e-3 / 4
    # Little is given away: a few vertices nearer to the end, the ring would be too wrong.
    assert errors[starts[0] - 4] > 1e-3 / 4


@pytest.mark.parametrize(
    ("graph", "start"), [("cycle:61", 60), ("cycle:61", 1), ("cycle:61", 24), ("torus:4x8", 6)]
)
def test_the_fourier_construction_is_right_from_either_side_of_the_closing_edge(graph, start):
    assert qstride.evolve(
        graph, walk="continuous", start=start, time=0.4, construction="fourier"
    ).agrees


def test_the_memory_of_a_synthesis_grows_with_its_gates_and_its_angles(monkeypatch):
    sizes = []
    monkeypatch.setattr(
        "qstride.circuits.hamiltonian.precomputed.require_memory",
        lambda size, *_: sizes.append(size),
    )
    for graph, angles in [("path:3", {1: 1}), ("path:3", {1: 1, 2: 1}), ("path:7", {1: 1})]:
        Unitary(task_for(graph, angles)).propagator(1)
    assert sizes[1] == 2 * sizes[0]
    assert sizes[2] > 4 * sizes[0]


@pytest.mark.parametrize(("qubits", "applies"), [(22, True), (23, False)])
def test_a_ring_may_have_22_qubits(qubits, applies):
    obstacle = Fourier(task_for(f"cycle:{2**qubits}", {1.0: 1})).obstacle()
    assert obstacle == (None if applies else "an axis may have 22 qubits at most")


def test_a_path_of_22_qubits_is_refused_for_its_ends_and_not_for_its_size():
    assert "is no ring" in Fourier(task_for(f"path:{2**22}", {1.0: 1})).obstacle()


@pytest.mark.parametrize(("side", "applies"), [(2**21, True), (2**21 + 1, False)])
def test_qubitization_takes_about_four_million_arcs(side, applies):
    obstacle = Qubitization(task_for(f"cycle:{side}", {1.0: 1})).obstacle()
    refusal = "it takes at most 4,194,304 arcs, and this graph has 4,194,306"
    assert obstacle == (None if applies else refusal)


def test_qubitization_refuses_a_tolerance_below_rounding():
    with pytest.raises(qstride.LimitError, match="cannot keep 5 propagators so precise"):
        Qubitization(task_for("path:3", {1.0: 5}, tolerance=1e-12)).cx(1.0)
    assert Qubitization(task_for("path:3", {1.0: 5}, tolerance=1e-11)).cx(1.0) > 0


def test_the_error_of_a_wide_ring_is_shared_between_its_propagators():
    def cx(count, tolerance):
        return Fourier(task_for("cycle:1024", {0.5: count}, tolerance)).cx(0.5)

    # A single propagator would also save a transform, since it knows the start.
    assert cx(2, 1e-2) < cx(200, 1e-2) == cx(2, 1e-4)
