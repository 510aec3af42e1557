"""The options that say how a circuit is run: their defaults, their ranges and their refusals."""

from types import SimpleNamespace

import pytest
from qiskit.exceptions import QiskitError
from qiskit_aer import AerError

import qstride
from qstride.backends.options import settings_from
from qstride.options import Options


def settings(**options):
    return settings_from(Options(**options), "multistep", has_circuit=True)


def test_the_default_is_1024_shots():
    assert settings(backend="shots").shots == 1024


@pytest.mark.parametrize(("precision", "limit"), [("double", 1e-9), ("single", 1e-3)])
def test_each_precision_allows_the_deviation_that_the_manual_states(precision, limit):
    assert settings(precision=precision).deviation_limit == limit


def test_shots_go_from_one_to_ten_million():
    assert [settings(shots=count).shots for count in (1, 10**7)] == [1, 10**7]
    with pytest.raises(qstride.InputError, match=r"^shots .* at least 1"):
        settings(shots=0)
    with pytest.raises(qstride.LimitError, match=r"^shots may be at most 10,000,000; lower it$"):
        settings(shots=10**7 + 1)


def test_a_seed_is_not_negative():
    assert settings(shots=1, seed=0).seed == 0
    with pytest.raises(qstride.InputError, match=r"^seed .* at least 0"):
        settings(shots=1, seed=-1)


@pytest.mark.parametrize(
    ("options", "named"),
    [({"device": "manila"}, "device"), ({"shots": 5, "device": "manila"}, "shots")],
)
def test_a_backend_that_draws_no_shots_names_the_first_option_that_needs_them(options, named):
    with pytest.raises(qstride.InputError, match=f"^{named} needs backend='shots'$"):
        settings(backend="statevector", **options)
    assert settings(backend="shots", **options).is_sampled


@pytest.mark.parametrize(
    ("error", "advice"),
    [(AerError, "pass its backend as device"), (QiskitError, "pass one such as")],
)
def test_only_the_first_160_characters_of_a_samplers_error_are_quoted(error, advice):
    def run(pubs, shots):
        raise error("x" * 1000)

    with pytest.raises(qstride.InputError, match=rf"\(x{{160}}\); {advice}"):
        qstride.evolve("cycle:4", start=0, steps=1, absorb=1, sampler=SimpleNamespace(run=run))
