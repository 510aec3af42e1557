"""The grid of a sweep: one point for each combination of a graph, a walk and the axes' values."""

import math
import pickle
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import product
from typing import Any, NamedTuple

from qstride.algorithms.base import Walk
from qstride.algorithms.catalogue import idle_options
from qstride.algorithms.directions import loading_notes, with_directed_walks
from qstride.algorithms.given_sequence import GivenSequence
from qstride.analysis.sweeps.axes import Axes, require_small
from qstride.analysis.sweeps.columns import row_options
from qstride.analysis.sweeps.conditions import Condition, function_condition, oracle_condition
from qstride.analysis.sweeps.identity import (
    content_identity,
    file_identities,
    former_content_identity,
    option_cell,
    point_key,
)
from qstride.analysis.sweeps.points import GridPoint, Row
from qstride.backends.options import SPARSE
from qstride.circuits.options import NARROW, SHALLOW
from qstride.errors import InputError, whole_number
from qstride.graphs import Graph
from qstride.graphs.edges import EdgeConflictError
from qstride.graphs.explicit import ExplicitGraph
from qstride.graphs.graph_lists import options_for_each
from qstride.graphs.loading import GraphLike, load
from qstride.graphs.marked_sets import remembering
from qstride.graphs.options import GraphOptions
from qstride.messages import Option, warn
from qstride.options import Options
from qstride.plans.coins import tabulated
from qstride.plans.quantities import count_of
from qstride.plans.sequences.angles import angles_on
from qstride.plans.sequences.parsing import on_graph
from qstride.plans.sequences.tree import angles_in, coins_in


def grid_points(
    graphs: Sequence[GraphLike],
    walks: Sequence[Walk],
    axes: Axes,
    options: Options,
) -> list[GridPoint]:
    """List the points of the grid in order: by graph, then by walk, then along each axis.

    An option that does not apply to a walk is dropped from that walk's points. Points that then
    have the same key are listed once, so a walk runs once over such an axis.
    """
    values = [axis or [None] for axis in axes.values()]
    require_small(math.prod(map(len, (graphs, walks, *values))))
    fixed = _fixed_options(options)
    files = file_identities(options)
    conditions: dict[str, Condition] = {}
    if options.oracle is not None:
        conditions["oracle"] = oracle_condition(options.oracle, files.get("oracle"))
    marked = remembering(options.marked)
    for_each = options_for_each(graphs, options.part(GraphOptions, self_loops=None))
    points: dict[str, GridPoint] = {}
    for source, graph_options in zip(graphs, for_each, strict=True):
        for walk, loaded in _graph_for_each_walk(source, graph_options, walks):
            if isinstance(loaded.graph, EdgeConflictError):
                loaded = loaded._replace(graph=with_directed_walks(loaded.graph, options))
            elif isinstance(loaded.graph, Graph):
                # A row has no room for notes.
                for note in loading_notes(walk, source, loaded.graph, options):
                    warn(note)
                if callable(marked):
                    conditions["marked"] = function_condition(marked, loaded.graph)
            unused = _unused_options(walk)
            pickled = _pickled_walk(walk)
            which = (
                {"sequence": walk.given} if isinstance(walk, GivenSequence) else {"walk": walk.name}
            )
            shared = _with_values({**fixed, **which}, loaded.graph)
            for chosen in product(*values):
                every = {**shared, **dict(zip(axes, chosen, strict=True))}
                keywords = {k: v for k, v in every.items() if v is not None and k not in unused}
                identifying = {k: files.get(k, v) for k, v in keywords.items()}
                shown = vars(graph_options) | keywords
                for name, condition in conditions.items():
                    keywords[name], identifying[name], shown[name] = condition
                key = point_key(loaded.identity, identifying)
                former_key = point_key(loaded.former_identity, identifying)
                cells = _cells(shown, options)
                point = GridPoint(
                    key, loaded.name, loaded.graph, keywords, cells, pickled, former_key
                )
                points.setdefault(key, point)
    return list(points.values())


