"""The Chebyshev series of exp(−iHt): its accuracy, and the work that it refuses."""

import numpy as np
import pytest
from scipy.sparse import csr_array, diags_array

import qstride
from qstride.exact import limits
from qstride.exact.continuous.chebyshev import Chebyshev

ENERGIES = np.linspace(-1, 1, 9)
HAMILTONIAN = diags_array(ENERGIES).tocsr()


@pytest.mark.parametrize("time", [0, 1e-20, 1e-9, 1e-6, 1e-5, 1e-3, 0.1, 1, 2.404825557695773, 30])
def test_the_series_is_exact_to_rounding_up_to_the_ends_of_the_spectrum(time):
    evolved = Chebyshev(HAMILTONIAN, time)(np.ones(9, dtype=complex))
    assert abs(evolved - np.exp(-1j * time * ENERGIES)).max() < 2e-15 * (1 + time)


def test_a_long_series_has_enough_terms():
    evolved = Chebyshev(HAMILTONIAN, 3000)(np.ones(9, dtype=complex))
    assert abs(evolved - np.exp(-3000j * ENERGIES)).max() < 2e-11


def test_a_zero_hamiltonian_changes_nothing_and_counts_as_one_of_norm_1():
    zero = csr_array((9, 9))
    assert Chebyshev(zero, 5)(ENERGIES + 0j) == pytest.approx(ENERGIES, abs=1e-14)
    assert Chebyshev.require_affordable(zero, 5) == Chebyshev.require_affordable(HAMILTONIAN, 5)


@pytest.mark.parametrize("check", [Chebyshev, Chebyshev.require_affordable])
def test_the_work_is_that_of_one_call_unless_more_are_announced(monkeypatch, check):
    _, terms = Chebyshev.require_affordable(HAMILTONIAN, 8)
    one_call = terms * (HAMILTONIAN.nnz + limits.STEP_OVERHEAD)
    monkeypatch.setattr(limits, "MAX_WORK", one_call)
    check(HAMILTONIAN, 8)
    with pytest.raises(qstride.LimitError, match="or a shorter time"):
        check(HAMILTONIAN, 8, repeats=2)
    monkeypatch.setattr(limits, "MAX_WORK", one_call - 1)
    with pytest.raises(qstride.LimitError):
        check(HAMILTONIAN, 8)
