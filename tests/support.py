"""Helpers that several test modules share."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import networkx as nx
import numpy as np
from qiskit import transpile
from qiskit.quantum_info import Operator
from qiskit_aer import AerSimulator

import qstride
from qstride.algorithms.planning import make_request
from qstride.backends.sparse.kernels import Amplitudes
from qstride.circuits.compiler import Compiler
from qstride.circuits.gates.block import Block, unrolled
from qstride.circuits.options import CircuitOptions
from qstride.circuits.program import elementary_circuit
from qstride.graphs import as_graph, as_marked
from qstride.options import Options
from qstride.plans.problem import Problem

ROOT = Path(__file__).parent.parent


def cases(name):
    return json.loads((ROOT / "tests" / "data" / f"{name}.json").read_text())["cases"]


def graph_of(case):
    graph = nx.empty_graph(max(map(max, case["edges"])) + 1)
    graph.add_edges_from(case["edges"])
    return graph


def compile_search(search, options):
    return Compiler(make_request(search, Options()), options).program()


def builder_for(graph, marked=None, encoding="full", synthesis="shallow", **options):
    search = qstride.plan(graph, marked=marked, steps=1, queries=1, **options)
    circuit = CircuitOptions(encoding, synthesis)
    return search, Compiler(make_request(search, Options()), circuit).builder


def random_state(size, seed):
    rng = np.random.default_rng(seed)
    state = rng.normal(size=size) + 1j * rng.normal(size=size)
    return state / np.linalg.norm(state)


def evolve(ops, state):
    """Run CX and one-qubit gates, as exported, on a state: none of qstride's own lowering."""
    width = len(state).bit_length() - 1
    body = elementary_circuit(ops, width)
    circuit = body.copy_empty_like()
    circuit.set_statevector(state)
    circuit.compose(body, inplace=True)
    circuit.save_statevector()
    simulator = AerSimulator(fusion_enable=False)
    return np.asarray(simulator.run(circuit, shots=1).result().get_statevector())


def evolve_sparse(ops, word):
    """One basis state through the elementary gates, keeping only the amplitudes that are not 0."""
    state = {word: 1.0}
    for gate, wires in unrolled(ops):
        if gate.name == "cx":
            state = {x ^ (x >> wires[0] & 1) << wires[1]: a for x, a in state.items()}
            continue
        matrix, mask, mixed = gate.to_matrix().tolist(), 1 << wires[0], {}
        for x, amplitude in state.items():
            for bit, y in enumerate((x & ~mask, x | mask)):
                mixed[y] = mixed.get(y, 0) + matrix[bit][bool(x & mask)] * amplitude
        state = {x: a for x, a in mixed.items() if abs(a) > 1e-12}
    return state


def lowered(circuit):
    """By Qiskit, to CX and U, with nothing optimised away."""
    return transpile(circuit, basis_gates=["cx", "u"], optimization_level=0)


def register_probabilities(circuit, register):
    """The exact distribution of one classical register of a measured circuit."""
    (bits,) = (list(creg) for creg in circuit.cregs if creg.name == register)
    sources = {i.clbits[0]: i.qubits[0] for i in circuit.data if i.name == "measure"}
    plain = circuit.copy_empty_like()
    for instruction in circuit.data:
        if instruction.name != "measure":
            plain.append(instruction)
    plain.save_probabilities([sources[bit] for bit in bits])
    simulator = AerSimulator(fusion_enable=False)
    basis = ["cx", "u", "for_loop", "save_probabilities"]
    plain = transpile(plain, target=_target(basis, plain.num_qubits), optimization_level=0)
    return simulator.run(plain, shots=1).result().data()["probabilities"]


def _target(names, width):
    from qiskit.circuit import ForLoopOp
    from qiskit.transpiler import Target
    from qiskit_aer.library import SaveProbabilities

    custom = {"for_loop": ForLoopOp, "save_probabilities": SaveProbabilities}
    return Target.from_configuration(names, width, custom_name_mapping=custom)


COMMAND = [sys.executable, "-m", "qstride"]


def command(*words, cwd=None, **environment):
    return subprocess.run(
        [*COMMAND, *map(str, words)],
        capture_output=True,
        text=True,
        cwd=cwd,
        env=os.environ | environment,
        timeout=600,
    )


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.01)
    return found


def load_sparse(state, basis_states, values):
    """Give a `SparseState` these amplitudes on these basis states."""
    state.basis = state.basis_of(basis_states)
    state.amplitudes = Amplitudes(values, state.pool, state.amplitudes.threads)


def marked_problem(graph, marked):
    graph = as_graph(graph)
    return Problem(graph, as_marked(graph, marked))


def quotient_of(graph, marked):
    return marked_problem(graph, marked).quotient


def matrix_of(ops, width):
    return Operator(Block("all", width, ops)).data


class Asked(Exception):
    """Ends a run at the check that is under test, and carries the check's arguments."""


def ask(*arguments):
    raise Asked(*arguments)
