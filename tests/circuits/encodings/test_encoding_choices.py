"""What each encoding holds, refuses and advises, and the blocks that it makes in its own way."""

import math
from dataclasses import replace

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.circuit.library import RYGate
from qiskit.quantum_info import Operator
from support import builder_for

import qstride
from qstride.algorithms.planning import make_request
from qstride.backends.options import settings_from
from qstride.circuits.compiler import Compiler
from qstride.circuits.encodings import subspace
from qstride.circuits.gates.block import Block
from qstride.circuits.gates.cosine_sine import FusedSteps
from qstride.circuits.gates.counts import count_gates
from qstride.circuits.options import CircuitOptions, Purpose
from qstride.circuits.program import elementary_circuit
from qstride.options import Options
from qstride.plans.coins.base import Coin

ONE_ROUND = {"steps": 1, "queries": 1}


def compiler_for(graph, encoding="full", purpose=None, **options):
    request = make_request(graph, Options(**options))
    return Compiler(request, CircuitOptions(encoding), purpose or Purpose())


def matrix_of(op):
    return Operator(elementary_circuit([op], len(op[1]))).data


@pytest.mark.parametrize(
    ("graph", "options", "smaller"),
    [
        ("simplex:3", {}, ["compact", "subspace"]),
        ("cycle:4", {}, ["subspace"]),
        ("cycle:4", {"start": 0}, []),
    ],
)
def test_only_encodings_that_hold_the_walk_are_advised_as_smaller(graph, options, smaller):
    assert [option.value for option in compiler_for(graph, **options).smaller] == smaller


def test_a_dephased_search_needs_every_arc():
    dephasing = settings_from(
        Options(noise="dephasing:0.1"), "multistep", has_circuit=True
    ).dephasing

    def dephased(encoding):
        compiler = compiler_for("simplex:3", encoding, **ONE_ROUND)
        return replace(compiler, request=replace(compiler.request, dephasing=dephasing))

    assert dephased("full").builder.layout.coin
    assert dephased("full").smaller == []
    for encoding in ("compact", "subspace"):
        with pytest.raises(qstride.InputError, match="out of the symmetric states"):
            dephased(encoding).program()


@pytest.mark.parametrize(("options", "command"), [({}, "run"), ({"start": 0}, "evolve")])
def test_a_classical_walk_is_sent_to_the_command_that_takes_it(options, command):
    with pytest.raises(qstride.InputError, match=f"has no circuit; use `{command}`"):
        qstride.circuit("cycle:4", walk="classical", **options)


def test_a_compact_step_back_undoes_a_step():
    _, builder = builder_for("simplex:3", encoding="compact")
    back = builder.step_back()
    assert back[0].name == "walk_step_dg"
    assert matrix_of(back) == pytest.approx(matrix_of(builder.step()).conj().T)


def test_the_compact_encoding_refuses_an_oracle_for_two_cliques():
    oracle = QuantumCircuit(3)
    oracle.cz(0, 1)
    with pytest.raises(qstride.InputError, match="the oracle marks several cliques"):
        qstride.circuit("simplex:7", encoding="compact", oracle=oracle)


def fusing_builder(graph):
    return compiler_for(graph, "subspace", Purpose(may_fuse=True), **ONE_ROUND).builder


@pytest.mark.parametrize(
    ("counts", "is_fused"),
    [
        ((50_000,), False),
        ((50_001,), True),
        ((2, 25_000), False),
        ((2, 25_001), True),
        ((1, 10**6), False),
    ],
)
def test_a_stride_is_fused_past_50_000_steps_in_all(counts, is_fused):
    stride, _ = fusing_builder("simplex:3").stride(*counts)
    assert isinstance(stride, FusedSteps) == is_fused


@pytest.mark.parametrize("steps", [2, -2])
def test_a_fused_stride_is_that_power_of_the_step(steps):
    builder = fusing_builder("simplex:3")
    power = np.linalg.matrix_power(matrix_of(builder.step()), steps)
    assert matrix_of(builder.stride(steps, 10**6)) == pytest.approx(power)


@pytest.mark.parametrize(("vertices", "qubits", "is_fused"), [(17, 6, True), (33, 7, False)])
def test_a_stride_is_fused_on_up_to_six_qubits(monkeypatch, vertices, qubits, is_fused):
    monkeypatch.setattr(subspace, "_fused", lambda *_: "fused")
    builder = fusing_builder(f"path:{vertices}")
    assert builder.layout.width == qubits
    assert (builder.stride(10**6)[0] == "fused") == is_fused


def test_nothing_is_fused_unless_the_purpose_allows_it():
    assert not compiler_for("simplex:3", "subspace", steps=10**6, queries=1).program().is_fused


def test_the_rounding_of_a_permutation_does_not_grow_with_its_power():
    # Ry(π) is a quarter turn, whose zeros come out as 6e-17.
    step = Block("walk_step", 1, [(RYGate(math.pi), (0,))])
    assert matrix_of((subspace._fused(step, 4 * 10**15), (0,))) == pytest.approx(np.identity(2))


def test_an_exact_continuous_circuit_takes_up_to_256_states():
    def model(vertices):
        timed = {"walk": "continuous", "gamma": 1, "time": 1}
        return compiler_for(f"path:{vertices}", "subspace", **timed).builder._model

    assert model(256) is not None
    with pytest.raises(qstride.LimitError, match="257 states, past the limit of 256"):
        model(257)


def test_the_unary_encoding_takes_up_to_2048_qubits():
    assert compiler_for("cycle:1024", "unary").builder.layout.width == 2048
    with pytest.raises(qstride.LimitError, match="2,050 pass its limit of 2,048"):
        compiler_for("cycle:1025", "unary").program()


class TurnedGrover(Coin):
    """Grover's coin with a global phase."""

    name = "turned"

    def __init__(self, angle):
        self.factor = np.exp(1j * angle)

    def matrix(self, vertex, state):
        return self.factor * (2 * np.outer(state, state) - np.identity(len(state)))


def test_a_unary_coin_within_rounding_of_grover_s_gets_its_few_gates():
    _, builder = builder_for("complete:6", encoding="unary")
    assert count_gates([builder.coin(TurnedGrover(1e-15))]) == count_gates([builder.coin()])


def test_a_unary_coin_that_is_only_near_grover_s_keeps_its_difference():
    _, builder = builder_for("complete:2", encoding="unary")
    assert matrix_of(builder.coin(TurnedGrover(1e-3)))[1, 1] == pytest.approx(np.exp(1e-3j))


def test_skw_s_search_in_the_unary_encoding_matches_its_model():
    result = qstride.run("complete:4", walk="skw", queries=2, encoding="unary", backend="sparse")
    assert result.agrees


@pytest.mark.parametrize(
    ("purpose", "options", "relabels"),
    [
        (Purpose(), ONE_ROUND, True),
        (Purpose(keeps_vertex=True), ONE_ROUND, False),
        (Purpose(), {"sequence": "query reflect"}, False),
    ],
)
def test_unary_qubits_are_renamed_only_in_a_whole_coined_circuit(purpose, options, relabels):
    assert (
        compiler_for("cycle:4", "unary", purpose, **options).program().builder.relabels == relabels
    )
