"""The kernels that multiply by small matrices, however the amplitudes lie in memory."""

import numpy as np
import pytest
from sparse_support import assert_equals_aer, kernels_of
from support import random_state

from qstride.backends.sparse import grid, low_rank, matrix_kernel, planes
from qstride.backends.sparse.matrix_kernel import DenseMatrix, LowRankUpdate, Strided, is_uniform
from qstride.circuits.gates.logic import Logic
from qstride.circuits.gates.multiplexors import multiplexed_ry


def rotation_of_qubit_4(angles, controls):
    ops = Logic(8, shallow=False)
    multiplexed_ry(ops, np.array(angles), controls, 4)
    return ops


ROTATIONS = {
    "one matrix": ([0.3], []),
    "two matrices in long runs": ([0.3, 0.8], [7]),
    "two matrices that alternate": ([0.3, 0.8], [0]),
    "a matrix for one row alone": ([0.3] * 127 + [0.8], [0, 1, 2, 3, 5, 6, 7]),
    "a matrix for each row": (np.linspace(0.1, 3, 16), [0, 1, 5, 6]),
}


def exchanged(*pairs):
    states = list(range(256))
    for first, second in pairs:
        states[first], states[second] = second, first
    return states


ORDERS = {
    "sorted": exchanged(),
    "a few astray": exchanged((3, 200), (70, 90), (254, 255)),
    "shuffled": np.random.default_rng(0).permutation(256).tolist(),
    "one state short": list(range(255)),
    "one row short": [state for state in range(255) if state != 255 - 16],
    "a stride past the rows": [*range(16), 31, *range(16, 31)],
}
"""Orders of basis states. When they are sorted, the two values of qubit 4 lie 16 apart."""


@pytest.mark.parametrize("order", ORDERS)
@pytest.mark.parametrize("rotation", ROTATIONS)
def test_a_rotation_is_right_in_any_order_of_the_states(monkeypatch, rotation, order):
    monkeypatch.setattr(grid, "_LEAST_RUN", 16)
    monkeypatch.setattr(planes, "_AT_ONCE", 64)
    assert_equals_aer(rotation_of_qubit_4(*ROTATIONS[rotation]), ORDERS[order], width=8)


def test_only_the_states_that_are_astray_are_moved(monkeypatch):
    monkeypatch.setattr(grid, "_LEAST_RUN", 16)
    ops = rotation_of_qubit_4([0.3, 0.8], [7])
    (kernel,) = kernels_of(ops, ORDERS["a few astray"], 8)
    assert kernel.move.sources.tolist() == [3, 70, 90, 200, 254, 255]
    assert kernel.move.destinations.tolist() == [200, 90, 70, 3, 255, 254]
    assert [tile.source for tile in kernel.tiles] == [
        Strided(0, (4, 2, 16)),
        Strided(128, (4, 2, 16)),
    ]


def reflection(qubits, width, controls=()):
    """The reflection about a product state of the first qubits, whose amplitudes all differ."""
    ops = Logic(width, shallow=False)
    preparation = ops.fresh()
    for qubit in range(qubits):
        preparation.ry(0.4 + qubit / 3, qubit)
    with ops.within(preparation):
        ops.mcz([*controls, *range(qubits)])
    return ops


def test_a_reflection_stores_its_state_and_not_its_matrix():
    (kernel,) = kernels_of(reflection(6, 7), range(128), 7)
    (tile,) = kernel.tiles
    assert tile.matrix.bras.shape == tile.matrix.kets.shape == (1, 64)


def test_a_row_may_be_longer_than_a_chunk(monkeypatch):
    monkeypatch.setattr(matrix_kernel, "_CHUNK", 20)
    assert_equals_aer(reflection(5, 7, controls=[6]))


@pytest.mark.parametrize(("bits", "is_low_rank"), [(7, True), (6, False)])
def test_a_reflection_with_too_many_cases_to_tabulate_is_fused(monkeypatch, bits, is_low_rank):
    """Five targets and two controls take a table of 2^7 entries."""
    monkeypatch.setattr(low_rank, "_MOST_LOCAL_BITS", bits)
    ops = reflection(5, 8, controls=[5, 6])
    first, *_ = kernels_of(ops, range(256), 8)
    assert isinstance(first.tiles[0].matrix, LowRankUpdate) == is_low_rank
    assert_equals_aer(ops, width=8)


def test_a_reflection_about_the_only_occupied_state_negates_it():
    """The preparation's control is 0, so it leaves its targets as they are."""
    ops = Logic(3, shallow=False)
    preparation = ops.fresh()
    for target in (0, 1):
        multiplexed_ry(preparation, np.array([0, 0.7]), [2], target)
    with ops.within(preparation):
        ops.mcz([0, 1])
    assert assert_equals_aer(ops, [0b011]).size == 1


def numbers(shape, is_complex, seed):
    values = random_state(np.prod(shape), seed).reshape(shape)
    return values if is_complex else values.real.copy()


KINDS = pytest.mark.parametrize(
    ("complex_matrix", "complex_state"), [(False, False), (False, True), (True, True)]
)


@KINDS
@pytest.mark.parametrize("most_products", [2, 100])
def test_a_dense_matrix_acts_on_the_middle_axis(
    monkeypatch, complex_matrix, complex_state, most_products
):
    """OpenBLAS's limit is below the size of the matrix, or else cuts the work into batches."""
    monkeypatch.setattr(matrix_kernel, "_ONE_THREAD_PRODUCT", dict.fromkeys("fc", most_products))
    for shape in [(1, 1, 1), (3, 1, 5), (29, 4, 1), (3, 4, 2), (2, 4, 29)]:
        matrix = numbers((3, shape[1]), complex_matrix, 0)
        inputs = numbers(shape, complex_state, 1)
        out = np.full((shape[0], 3, shape[2]), np.nan, dtype=inputs.dtype)
        DenseMatrix(matrix.T).act(inputs, out, slice(None))
        assert abs(out - matrix @ inputs).max() < 1e-14


@KINDS
@pytest.mark.parametrize("scale", [1, -1])
@pytest.mark.parametrize("rank", [0, 2])
def test_a_low_rank_update_acts_as_its_matrix(complex_matrix, complex_state, scale, rank):
    kets, bras = numbers((2, 2, 5), complex_matrix, 0)[:, :rank]
    kets[:1] = 0.3
    matrix = scale * (np.identity(5) + kets.T @ bras.conj())
    update = LowRankUpdate(scale, kets, bras)
    for depth in (1, 2, 3):
        inputs = numbers((4, 5, depth), complex_state, 1)
        expected = matrix @ inputs
        for out in (np.full_like(inputs, np.nan), inputs):
            update.act(inputs, out, slice(None))
            assert abs(out - expected).max() < 1e-14


def test_a_vector_is_uniform_only_up_to_rounding():
    assert is_uniform(np.array([0.5]))
    assert is_uniform(np.array([0.3, 0.1 + 0.2]))
    assert not is_uniform(np.array([0.3, 0.3 + 1e-11]))
    assert not is_uniform(np.array([0.3, -0.3]))
