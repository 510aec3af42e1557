"""Lanczos's bounds on a spectral gap: never too wide, within 1%, and with the stated risk."""

import math

import numpy as np
import pytest
from scipy.sparse import csr_array, diags_array

import qstride
from qstride.exact.algebra.lanczos import distances_from_ends

SIZE = 300
TOP = np.identity(SIZE)[0]
CROWDED = np.concatenate([[1], np.linspace(0.95, -0.8, SIZE - 1)])


class Recorded:
    """A diagonal matrix that keeps the vectors that it is multiplied with."""

    def __init__(self, values):
        self.values = values
        self.nnz = len(values)
        self.vectors = []

    def __matmul__(self, vector):
        self.vectors.append(vector.copy())
        return self.values * vector


def test_a_level_beyond_either_bound_would_need_a_start_of_one_in_a_billion():
    values = np.concatenate([[1], np.cos(np.linspace(0, np.pi, SIZE - 1)) / 2])
    matrix = Recorded(values)
    top, bottom = distances_from_ends(matrix, TOP)
    # Let p have the Ritz values as its roots. A level λ has |p(λ)|·|⟨λ|v⟩| ≤ ‖p(A)·v‖.
    basis = np.array(matrix.vectors)
    ritz = np.linalg.eigvalsh(basis * values @ basis.T)
    norm = np.linalg.norm(np.prod(values[:, None] - ritz, axis=1) * basis[0])
    for end in (1 - top, bottom - 1):
        overlap = norm / abs(np.prod(end - ritz))
        assert 0.95e-9 / 2 < overlap * math.sqrt(SIZE) <= 1e-9 / 2


def test_a_level_that_the_start_all_but_misses_is_found():
    probe = Recorded(CROWDED)
    distances_from_ends(probe, TOP)
    start = probe.vectors[0]
    hidden = np.identity(SIZE)[1] - start[1] * start
    hidden = hidden / np.linalg.norm(hidden) + 1e-9 / math.sqrt(SIZE) * start
    others = np.identity(SIZE) - np.outer(hidden, hidden)
    matrix = others * CROWDED @ others + 0.96 * np.outer(hidden, hidden)
    top, _ = distances_from_ends(csr_array(matrix), TOP)
    assert 0.99 * 0.04 <= top <= 0.04


@pytest.mark.parametrize("gap", [1e-10, 1e-7, 1e-4, 1e-2, 0.3, 1.2])
@pytest.mark.parametrize("levels", [0, 1, 3, 200])
def test_the_bound_is_within_a_hundredth_however_few_the_levels(gap, levels):
    rest = np.linspace(-0.3, -0.9, levels) if levels else [1 - gap]
    values = np.concatenate([[1, 1 - gap], np.resize(rest, SIZE - 2)])
    top, bottom = distances_from_ends(diags_array(values).tocsr(), TOP)
    assert 0.99 * gap - 2e-13 <= top <= gap
    assert 0 <= bottom <= 1 + values.min()


@pytest.mark.parametrize("level", [-0.5, 0.1, 0.2, 0.3, 0.4, 0.6, 0.7, 0.9])
def test_an_iteration_that_leaves_no_remainder_gives_the_gap_itself(level):
    top, bottom = distances_from_ends(diags_array([1, level]).tocsr(), np.array([1.0, 0]))
    assert 1 - 3e-5 < top / (1 - level) <= 1
    assert 1 - 3e-5 < bottom / (1 + level) <= 1


def test_a_large_graph_with_only_two_levels_is_searched_as_promised():
    # With these heavy loops, the random walk has only the eigenvalues 1 and 0.997.
    graph = 1 - np.identity(SIZE) + 1e5 * np.identity(SIZE)
    assert qstride.run(graph, walk="qsp", success=0.95, backend="exact").curve[-1] >= 0.95


@pytest.mark.parametrize("radius", [0.3, 0.4, 0.5, 0.6])
def test_the_iteration_stops_within_a_fifth_of_where_the_bound_gets_tight(monkeypatch, radius):
    values = np.concatenate([[1], radius * np.cos(np.linspace(0, np.pi, SIZE - 1))])
    usual, eager = Recorded(values), Recorded(values)
    distances_from_ends(usual, TOP)
    monkeypatch.setattr("qstride.exact.algebra.lanczos._GROWTH", 1)
    distances_from_ends(eager, TOP)
    assert len(usual.vectors) <= 1.2 * len(eager.vectors) + 1
