"""How much work the exact models expect, how often they read, and what they say of rounding."""

import math
import tracemalloc
from importlib import import_module
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from scipy.linalg import expm
from scipy.sparse import csr_array
from support import Asked, ask

import qstride
from qstride.algorithms.schedules.promises import PhaseRegister
from qstride.exact import rounding
from qstride.exact.algebra import precise
from qstride.exact.amplified import rounds
from qstride.exact.classical import directed, walkers
from qstride.exact.continuous import product_formula, reading_times
from qstride.exact.continuous.hamiltonian import ContinuousWalk, Stage
from qstride.exact.continuous.reading_times import Moments
from qstride.exact.continuous.resonance import resonant_gamma
from qstride.exact.continuous.squaring import squaring_work
from qstride.exact.limits import STEP_OVERHEAD
from qstride.exact.lists.any_solutions import _subsets
from qstride.graphs import as_graph

EXACT = {"backend": "exact"}
PAW = nx.Graph([(0, 1), (1, 2), (2, 0), (2, 3)])


def problem_of(graph, **options):
    return qstride.plan(graph, **options or {"steps": 1, "queries": 1}).problem


# The module that asks, the function, its options, and the steps and amplitudes to expect.
WORK = [
    ("algorithms.without_oracle.coined_walk", "evolve", {"steps": 5}, 5, 14),
    ("algorithms.without_oracle.coined_walk", "evolve", {"walk": "szegedy", "steps": 5}, 10, 14),
    ("algorithms.without_oracle.random_walk", "evolve", {"walk": "classical", "steps": 5}, 5, 14),
    ("exact.dephasing.density", "evolve", {"steps": 3, "noise": "dephasing:0.1"}, 5 * 6, 14**2),
    ("exact.coined.stepped_search", "run", {"steps": 2, "queries": 3, "coin": "fourier"}, 6, 14),
]


@pytest.mark.parametrize(("module", "function", "options", "steps", "size"), WORK)
def test_the_work_that_is_asked_for(monkeypatch, module, function, options, steps, size):
    monkeypatch.setattr(import_module(f"qstride.{module}"), "require_affordable", ask)
    with pytest.raises(Asked) as asked:
        getattr(qstride, function)("cycle:7", **EXACT, **options)
    assert asked.value.args[:2] == (steps, size)


def test_twenty_walkers_cost_as_much_as_one_amplitude(monkeypatch):
    monkeypatch.setattr("qstride.exact.limits.MAX_WORK", 10 * 7 * (400 / 20 + STEP_OVERHEAD))
    walkers.require_walkers(as_graph("cycle:5"), 400, 7)
    with pytest.raises(qstride.LimitError, match="401 walkers of up to 7 steps"):
        walkers.require_walkers(as_graph("cycle:5"), 401, 7)


@pytest.mark.parametrize(("steps", "reached"), [(1, 2), (3, 8), (10**6, 20)])
def test_a_stride_of_a_chain_fills_in_with_its_steps(monkeypatch, steps, reached):
    monkeypatch.setattr(directed, "require_memory", ask)
    chain = csr_array(nx.to_numpy_array(nx.cycle_graph(20)) / 2)
    with pytest.raises(Asked) as asked:
        directed.expected_queries(chain, np.arange(20) == 0, steps)
    assert asked.value.args[0] == directed._BYTES_PER_ENTRY * 20 * reached


def test_the_work_of_amplified_rounds(monkeypatch):
    quotient = problem_of("cycle:8").classes(whole=True)
    register = PhaseRegister(3)
    step = 2 * (16 + STEP_OVERHEAD)
    assert rounds.work(quotient, register, 1) == 2 * register.steps * step
    # With two marked arcs, tabulating pays from the second round on.
    a_round = 10 * (STEP_OVERHEAD + 2 * register.steps) + 4 * register.steps
    assert rounds.work(quotient, register, 5) == 3 * register.steps * step + 5 * a_round
    held = 2 * 16 + 2 * 4 * 8
    for most in (held, held - 1):
        monkeypatch.setattr(rounds, "_MOST_TABULATED", most)
        assert rounds.is_tabulated(quotient, register, 2) == (most == held)


@pytest.mark.parametrize(("entry", "products"), [(1.0, 8**3 / 32), (1j, 8**3 / 4)])
def test_the_work_of_squaring(entry, products):
    generator = csr_array(entry * np.identity(8))
    squarings = 27 + 3
    wanted = squarings * (products + 5 * STEP_OVERHEAD) + 6 * 8**2
    assert squaring_work(generator, Moments.even(Stage(1, 7.0), 6)) == wanted
    is_hopeless = math.isinf(squaring_work(generator, Moments.even(Stage(1, 2e13), 6)))
    assert is_hopeless == (entry == 1j)


