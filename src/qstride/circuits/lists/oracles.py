"""The list's oracle, |i⟩|v⟩ → |i⟩|v ⊕ x_i⟩: a lookup table, or the user's own circuit."""

import numpy as np
from qiskit import QuantumCircuit

from qstride.circuits.gates.block import ORACLE, Block, grouped
from qstride.circuits.gates.elementary import add_elementary
from qstride.circuits.gates.logic import Logic
from qstride.circuits.gates.qrom import QROM
from qstride.circuits.oracles.files import load_oracle
from qstride.circuits.oracles.user import lowered, work_qubits
from qstride.errors import InputError
from qstride.plans.lists.problems import ListInput


def list_oracle(given: ListInput, *, shallow: bool) -> Block:
    """Return the gate `oracle`, on a position, a value and then its clean ancillas.

    It is the user's own circuit, or else a lookup table. If there is no list, the table holds a
    seeded random one with a single equal pair, so that its gates can be counted.
    """
    inputs = range(given.entry_bits)
    ops = Logic(len(inputs), shallow=shallow)
    if given.oracle is not None:
        add_user_circuit(ops, list_circuit(given), len(inputs))
    else:
        if given.values is None:
            values = np.random.default_rng(0).permutation(given.size)
            values[-1] = values[0]
        else:
            values = np.array(given.values)
        table = QROM(given.position_bits, given.value_bits, np.arange(given.size), values)
        ops.add_with_ancillas(table, *inputs)
    gate: Block = grouped(ORACLE, ops, inputs)[0]
    return gate


def add_user_circuit(
    ops: Logic, circuit: QuantumCircuit, inputs: int, control: int | None = None
) -> None:
    """Add a user's circuit on the first `inputs` qubits, with clean ancillas for its others."""
    work = [ops.ancilla() for _ in range(circuit.num_qubits - inputs)]
    add_elementary(ops, lowered(circuit, circuit.qubits), [*range(inputs), *work], control)


def list_circuit(given: ListInput) -> QuantumCircuit:
    """Load the user's list, and refuse it unless it has the registers of one."""
    circuit = load_oracle(given.oracle)
    found = [(register.name.removeprefix("q_"), register.size) for register in circuit.qregs]
    index_bits = given.position_bits
    inputs = found[:-1] if work_qubits(circuit) else found
    if [name for name, _ in inputs] != ["index", "value"] or found[0][1] != index_bits:
        registers = ", ".join(f"{name}[{size}]" for name, size in found) or "none"
        raise InputError(
            f"a list of {given.size:,} values needs an oracle with the registers "
            f"index[{index_bits}], value and perhaps work, in that order; this one has {registers}"
        )
    return circuit
