"""Arithmetic beyond float64: surds, closed roots, fixed-point matrices and mpmath."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import sympy

from qstride.exact.algebra import entries, fixed_point, precise
from qstride.exact.algebra.entries import Surd, Surds
from qstride.exact.algebra.symbolic import closed_roots
from qstride.graphs import as_graph
from qstride.graphs.marked_sets import as_marked
from qstride.graphs.symmetry.quotient import Quotient
from qstride.plans.problem import Problem

X = sympy.Symbol("x")


def quotient_of(graph):
    graph = as_graph(graph)
    return Problem(graph, as_marked(graph, [0])).classes(whole=True).exact


def floats(matrix):
    return np.array(matrix, dtype=float)


@pytest.mark.parametrize(
    ("square", "text"),
    [
        (2, r"\sqrt{2}"),
        (8, r"2\sqrt{2}"),
        (-48, r"-4\sqrt{3}"),
        (Fraction(18, 5), r"\frac{3\sqrt{2}}{\sqrt{5}}"),
        (2 * 997**2, r"997\sqrt{2}"),
        (4 * 1009**2, "2018"),
    ],
)
def test_square_factors_leave_the_root(square, text):
    assert Surd(Fraction(square)).latex() == text


@pytest.mark.parametrize("laplacian", [False, True])
def test_the_exact_entries_keep_the_signs_of_the_weights(laplacian):
    matrix = np.array([[0, -0.5, 0], [-0.5, 0, 2], [0, 2, 0]])
    quotient = quotient_of(nx.from_numpy_array(matrix))
    operators = entries.continuous_operators(quotient, Surds(), laplacian=laplacian)
    assert floats(operators["A"]) == pytest.approx(matrix)
    assert floats(precise.adjacency(quotient).tolist()) == pytest.approx(matrix)
    assert ("D" in operators) == laplacian


def test_a_random_walker_stays_on_an_isolated_vertex():
    graph = nx.path_graph(3)
    graph.add_node(3)
    chain = entries.classical_operators(quotient_of(graph), Surds())["P"]
    assert floats(chain).tolist() == [[0, 1, 0, 0], [0.5, 0, 0.5, 0], [0, 1, 0, 0], [0, 0, 0, 1]]


@pytest.mark.parametrize(
    "polynomial", [X - 3, X**2 - X - 1, X**3 - X**2 - 4 * X + 1, X**4 - 10 * X**2 + 1], ids=str
)
def test_real_roots_have_closed_forms_without_imaginary_numbers(polynomial):
    roots = closed_roots(polynomial, X, unitary=False)
    wanted = np.roots(floats(sympy.Poly(polynomial).all_coeffs()))
    assert not any(root.has(sympy.I) for root in roots)
    assert sorted(map(float, roots)) == pytest.approx(sorted(wanted))


def test_the_roots_of_a_quadratic_and_a_cubic_read_as_in_a_textbook():
    roots = closed_roots(X**2 - X - 1, X, unitary=False)
    assert list(map(str, roots)) == ["1/2 + sqrt(5)/2", "1/2 - sqrt(5)/2"]
    roots = closed_roots(X**3 - 3 * X + 1, X, unitary=False)
    assert list(map(str, roots)) == ["2*cos(2*pi/9)", "2*cos(8*pi/9)", "2*cos(14*pi/9)"]


@pytest.mark.parametrize(
    ("order", "turns"), [(1, [0]), (2, [1]), (3, [1, -1]), (5, [1, -1, 2, -2])]
)
def test_roots_on_the_unit_circle_come_in_conjugate_pairs(order, turns):
    roots = closed_roots(sympy.cyclotomic_poly(order, X), X, unitary=True)
    wanted = np.exp(2j * np.pi * np.array(turns) / order)
    assert list(map(complex, roots)) == pytest.approx(wanted)


@pytest.mark.parametrize(
    "polynomial", [X**4 - X**3 - 3 * X**2 + X + 1, X**6 - 6 * X**4 + 8 * X**2 - 2], ids=str
)
def test_no_root_is_given_by_cardanos_or_ferraris_formula(polynomial):
    assert closed_roots(polynomial, X, unitary=False) is None


def test_a_float_matrix_is_made_orthogonal_to_the_stated_rounding_error():
    rough, _ = np.linalg.qr(np.random.default_rng(0).normal(size=(5, 5)))
    matrix = fixed_point.orthogonal(fixed_point.real_parts(rough))
    error = fixed_point.product(matrix.T, matrix) - fixed_point.identity(5)
    assert abs(fixed_point.to_floats(error)).max() < precise.EPSILON
    assert fixed_point.to_floats(matrix) == pytest.approx(rough, abs=1e-14)


@pytest.mark.parametrize(
    ("classes", "vertices", "degree", "is_needed"),
    [
        (24, 10**7 + 1, 1001, True),
        (25, 10**7 + 1, 1001, False),
        (24, 10**7, 1001, False),
        (24, 10**7 + 1, 1000, False),
    ],
)
def test_many_digits_need_few_classes_many_vertices_and_a_high_degree(
    classes, vertices, degree, is_needed
):
    sizes = [2000] * (classes - 1)
    sizes.append(vertices - sum(sizes))
    counts = {(part, part): degree for part in range(classes)}
    assert precise.is_needed(Quotient.from_table(sizes, [False] * classes, counts)) == is_needed


def test_a_quadratic_with_a_letter_has_one_root_for_each_factor_of_its_discriminant():
    m = sympy.Symbol("M", positive=True)
    root = sympy.sqrt(m - 1) * sympy.sqrt(m + 1)
    assert closed_roots(X**2 - 2 * m * X + 1, X, unitary=False) == [m + root, m - root]
