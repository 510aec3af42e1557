"""Helpers for the tests of the sparse backend."""

import numpy as np
from support import evolve, load_sparse, random_state

from qstride.backends.sparse.call_trees import CallTrees
from qstride.backends.sparse.compiler import KernelCompiler
from qstride.backends.sparse.engine import open_state
from qstride.circuits.gates.block import width_of


def assert_equals_aer(ops, basis_states=None, seed=0, width=None):
    """Run the ops from random amplitudes on these basis states, or on all. Return the new basis."""
    width = width or width_of(ops)
    basis_states = range(1 << width) if basis_states is None else basis_states
    start = np.zeros(1 << width, dtype=complex)
    start[basis_states] = random_state(len(basis_states), seed)
    with open_state(range(width), "") as state:
        load_sparse(state, basis_states, start[basis_states])
        state.run(CallTrees().of(ops))
        found = state.amplitudes_of(range(1 << width))
    assert abs(found - evolve(ops, start)).max() < 1e-12
    return state.basis


def kernels_of(ops, basis_states, width):
    """The kernels into which ops without a repeat are compiled for these basis states."""
    line = CallTrees().of(ops)
    with open_state(range(width), "give up") as state:
        compiler = KernelCompiler(state.pool, state.amplitudes.threads)
        return compiler.compile(state.basis_of(basis_states), line.segments).kernels
