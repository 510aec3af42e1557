"""The coined walk that encodes a Hermitian matrix, against the matrix itself."""

import numpy as np
import pytest
from scipy.sparse import csr_array

from qstride.circuits.hamiltonian.block_encoding import block_encode

STAR = np.array([[0, 1, 1, 1], [1, 0, 0, 0], [1, 0, 0, 0], [1, 0, 0, 0]], dtype=float)
WEIGHTED = np.array([[1, 2j, 0], [-2j, 2, -3], [0, -3, 7]])
TWO_PARTS = np.array([[0, 3, 0, 0], [3, 0, 0, 0], [0, 0, 0, 2], [0, 0, 2, 0]], dtype=float)
ISOLATED = np.array([[0, 3, 0], [3, 0, 0], [0, 0, 0]], dtype=float)


def centred(matrix):
    return matrix - np.median([min(np.diag(matrix).real), max(np.diag(matrix).real)]) * np.eye(
        len(matrix)
    )


@pytest.mark.parametrize(
    "matrix", [STAR, STAR / 1000, WEIGHTED, TWO_PARTS, ISOLATED, 5 * np.eye(2)]
)
def test_the_overlaps_of_the_coin_states_give_the_centred_matrix(matrix):
    encoded = block_encode(csr_array(matrix))
    tails, heads = encoded.arcs.tails, encoded.arcs.heads
    chances = encoded.arcs.matrix().toarray()
    assert chances.sum(axis=1) == pytest.approx(1)
    factors = np.zeros(matrix.shape, dtype=complex)
    damping = 1 if encoded.damping is None else encoded.damping
    factors[tails, heads] = damping * np.exp(1j * encoded.phases)
    assert encoded.norm * factors * np.sqrt(chances * chances.T) == pytest.approx(centred(matrix))
    assert 0 < encoded.norm < np.inf


@pytest.mark.parametrize("matrix", [STAR, STAR / 1000, WEIGHTED, TWO_PARTS, ISOLATED])
def test_the_factor_is_the_norm_of_the_moduli(matrix):
    norm = np.linalg.norm(abs(centred(matrix)), 2)
    assert block_encode(csr_array(matrix)).norm == pytest.approx(norm, rel=1e-12)


@pytest.mark.parametrize("matrix", [STAR, WEIGHTED])
def test_a_connected_graph_needs_no_damping(matrix):
    assert block_encode(csr_array(matrix)).damping is None
