"""What routing learns of a device, and how it rewrites a circuit in that device's gates."""

import math
from types import SimpleNamespace

import pytest
from qiskit import QuantumCircuit
from qiskit.circuit import Measure
from qiskit.circuit.library import get_standard_gate_name_mapping
from qiskit.quantum_info import Operator
from qiskit.transpiler import InstructionProperties, Target, TranspilerError

import qstride
from qstride.circuits.devices import routing
from qstride.circuits.devices.angles import is_out_of_range
from qstride.circuits.devices.device import Device
from qstride.circuits.devices.reliability import reliable_coupling
from qstride.circuits.devices.routing import route
from qstride.circuits.gates.givens import Givens

GATES = get_standard_gate_name_mapping()
ONE_WAY = [(0, 1), (1, 2)]
LINE = [*ONE_WAY, (1, 0), (2, 1)]


def device_with(singles=("u",), width=3, **doubles):
    """Make a device with each two-qubit gate on its own pairs, where None stands for any pair."""
    target = Target(num_qubits=width)
    is_anywhere = doubles and not any(doubles.values())
    everywhere = None if is_anywhere else {(qubit,): None for qubit in range(width)}
    for gate in [*map(GATES.get, singles), Measure()]:
        target.add_instruction(gate, everywhere and dict(everywhere))
    for name, pairs in doubles.items():
        target.add_instruction(GATES[name], pairs and dict.fromkeys(pairs))
    return Device(SimpleNamespace(name="toy", target=target, num_qubits=width))


def triangle():
    circuit = QuantumCircuit(3)
    for qubit in range(3):
        circuit.ry(0.3 + qubit, qubit)
        circuit.cx(qubit, (qubit + 1) % 3)
    return circuit


@pytest.mark.parametrize(
    ("singles", "doubles", "by_pair", "mixed", "in_cx"),
    [
        ("u", {"cx": LINE}, True, False, False),
        ("u", {"cx": ONE_WAY, "cz": LINE}, True, False, False),
        ("u", {"cx": [(0, 1)], "cz": [(1, 2)]}, True, True, True),
        ("u", {"iswap": LINE}, True, False, False),
        ("u", {"iswap": ONE_WAY}, True, False, True),
        ("u", {"cx": None}, False, False, False),
        ("u ry h t", {"cx": LINE}, False, False, False),
    ],
)
def test_only_mixed_pairs_and_gates_that_cannot_be_turned_need_routing_in_cx(
    singles, doubles, by_pair, mixed, in_cx
):
    device = device_with(singles.split(), **doubles)
    assert device.has_gates_by_pair == by_pair
    assert device.has_mixed_pairs == mixed
    assert device.is_routed_in_cx == in_cx
    assert device.is_simulator == ("h" in singles)


def test_a_gate_that_runs_on_any_pair_is_not_listed_by_pair():
    device = device_with(cx=LINE)
    device.backend.target.add_instruction(GATES["cz"])
    vars(device)["pairs"] = LINE  # Aer keeps its coupling map apart from its gates.
    assert not device.has_gates_by_pair


def test_two_qubits_need_a_two_qubit_gate():
    device_with().require_fit(1)
    with pytest.raises(qstride.InputError, match="toy has no two-qubit gate"):
        device_with().require_fit(2)


@pytest.mark.parametrize(
    ("angle", "is_rejected"),
    [(-1e-9, True), (0, False), (0.5, False), (math.pi / 2, False), (math.pi / 2 + 1e-9, True)],
)
def test_an_rzz_may_turn_from_zero_to_a_right_angle(angle, is_rejected):
    circuit = QuantumCircuit(2)
    circuit.rzz(angle, 0, 1)
    assert is_out_of_range(circuit[0]) == is_rejected


@pytest.mark.parametrize(
    ("singles", "doubles"),
    [
        ("u", {"iswap": ONE_WAY}),
        ("rz sx", {"cx": [(0, 1)], "cz": [(1, 2)]}),
        ("rz sx", {"cz": None}),
        ("rz rx", {"rzz": None}),
        ("rz rx", {"rzz": LINE}),
    ],
)
def test_a_routed_circuit_is_the_same_matrix_in_the_devices_own_gates(singles, doubles):
    device = device_with(singles.split(), **doubles)
    routed = routing._transpiled(triangle(), device, 1, 0)
    for item in routed.data:
        qubits = tuple(routed.find_bit(qubit).index for qubit in item.qubits)
        assert device.backend.target.instruction_supported(item.name, qubits)
        assert item.name != "rzz" or 0 <= item.params[0] <= math.pi / 2
    assert Operator.from_circuit(routed) == Operator(triangle())


