"""The further circuits that give a continuous walk's readings before its last."""

from dataclasses import dataclass
from types import SimpleNamespace

import pytest

from qstride.circuits.hamiltonian.readings import with_readings
from qstride.circuits.options import Purpose


@dataclass
class Circuit:
    """It stands for a circuit of slices, which is read at its end alone."""

    rounds: tuple = ()
    readings: tuple = ((1, 1),)
    formula: None = None
    earlier_readings: int = 0
    earlier: None = None
    construction_error: float = 0.0
    notes: tuple = ()


def cut(count):
    slicing = SimpleNamespace(slices=[SimpleNamespace(count=count)])
    slicing.read_at_end = lambda: slicing
    return slicing


def earlier_circuits(readings, slices, *, is_noisy):
    """Count them, if the exported circuit has 8 slices and one for all the rest has `slices`."""
    candidate = SimpleNamespace(slicing=cut(8), can_repeat=True, build=lambda _: Circuit())
    slicing = SimpleNamespace(
        context=SimpleNamespace(purpose=Purpose(with_curve=True, may_fuse=not is_noisy)),
        reading_count=readings,
        stopped_at=lambda _: cut(slices),
    )
    body = with_readings(candidate, slicing)
    assert body.earlier_readings == readings - 1
    return len(list(body.earlier())) if body.earlier else 0


@pytest.mark.parametrize(("readings", "circuits"), [(1, 0), (2, 1), (5, 1)])
def test_without_noise_one_circuit_gives_all_the_earlier_readings(readings, circuits):
    assert earlier_circuits(readings, 100, is_noisy=False) == circuits


@pytest.mark.parametrize(("slices", "circuits"), [(8, 1), (10, 1), (11, 4)])
def test_with_noise_they_share_a_circuit_of_at_most_a_quarter_more_slices(slices, circuits):
    assert earlier_circuits(5, slices, is_noisy=True) == circuits
