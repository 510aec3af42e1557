"""The limits of the backends on Aer, each at its edge, and the advice that ends a refusal."""

from dataclasses import replace

import pytest
from support import compile_search

import qstride
from qstride import machine
from qstride.backends.aer import shots, statevector
from qstride.backends.aer.state import open_state
from qstride.backends.aer.workload import Workload, workload
from qstride.backends.limits import Limits
from qstride.backends.noisy.density import require_density_matrix
from qstride.circuits.compiler import Compiler
from qstride.circuits.options import CircuitOptions


def program_of(graph, **options):
    search = qstride.plan(graph, steps=1, queries=1)
    return compile_search(search, CircuitOptions("full", "narrow", **options))


@pytest.fixture
def set_memory(monkeypatch):
    return lambda size: monkeypatch.setattr(machine, "available_memory", lambda: size)


def test_gates_times_amplitudes_may_be_thirty_trillion():
    Limits().require_time(1, 3 * 10**13, 1, None)
    with pytest.raises(qstride.LimitError, match=r"limit of 3e\+13; use backend='exact'$"):
        Limits().require_time(1, 3 * 10**13 + 1, 1, None)


def test_without_an_exact_model_only_a_smaller_graph_helps():
    assert Limits(fits_exact_model=False).way_out("fewer shots") == "choose a smaller graph"
    assert Limits().way_out("fewer shots") == "use fewer shots or backend='exact'"


@pytest.mark.parametrize(
    ("backend", "arguments", "most"),
    [(statevector, (), 50_000_000), (shots, (100,), 1_000_000)],
    ids=["statevector", "shots"],
)
def test_aer_takes_fifty_million_gates_or_a_million_for_shots(
    monkeypatch, backend, arguments, most
):
    program = program_of("cycle:4")
    work = Workload([0, 1, 2], gates=most, numbers=0, stored_numbers=0, seconds=1)
    monkeypatch.setattr(backend, "workload", lambda *_, **__: work)
    assert backend.checked_workload(program, Limits(), *arguments).gates == most
    work = replace(work, gates=most + 1)
    with pytest.raises(qstride.LimitError, match=f"{most + 1:,} gates, past the limit of {most:,}"):
        backend.checked_workload(program, Limits(), *arguments)


def test_a_job_whose_matrices_do_not_fit_is_sent_to_the_statevector_backend(set_memory):
    options = {"graph": "simplex:7", "steps": 2, "queries": 3}
    program = compile_search(qstride.plan(**options), CircuitOptions("full", "narrow"))
    set_memory(50 * 1024)
    with pytest.raises(qstride.LimitError) as refusal:
        shots.checked_workload(program, Limits(), 10)
    assert str(refusal.value) == (
        "the circuit needs 69.9 KiB of memory and 50 KiB is free; "
        "use backend='statevector' or backend='exact'"
    )
    assert qstride.run(backend="statevector", **options).agrees


def test_there_must_be_room_for_eight_copies_of_a_density_matrix(set_memory):
    one_copy = 32 * 32 * 16
    set_memory(8 * one_copy)
    require_density_matrix(5, Limits())
    set_memory(8 * one_copy - 1)
    with pytest.raises(qstride.LimitError, match=r"density matrix of 5 qubits .* use shots=1000"):
        require_density_matrix(5, Limits())


@pytest.mark.parametrize(("qubits", "is_shown"), [(22, True), (23, False)])
def test_amplitudes_are_shown_on_the_way_for_up_to_22_qubits(qubits, is_shown):
    with open_state(qubits, "double") as state:
        assert (state.amplitudes() is not None) == is_shown


def test_a_curve_leaves_out_the_gates_and_the_qubits_that_only_the_readout_needs():
    program = program_of("johnson:5,2", construction="subsets")
    curve, measured = (workload(program, read_out=read_out) for read_out in (False, True))
    index = set(program.measured_wires)
    assert index.isdisjoint(curve.wires)
    assert index <= set(measured.wires)
    assert curve.gates < measured.gates


@pytest.mark.parametrize(
    ("options", "refused"),
    [
        ({"noise": 0.01}, "a state vector of 6 qubits"),
        ({"noise": 0.01, "shots": 10}, "a state vector of 6 qubits"),
        ({"noise": "dephasing:0.1", "shots": 10}, "a state vector of 6 qubits"),
        (
            {"noise": "dephasing:0.1", "shots": 10, "encoding": "unary"},
            "a state vector of 36 qubits",
        ),
    ],
    ids=str,
)
def test_a_noisy_run_that_is_too_wide_is_refused_before_its_circuit_is_built(
    monkeypatch, set_memory, options, refused
):
    monkeypatch.delattr(Compiler, "program")
    monkeypatch.setattr("qstride.backends.limits.BYTES_PER_AMPLITUDE", {"double": 2**30})
    set_memory(2**30)
    with pytest.raises(qstride.LimitError, match=f"^{refused}"):
        qstride.run("simplex:3", **options)


def test_a_dephased_curve_needs_a_density_matrix_with_one_more_qubit(monkeypatch, set_memory):
    options = {"graph": "cycle:8", "start": 0, "steps": 1, "noise": "dephasing:0.1"}
    set_memory(8 * 16 * 4**5 - 1)
    assert qstride.evolve(shots=5, seed=0, **options).qubits == 5
    monkeypatch.delattr(Compiler, "program")
    with pytest.raises(qstride.LimitError, match=r"^a density matrix of 5 qubits"):
        qstride.evolve(**options)