@pytest.mark.parametrize(
    ("periods", "count"),
    [(1, 16), (2.1, 32), (4.1, 64), (100, 256), (127.9, 256), (128.1, 512), (2047.9, 4096)],
)
def test_a_walk_is_read_often_enough_for_its_quickest_oscillation(periods, count):
    problem = problem_of("cycle:8", walk="continuous", start=0)
    moments, notes = reading_times.even_moments(problem, Stage(0.5, periods * math.pi))
    assert (moments.points, notes) == ((count,), ())


def test_too_few_readings_are_noted():
    problem = problem_of("cycle:8", walk="continuous", start=0)
    _, (note,) = reading_times.even_moments(problem, Stage(0.5, 2048.4 * math.pi))
    assert "may beat 2,048 times, and 4,097 moments" in note


@pytest.mark.parametrize("laplacian", [False, True])
@pytest.mark.parametrize(
    ("graph", "slack"),
    [
        ("bipartite:2x5", 1),
        ("torus:4x6", 1),
        ("hypercube:3", 1),
        (nx.star_graph(4), 1.4),
        (PAW, 1.8),
    ],
    ids=str,
)
def test_the_spectral_spread_is_a_close_upper_bound(graph, slack, laplacian):
    graph = as_graph(graph)
    matrix = graph.arcs.matrix().toarray()
    spread = np.ptp(np.linalg.eigvalsh(matrix - laplacian * np.diag(matrix.sum(axis=1))))
    bound = reading_times.spectral_spread(graph, laplacian=laplacian)
    assert spread - 1e-9 <= bound <= slack * spread + 1e-9


@pytest.mark.parametrize(("beats", "intervals"), [(1, 64), (2.7, 128), (5.3, 128), (1000, 4096)])
def test_a_searchs_curve_has_two_dozen_points_a_beat(beats, intervals):
    # At γ = 1/N the complete graph's two energies are 2/√N apart.
    model = ContinuousWalk.of(problem_of("complete:16"))
    stage = Stage(1 / 16, beats * 4 * math.pi)
    assert model.beats([stage]) == pytest.approx([beats])
    assert model.intervals([stage]) == [intervals]


@pytest.mark.parametrize("laplacian", [False, True])
def test_the_sparse_model_gives_the_dense_ones_values(laplacian):
    quotient = problem_of(nx.lollipop_graph(4, 3)).classes(whole=True)
    dense, sparse = (ContinuousWalk(quotient, laplacian=laplacian) for _ in range(2))
    sparse.is_dense = False
    assert resonant_gamma(sparse) == pytest.approx(resonant_gamma(dense), rel=1e-6)
    for angle in (0.7, -0.7):
        wanted = expm(1j * angle * dense.adjacency.toarray())
        for model in (dense, sparse):
            assert model.propagate(angle, np.identity(7, dtype=complex)) == pytest.approx(wanted)


@pytest.mark.parametrize("needed", [1, 2, 3, 17, 60, 1000])
def test_the_fewest_slices_are_found_to_a_thirty_second(needed):
    found = product_formula.fewest_slices(lambda n: 0.99 * (needed / n), 1, 1, math.inf)
    assert needed <= found <= needed * 32 / 31
    assert found == needed or needed > 32


def test_the_search_for_slices_gives_up_at_its_bound():
    def error(count):
        return 2 * (count < 64)

    assert product_formula.fewest_slices(error, 1, 1, give_up=17) == 64
    with pytest.raises(qstride.LimitError, match="no number of slices reaches 1;"):
        product_formula.fewest_slices(error, 1, 1, give_up=16)


@pytest.mark.parametrize(
    ("error", "left"),
    [(1e-9, None), (2e-9, "only about 8 decimal"), (0.005, "only about 2 "), (0.05, "no digit")],
)
def test_the_digits_that_rounding_leaves(error, left):
    assert [left in note for note in rounding.rounding_notes(error)] == [True] * bool(left)


@pytest.mark.parametrize(
    ("graph", "is_needed"),
    [
        ("cycle:7", True),
        ("cycle:8", False),
        ("hypercube:23", False),
        ("johnson:100,5", False),
        ("johnson:300,5", True),
    ],
)
def test_many_digits_are_kept_for_tiny_and_for_huge_graphs(graph, is_needed):
    assert precise.is_needed(problem_of(graph).quotient) == is_needed


def test_listing_large_subsets_holds_no_more_rows_than_it_returns():
    tracemalloc.start()
    rows = _subsets(14, 12)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert sorted(map(tuple, rows.tolist())) == list(combinations(range(14), 12))
    assert peak < 10 * rows.nbytes
