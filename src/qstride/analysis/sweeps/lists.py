"""The points of a sweep over searches in a list."""

import math
from collections.abc import Sequence
from itertools import product
from typing import Any

from qstride.algorithms.element_distinctness.planning import require_list_options
from qstride.analysis.sweeps.axes import Axes, require_small
from qstride.analysis.sweeps.columns import row_options
from qstride.analysis.sweeps.conditions import oracle_condition
from qstride.analysis.sweeps.identity import file_identities, option_cell, point_key
from qstride.analysis.sweeps.points import GridPoint, Row
from qstride.circuits.lists.requests import read_input
from qstride.options import Options
from qstride.plans.lists.predicates import EqualAcross, SumsTo, UserCheck
from qstride.plans.lists.problems import ListInput, as_list_problem


def list_points(problems: Sequence[object], axes: Axes, options: Options) -> list[GridPoint]:
    """List the points in order: by problem, and then along each axis."""
    require_list_options(options)
    declared = row_options(options)
    fixed = {name: getattr(options, name) for name in options.given() if name in declared}
    varied = {name: axis for name, axis in axes.items() if axis}
    require_small(len(problems) * math.prod(map(len, varied.values())))
    files = file_identities(options)
    shown = {}
    if options.oracle is not None:
        condition = oracle_condition(options.oracle, files.get("oracle"))
        fixed["oracle"], files["oracle"], shown["oracle"] = condition
    points: dict[str, GridPoint] = {}
    for problem in map(as_list_problem, problems):
        given = read_input(problem._input)
        own = {name: count for name, count in problem._schedule.items() if count is not None}
        for chosen in product(*varied.values()):
            keywords = fixed | dict(zip(varied, chosen, strict=True))
            described = own | keywords | shown | _list_options(given)
            key = point_key(given.name, described | files)
            cells: Row = {
                column: option_cell(value)
                for name, value in described.items()
                for column in declared[name].columns_in_sweep
            }
            points.setdefault(key, GridPoint(key, given.name, problem, keywords, cells))
    return list(points.values())


def _list_options(given: ListInput) -> dict[str, Any]:
    """Return the options that describe the list. A user's check stands for a `target`."""
    predicate = given.predicate
    if given.values is None:
        return {}
    if isinstance(predicate, EqualAcross):
        boundary = predicate.boundary
        return {"values": given.values[:boundary], "other_values": given.values[boundary:]}
    if isinstance(predicate, UserCheck):
        return {"values": given.values, "target": given.solutions}
    target = {"target": predicate.target} if isinstance(predicate, SumsTo) else {}
    return {"values": given.values} | target
