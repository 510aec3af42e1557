"""The jumping rate of Childs and Goldstone, γ = ⟨w|(λ₀ − A)⁺|w⟩, with and without a spectrum."""

import math

import networkx as nx
import numpy as np
import pytest

from qstride.exact.continuous.hamiltonian import ContinuousWalk
from qstride.exact.continuous.resonance import resonances, resonant_gamma
from qstride.graphs import as_graph
from qstride.graphs.marked_sets import as_marked
from qstride.graphs.symmetry.quotient import Quotient
from qstride.plans.problem import Problem


def model_of(graph, marked, *, whole=True, is_dense=True, laplacian=False):
    graph = as_graph(graph)
    quotient = Problem(graph, as_marked(graph, marked)).classes(whole=whole)
    model = ContinuousWalk(quotient, laplacian=laplacian)
    model.is_dense = is_dense
    return model


def weighted(graph, weight, edges=None):
    graph = graph.copy()
    nx.set_edge_attributes(graph, dict.fromkeys(edges or graph.edges, weight), "weight")
    return graph


def by_pseudoinverse(model):
    matrix = model.adjacency.toarray()
    gaps = np.linalg.eigvalsh(matrix)[-1] * np.identity(len(matrix)) - matrix
    return (model.target @ np.linalg.pinv(gaps, 1e-10, hermitian=True) @ model.target).real


LOLLIPOP = nx.lollipop_graph(5, 4)
TWISTED = nx.to_numpy_array(nx.cycle_graph(7)).astype(complex)
TWISTED[0, 1], TWISTED[1, 0] = 1j, -1j
GRAPHS = {
    "lollipop": (LOLLIPOP, [1, 7]),
    "heavy": (weighted(LOLLIPOP, 1e14), [1, 7]),
    "light": (weighted(LOLLIPOP, 1e-14), [1, 7]),
    "negative edge": (weighted(LOLLIPOP, -0.5, [(6, 7)]), [1, 7]),
    "complex edge": (TWISTED, [0]),
    "slow ring": (nx.cycle_graph(60), [0]),
    "three equal parts": (nx.disjoint_union_all([nx.cycle_graph(6)] * 3), [0, 1, 8]),
    "unequal parts": (nx.disjoint_union(nx.complete_graph(5), nx.path_graph(6)), [6]),
}


@pytest.mark.parametrize("laplacian", [False, True])
@pytest.mark.parametrize("is_dense", [True, False])
@pytest.mark.parametrize("name", GRAPHS)
def test_the_rate_is_the_resolvent_at_the_top_of_the_spectrum(name, is_dense, laplacian):
    model = model_of(*GRAPHS[name], is_dense=is_dense, laplacian=laplacian)
    # The sparse sum shifts λ₀ by 10⁻⁹ of the norm, which shows where the gap is small.
    accuracy = 1e-11 if is_dense else 1e-6
    assert resonant_gamma(model) == pytest.approx(by_pseudoinverse(model), rel=accuracy, abs=0)


@pytest.mark.parametrize("laplacian", [False, True])
@pytest.mark.parametrize("is_dense", [True, False])
@pytest.mark.parametrize(("size", "weight"), [(4, 1), (6, 1), (6, 1e-14)])
@pytest.mark.filterwarnings("error")
def test_with_everything_marked_the_rate_is_one_over_the_norm(size, weight, is_dense, laplacian):
    ring = weighted(nx.cycle_graph(size), weight)
    model = model_of(ring, list(range(size)), is_dense=is_dense, laplacian=laplacian)
    assert resonant_gamma(model) == pytest.approx(1 / (4 if laplacian else 2) / weight)
    assert resonances(model) == []


def test_a_gap_far_below_the_rounding_of_the_degree_is_resolved():
    # Two cliques are joined by a perfect matching, so the levels are n and n − 2.
    n = 10**20
    counts = {(0, 0): n - 1, (0, 1): 1, (1, 0): 1, (1, 1): n - 1}
    model = ContinuousWalk(Quotient.from_table([n, n], [True, False], counts))
    assert resonant_gamma(model) == pytest.approx(1 / 4, rel=1e-12)


@pytest.mark.parametrize("weight", [1, 1e14, 1e-14])
def test_each_resonance_leaves_out_the_levels_nearest_the_top(weight):
    # The level j of a hypercube lies 2j below the top, and holds C(d, j)/2^d of a vertex.
    terms = [math.comb(6, j) / 2**6 / (2 * j) for j in range(1, 7)]
    cube = weighted(nx.convert_node_labels_to_integers(nx.hypercube_graph(6)), weight)
    found = resonances(model_of(cube, [0], whole=False))
    wanted = [sum(terms[j:]) / weight for j in range(6)]
    assert found == pytest.approx(wanted, rel=1e-10, abs=0)


def test_a_resonance_within_13_percent_of_the_last_is_no_new_one():
    terms = [math.comb(12, j) / 2**12 / (2 * j) for j in range(1, 13)]
    found = resonances(model_of("hypercube:12", [0], whole=False))
    # The first two levels hold 1.6% and 4.4% of the sum, and the third 9.6%.
    wanted = [sum(terms[j:]) for j in (0, *range(3, 12))]
    assert found == pytest.approx(wanted, rel=1e-9)


def test_each_resonance_is_13_percent_below_the_one_before():
    found = np.array(resonances(model_of("path:60", [20])))
    assert len(found) > 10
    assert (found[1:] < 0.87 * found[:-1]).all()