@pytest.mark.parametrize("pairs", [LINE, None])
def test_a_negative_rzz_is_turned_by_the_device_s_own_gates(pairs):
    circuit = QuantumCircuit(3)
    circuit.rzz(-1, 0, 1)
    routed = routing._transpiled(circuit, device_with(["rz", "sx"], rzz=pairs), 1, 0)
    assert routed.count_ops().keys() <= {"rz", "sx", "rzz"}
    assert routed.get_instructions("rzz")[0].params == [1]
    assert Operator.from_circuit(routed) == Operator(circuit)


def test_each_qubit_gets_the_one_qubit_gates_that_it_has():
    device = device_with(["rz"], cx=LINE)
    device.backend.target.add_instruction(GATES["sx"], {(0,): None})
    device.backend.target.add_instruction(GATES["ry"], {(1,): None, (2,): None})
    circuit = QuantumCircuit(3)
    circuit.h([0, 1])
    merged = routing._with_native_one_qubit_gates(circuit, device)
    used = {(item.name, merged.find_bit(item.qubits[0]).index) for item in merged.data}
    assert used == {("rz", 0), ("sx", 0), ("rz", 1), ("ry", 1)}


def test_a_cx_may_be_routed_in_either_direction_of_a_one_way_pair():
    assert set(routing._cx_target(device_with(iswap=ONE_WAY))["cx"]) == set(LINE)


def test_a_circuit_is_rewritten_for_all_pairs_unless_a_simulator_takes_it_as_it_is():
    assert route(triangle(), device_with(["u", "ry", "h", "t"], cx=None)) == triangle()
    assert route(triangle(), device_with(cz=None)).count_ops().keys() == {"u", "cz"}


def test_an_idle_qubit_is_not_taken_to_be_zero():
    circuit = QuantumCircuit(5)
    circuit.mcx([0, 1, 2], 3)
    assert Operator(route(circuit, device_with(width=5, cx=None))).equiv(Operator(circuit))


def test_a_unary_circuit_s_swap_takes_at_most_two_cx():
    circuit = QuantumCircuit(3)
    for pair in ([0, 1], [1, 2], [2, 0]):
        circuit.append(Givens(0.4), pair)
    routed = routing._transpiled(circuit, device_with(cx=LINE), 1, 0)
    assert routed.count_ops()["cx"] <= 3 * 2 + 2


def test_qiskit_s_failure_is_reported_on_one_short_line(monkeypatch):
    def fail(*_, **__):
        raise TranspilerError("no\n  way " + "x" * 200)

    monkeypatch.setattr(routing, "generate_preset_pass_manager", fail)
    with pytest.raises(qstride.InputError) as refusal:
        route(triangle(), device_with(cx=LINE))
    cause = "no way ".ljust(160, "x")
    assert str(refusal.value) == (
        f"Qiskit cannot route the circuit for toy ({cause}); choose another device"
    )


@pytest.mark.parametrize(("error", "is_kept"), [(9.5, False), (10.5, True)])
def test_worse_pairs_are_admitted_in_steps_of_ten_and_thirty_times_the_median(error, is_kept):
    def keeps_worst(needed, worst):
        pairs = [(qubit, qubit + 1) for qubit in range(5)]
        device = device_with(width=6, cx=pairs)
        for pair, times in zip(pairs, [1, 1, 1, needed, worst], strict=True):
            device.backend.target["cx"][pair] = InstructionProperties(error=times / 1000)
        return (4, 5) in reliable_coupling(device, 5).get_edges()

    assert keeps_worst(error, 20) == is_kept
    assert keeps_worst(error + 20, 100) == is_kept


def test_a_device_without_a_calibration_keeps_all_its_pairs():
    assert set(reliable_coupling(device_with(cx=LINE), 2).get_edges()) == set(LINE)