def _fixed_options(options: Options) -> dict[str, Any]:
    """Return the options that all points share, as keywords of `run`.

    An option that was not given is left out, and so is no part of a point's key. That is why
    stored sweeps still resume after a new option is declared. The options that say how to parse a
    graph are left out too, because the key digests the graph that they give.
    """
    given = options.given()
    of_the_graph = vars(GraphOptions())
    fixed = {
        name: getattr(options, name)
        for name, declaration in row_options(options).items()
        if name in given and name not in of_the_graph and not declaration.usage_in("sweep").is_axis
    }
    start = options.start
    return fixed | {
        "stages": count_of(options.stages, Option("stages"), least=1),
        "shots": count_of(options.shots, Option("shots"), least=1),
        "any_count": options.any_count or None,
        "start": dict(start.items()) if hasattr(start, "items") else start,
        # Stored keys hold these four even where they have their defaults.
        "seed": whole_number(options.seed, Option("seed"), 0),
        "tolerance": options.tolerance,
        "encoding": options.encoding,
        "synthesis": options.synthesis or (SHALLOW if options.backend == SPARSE else NARROW),
    }


def _with_values(keywords: dict[str, Any], graph: Graph | InputError) -> dict[str, Any]:
    """Replace the functions among the coins, and all phases, by their values on this graph.

    A row is then identified by those values, and a worker needs no function, which may not pickle.
    """
    coin = keywords.get("coin")
    sequence = keywords.get("sequence")
    coins = [coin] if sequence is None else [coin, *coins_in(sequence)]
    if not any(map(callable, coins)) and (sequence is None or not angles_in(sequence)):
        return keywords
    if isinstance(graph, InputError):
        raise graph
    if sequence is not None:
        sequence = on_graph(sequence, graph, tabulated, lambda *given: angles_on(*given).values)
    return keywords | {"coin": tabulated(coin, graph), "sequence": sequence}


def _cells(values: Mapping[str, Any], options: Options) -> Row:
    """Put a point's value of each option that the user gave into that option's columns."""
    declared = row_options(options)
    cells: Row = {"walk": values.get("walk", "sequence")}
    for name in options.given():
        if name in declared and values.get(name) is not None:
            cells |= dict.fromkeys(declared[name].columns_in_sweep, option_cell(values[name]))
    return cells


def _unused_options(walk: Walk) -> set[str]:
    """Name the options that have no effect on this walk."""
    unused = idle_options(walk)
    if not walk.has_circuit:
        unused |= {"noise", "construction"}
    if isinstance(walk, GivenSequence):
        unused.add("schedule")
    return unused


class _LoadedGraph(NamedTuple):
    """A graph as a walk sees it, or the error from loading it, with the text that identifies it."""

    name: str
    graph: Graph | InputError
    identity: str
    former_identity: str
    """The identity that the first release gave this graph."""


def _graph_for_each_walk(
    source: GraphLike, graph_options: GraphOptions, walks: Sequence[Walk]
) -> Iterator[tuple[Walk, _LoadedGraph]]:
    """Pair each walk with the graph, which is loaded at most twice: with and without directions.

    Some walks always keep the directions of the arcs. Others keep them only where the arcs cannot
    be taken for undirected edges.
    """
    undirected = cache(lambda: _load(source, graph_options))
    directed = cache(lambda: _load(source, replace(graph_options, keeps_directions=True)))
    for walk in walks:
        if walk.keeps_directions:
            yield walk, directed()
        elif walk.may_keep_directions and isinstance(undirected().graph, EdgeConflictError):
            yield walk, directed()._replace(former_identity=undirected().former_identity)
        else:
            yield walk, undirected()


def _load(source: GraphLike, graph_options: GraphOptions) -> _LoadedGraph:
    """Load a graph. A family is identified by its name, and any other graph by its content.

    An error is returned and not raised, because it matters only if a point has still to be run.
    """
    try:
        graph = load(source, graph_options)
    except InputError as error:
        return _LoadedGraph(str(source), error, str(source), str(source))
    if not isinstance(graph, ExplicitGraph):
        identity = f"{graph.name} {graph.loop_weight!r}" if graph.loop_weight else graph.name
        return _LoadedGraph(graph.name, graph, identity, identity)
    return _LoadedGraph(graph.name, graph, content_identity(graph), former_content_identity(graph))


def _pickled_walk(walk: Walk) -> bytes | None:
    """Pickle a user's walk and its circuit for the workers, which know only the built-in walks."""
    module = type(walk).__module__
    if module.startswith("qstride."):
        return None
    if not hasattr(sys.modules.get(module), "__file__"):
        raise InputError(f"workers cannot import the {walk.name} walk; define it in a module")
    from qstride.circuits.walks import CIRCUITS

    return pickle.dumps((walk, CIRCUITS.get(walk.name)))
