"""The coined searches' endings, scans, closed forms and advice, and where their curves end."""

import math

import dense
import networkx as nx
import numpy as np
import pytest

import qstride
from qstride.algorithms.catalogue import WALKS, walk_of
from qstride.algorithms.planning import make_request
from qstride.exact import limits
from qstride.exact.coined import models
from qstride.options import Options
from qstride.progress import silent

PATH = dense.Coined(nx.to_numpy_array(nx.path_graph(5)))


@pytest.fixture
def stepped(monkeypatch):
    """Even a small graph gets the model that steps through the arcs."""
    monkeypatch.setattr(models, "MAX_DIMENSION", 0)


def test_the_papers_searches_with_one_step_a_query():
    assert WALKS["flip"].paper_counts(100) == (1, 100)
    assert WALKS["skw"].paper_counts(100) == (1, round(100 * math.pi / math.sqrt(8)))


@pytest.mark.parametrize(
    ("name", "module"),
    [("multistep", "coined_search"), ("classical", "random_walk_search")],
)
def test_a_curve_is_listed_up_to_its_limit_and_then_only_its_end(monkeypatch, name, module):
    search = qstride.plan("path:5", walk=name, steps=2, queries=4)
    monkeypatch.setattr(f"qstride.algorithms.{module}.MAX_CURVE", 4)
    curve = WALKS[name].reference(search, whole=False, progress=silent).curve
    assert len(curve) == 5
    monkeypatch.setattr(f"qstride.algorithms.{module}.MAX_CURVE", 3)
    end = WALKS[name].reference(search, whole=False, progress=silent)
    assert (end.curve, end.success) == (None, pytest.approx(curve[-1]))


@pytest.mark.usefixtures("stepped")
def test_the_model_that_steps_through_the_arcs_gives_an_ending():
    search = qstride.plan("path:5", marked=0, steps=2, queries=3)
    ending = walk_of(search).reference(search, whole=False, progress=silent).ending
    assert sorted(ending) == pytest.approx(sorted(PATH.search([0], 2, 3)[-1]))


@pytest.mark.parametrize("name", ["flip", "skw"])
def test_a_search_without_strides_scans_only_one_step_a_query(name):
    search = qstride.plan("path:5", walk=name, marked=1, queries=3)
    grid = WALKS[name].landscape(search)
    assert grid.rows == [1]
    assert grid.success[0] == pytest.approx(PATH.search([1], 1, 8, skw=name == "skw")[:, 1])


@pytest.mark.usefixtures("stepped")
def test_a_scan_is_refused_by_the_steps_of_all_its_rows_together(monkeypatch):
    search = qstride.plan("path:5", marked=0, steps=2, queries=3)
    grid = walk_of(search).landscape(search)
    steps = sum(k * 8 for k in grid.rows)
    assert grid.columns[-1] == 8
    monkeypatch.setattr(limits, "MAX_WORK", 0)
    with pytest.raises(qstride.LimitError, match="lower steps") as refusal:
        walk_of(search).landscape(search)
    assert f"would take {steps:.3g} steps" in str(refusal.value)


def spectra_of(**options):
    search = qstride.plan("simplex:7", **options)
    return walk_of(search).spectra(make_request(search, Options()))


@pytest.mark.parametrize("name", ["flip", "skw"])
def test_the_closed_forms_of_a_round_are_among_its_eigenphases(name):
    spectra = spectra_of(walk=name)
    for key in ("U phi+", "U phi-"):
        distances = abs(np.abs(spectra.search_eigenphases) - spectra.closed_forms[key])
        assert distances.min() < 1e-9


def test_a_round_of_several_steps_has_closed_forms_only_for_the_step():
    assert list(spectra_of(steps=2).closed_forms) == ["U0 phi+", "U0 phi-"]


@pytest.mark.parametrize("m", [3, 4, 8, 12, 13])
def test_best_is_advised_where_it_beats_the_papers_schedule_by_a_tenth(m):
    walk = WALKS["multistep"]
    paper = qstride.plan(f"simplex:{m}")
    best = qstride.plan(f"simplex:{m}", schedule="best")
    k, t = best.schedule.counts
    advice = f"schedule='best' reaches {walk.success(best):.3f} with k = {k} and t = {t}"
    is_much_better = walk.success(best) >= walk.success(paper) + 0.1
    assert [note.partition("; ")[2] for note in walk.warnings(paper)] == [advice] * is_much_better
