"""The prices by which a construction is chosen, against the circuits that are then built."""

import math

import networkx as nx
import pytest
from support import compile_search

import qstride
from qstride.circuits.gates.counts import count_gates
from qstride.circuits.hamiltonian import selection
from qstride.circuits.options import CircuitOptions


@pytest.fixture
def candidates_of(monkeypatch):
    """Give the candidates for a plan by name, and stop before any is priced."""

    class ListedError(Exception):
        pass

    def stop(product, others):
        raise ListedError({one.name: one for one in (product, *others)})

    def listed(graph, **options):
        with pytest.raises(ListedError) as caught:
            compile_search(
                qstride.plan(graph, walk="continuous", **options), CircuitOptions("full")
            )
        return caught.value.args[0]

    monkeypatch.setattr(selection, "_cheapest", stop)
    return listed


@pytest.mark.parametrize("name", ["product", "unitary"])
def test_the_price_of_a_search_counts_its_propagators_and_its_queries(candidates_of, name):
    candidate = candidates_of("path:5", marked=[1], time=3.0)[name]
    price = candidate.cx(to_beat=math.inf)
    rounds = candidate.build(candidate.slicing).rounds
    assert price == sum(part.count * count_gates(part.ops).cx for part in rounds)
    assert 0 < candidate.least_cx <= price


def test_the_tuning_gives_up_at_as_many_slices_as_could_still_win(candidates_of):
    product = candidates_of("path:5", marked=[1], time=3.0)["product"]
    price = product.cx(to_beat=math.inf)
    product.cx(to_beat=price)
    assert product.slicing.give_up == sum(part.count for part in product.slicing.slices)


def test_the_first_slices_of_a_search_fill_its_time(candidates_of):
    (part,) = candidates_of("path:5", marked=[1], time=3.5)["product"].slicing.least_slices
    assert (part.count, part.count * part.tau) == (3, pytest.approx(3.5))


@pytest.mark.parametrize(("time", "count"), [(0.5, 1), (3.5, 3)])
def test_the_first_slices_of_a_walk_fill_its_time(candidates_of, time, count):
    (part,) = candidates_of("path:5", start=0, time=time)["product"].slicing.least_slices
    assert (part.count, part.count * part.tau) == (count, pytest.approx(time))


@pytest.mark.parametrize("degree", [2, 4])
def test_the_quick_estimate_of_a_wide_slice_is_below_its_gates(candidates_of, degree):
    graph = nx.random_regular_graph(degree, 40, seed=1)
    product = candidates_of(graph, start=0, time=0.5)["product"]
    built = count_gates([product.slicing.context.export_builder.walk_slice(0.5)]).cx
    assert 0 < product.least_cx <= built


def test_the_quick_estimate_of_qubitization_is_near_its_price(candidates_of):
    walk = candidates_of(nx.random_regular_graph(3, 16, seed=1), start=0, time=8.0)["qubitization"]
    # It is no strict bound: on this graph it is a little above the price.
    assert walk.least_cx == pytest.approx(walk.cx(to_beat=math.inf), rel=0.2)
