"""Which routings are tried, checked and chosen, by the rules in docs/methods.md."""

from types import SimpleNamespace

import pytest
from qiskit import QuantumCircuit, transpile
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.transpiler import CouplingMap

from qstride.circuits.devices import routing, verification
from qstride.circuits.devices.device import Device
from qstride.circuits.devices.routing import route
from qstride.circuits.devices.verification import can_verify, is_faithful
from qstride.circuits.gates.givens import Givens

LINE = Device(GenericBackendV2(3, coupling_map=CouplingMap.from_line(3), seed=0))


def circuit_with(cx, h=0):
    circuit = QuantumCircuit(2)
    for gate, count, qubits in (("cx", cx, (0, 1)), ("h", h, (0,))):
        one = QuantumCircuit(2)
        getattr(one, gate)(*qubits)
        for _ in range(count):
            circuit._append(one[0])
    return circuit


def rotation():
    circuit = QuantumCircuit(2)
    circuit.append(Givens(0.4), [0, 1])
    return circuit


@pytest.fixture
def tries(monkeypatch):
    """Stand in for Qiskit, where seed s gives `gates[s]` CX, and log what it is asked for."""
    log = SimpleNamespace(asked=[], checked=[], gates=[5, 4, 2, 6, 3, 7, 8, 9], is_faithful=True)

    def transpiled(circuit, device, level, seed, earlier=None):
        log.asked.append((level, seed) if earlier is None else (level, seed, len(earlier)))
        return circuit_with(log.gates[seed % 8] if earlier is None else 1)

    def check(circuit, routed):
        log.checked.append(len(routed))
        return log.is_faithful

    monkeypatch.setattr(routing, "_transpiled", transpiled)
    monkeypatch.setattr(routing, "is_faithful", check)
    return log


def at_level(level, seeds=8):
    return [(level, seed) for seed in range(seeds)]


@pytest.mark.parametrize("cx", [0, 1500])
def test_the_beam_search_starts_from_the_best_of_eight_seeds(tries, cx):
    assert len(route(circuit_with(cx), LINE)) == 1
    assert tries.asked == [*at_level(3), (3, 0, 2)]


def test_the_beam_search_is_skipped_past_1500_cx(tries):
    assert len(route(circuit_with(1501), LINE)) == 2
    assert tries.asked == at_level(3)


def test_level_1_serves_once_the_three_best_routings_have_failed_their_check(tries):
    tries.is_faithful = False
    assert len(route(circuit_with(1), LINE)) == 2
    assert tries.checked == [1, 2, 3]
    assert tries.asked[9:] == at_level(1)


@pytest.mark.parametrize(("gates", "seeds"), [(3000, 8), (3001, 7), (25_000, 1)])
def test_a_long_circuit_gets_fewer_seeds_but_never_none(tries, monkeypatch, gates, seeds):
    monkeypatch.setattr(routing, "can_verify", lambda _: False)
    route(circuit_with(0, h=gates), LINE)
    assert tries.asked == at_level(1, seeds)


def test_a_device_with_all_pairs_takes_one_try_that_drops_nothing(tries):
    device = Device(GenericBackendV2(3, seed=0))
    vars(device)["pairs"] = None
    route(rotation(), device)
    assert tries.asked == [(1, 0)]


def test_a_unary_circuit_may_take_3_percent_more_gates_for_better_qubits(tries, monkeypatch):
    tries.gates = [104, 103, 100, 102, 110, 110, 110, 110]
    monkeypatch.setattr(routing, "expected_errors", lambda routed, _: 1 / len(routed))
    assert len(route(rotation(), LINE)) == 103
    assert tries.asked == at_level(1, 32)


def test_the_margin_of_a_unary_circuit_is_counted_from_the_very_best_try(monkeypatch):
    def transpiled(circuit, device, level, seed):
        return circuit_with(10 if seed else 9)

    monkeypatch.setattr(routing, "_transpiled", transpiled)
    monkeypatch.setattr(routing, "expected_errors", lambda routed, _: 1 / len(routed))
    assert len(route(rotation(), LINE)) == 9


@pytest.mark.parametrize(
    ("qubits", "gates", "is_checked"),
    [(18, 1, True), (19, 1, False), (10, 5**9, True), (10, 5**9 + 1, False)],
)
def test_a_check_takes_up_to_18_qubits_and_two_billion_updates(
    monkeypatch, qubits, gates, is_checked
):
    monkeypatch.setattr(verification, "measures_midway", lambda _: False)
    assert can_verify(SimpleNamespace(num_qubits=qubits, data=range(gates))) == is_checked


def placed(circuit):
    """Put the circuit on the first qubits of a line that is too long to simulate."""
    line = CouplingMap.from_line(30)
    return transpile(circuit, coupling_map=line, initial_layout=[0, 1], optimization_level=0)


def test_idle_qubits_are_not_simulated_and_too_many_busy_ones_fail_the_check(monkeypatch):
    monkeypatch.setattr(verification, "_MOST_QUBITS", 3)
    routed = placed(circuit_with(1))
    routed.id(2)
    assert is_faithful(circuit_with(1), routed)
    routed.id(3)
    assert not is_faithful(circuit_with(1), routed)


def test_a_measured_circuit_need_only_be_right_from_zero():
    with_cx, without = circuit_with(1), circuit_with(0)
    for circuit in (with_cx, without):
        circuit.measure_all()
        circuit.data = [item for item in circuit.data if item.name != "barrier"]
    assert is_faithful(with_cx, placed(without))
    assert not is_faithful(circuit_with(1), placed(circuit_with(0)))
