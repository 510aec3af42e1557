"""Helpers for the tests of searches in a list."""

from dataclasses import replace

from qstride.circuits.lists.truth_tables import with_circuits_read
from qstride.plans.lists.problems import SubsetFinding, as_list_problem


def counts(schedule):
    return schedule.subset_size, schedule.steps, schedule.rounds


def read_list(oracle):
    return with_circuits_read(replace(as_list_problem("distinctness:4")._input, oracle=oracle))


def read_check(circuit):
    return with_circuits_read(SubsetFinding([0, 1, 2, 3], 2, circuit)._input)
