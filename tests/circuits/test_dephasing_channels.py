"""The channels that dephase a walker."""

import numpy as np
import pytest

import qstride
from qstride.circuits.dephasing.channels import Channel


@pytest.mark.parametrize("qubits", [1, 2])
def test_a_channel_has_the_qubits_of_its_operators(qubits):
    assert Channel(np.identity(2**qubits)).num_qubits == qubits


@pytest.mark.parametrize("encoding", ["full", "unary"])
@pytest.mark.parametrize("noise", ["vertex-dephasing:0.4", "coin-dephasing:0.4"])
def test_measuring_one_register_leaves_the_other_coherent(encoding, noise):
    # For three steps the walk is no different from a random one, so dephasing would not show.
    options = {"start": 0, "steps": 5, "coin": "hadamard", "noise": noise}
    exact = qstride.evolve("cycle:3", backend="exact", **options)
    walked = qstride.evolve("cycle:3", encoding=encoding, **options)
    assert walked.distribution == pytest.approx(exact.distribution)
