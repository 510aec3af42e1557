"""The public function `sweep`, which runs the points of a grid that its file does not yet hold."""

from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from qstride.algorithms.base import Walk
from qstride.algorithms.catalogue import find_walks
from qstride.algorithms.given_sequence import GivenSequence
from qstride.algorithms.planning import (
    NO_SCHEDULE,
    NOT_A_LIST,
    NOT_CONTINUOUS,
    SCHEDULES,
    require_taken_by,
)
from qstride.algorithms.schedules.promises import STATIONARY
from qstride.analysis.sweeps.axes import Axes, Axis, axis_entries, parse_axes
from qstride.analysis.sweeps.columns import current_header
from qstride.analysis.sweeps.grid import grid_points
from qstride.analysis.sweeps.identity import with_stored_keys
from qstride.analysis.sweeps.lists import list_points
from qstride.analysis.sweeps.points import GridPoint
from qstride.analysis.sweeps.result import Sweep
from qstride.analysis.sweeps.sweep_file import open_sweep_file
from qstride.analysis.sweeps.workers import run_locally, run_on_cluster
from qstride.backends.options import BACKENDS, EXACT, SHOTS
from qstride.circuits.options import CircuitOptions, OracleLike
from qstride.errors import InputError, one_of, whole_number
from qstride.graphs import Graph
from qstride.graphs.graph_lists import flatten_graphs
from qstride.graphs.loading import GraphLike
from qstride.graphs.marked_sets import MarkedLike
from qstride.machine import usable_cores
from qstride.messages import Message, MessagePart, Option, warn
from qstride.options import DEFAULT_GRAPH, DEFAULT_TOLERANCE, Options, documented
from qstride.options import declaration as needs
from qstride.options.declaration import CIRCUIT, LIST, SCHEDULE, TIME
from qstride.output import StrPath, require_writable
from qstride.plans.coins import COINS, CoinLike
from qstride.plans.dynamics import HAMILTONIANS, SHIFTS
from qstride.plans.lists.problems import ListProblem, are_lists
from qstride.plans.sequences.parsing import SequenceLike, as_sequence
from qstride.plans.start import CoinStateLike, StartLike
from qstride.plots.data import Settings
from qstride.plots.paths import require_figure_path
from qstride.progress import Progress, automatic


@documented
def sweep(
    *graphs: GraphLike | ListProblem | Sequence[GraphLike | ListProblem],
    output: StrPath,
    walk: Axis = None,
    sequence: SequenceLike | None = None,
    steps: Axis = None,
    queries: Axis = None,
    noise: Axis = None,
    gamma: Axis = None,
    time: Axis = None,
    self_loops: Axis = None,
    marked: MarkedLike = None,
    schedule: str | None = None,
    stages: int | None = None,
    success: Axis = None,
    any_count: bool = False,
    subset_size: Axis = None,
    rounds: Axis = None,
    stationary: str | None = None,
    phase_bits: Axis = None,
    coin: CoinLike | None = None,
    shift: str | None = None,
    hamiltonian: str | None = None,
    start: StartLike | None = None,
    start_coin: CoinStateLike | None = None,
    unweighted: bool = False,
    undirected: bool = False,
    graph_format: str | None = None,
    columns: str | Sequence[str | int] | None = None,
    weight: str | None = None,
    merge: str | None = None,
    tolerance: float = DEFAULT_TOLERANCE,
    backend: str | None = None,
    encoding: str = "full",
    synthesis: str | None = None,
    construction: str | None = None,
    oracle: OracleLike | None = None,
    oracle_marks: str | None = None,
    shots: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    scheduler: str | None = None,
    plot: StrPath | None = None,
    progress: Progress = automatic,
) -> Sweep:
    """Run every combination of the graphs and the axes that `output` lacks.

    Each axis is a value, a list, or text such as "1..4,8" or "0.1..0.5:9". Local workers are
    spawned, so a script must call this under `if __name__ == "__main__":`.

    Args:
        graphs: Families, files, NetworkX graphs, matrices, or lists of them. Or problems on lists.
        output: The CSV to write or resume.
    """
    options = Options.of("sweep", locals())
    options.part(CircuitOptions)
    for value, name, choices in (
        (backend, "backend", BACKENDS),
        (schedule, "schedule", SCHEDULES),
        (stationary, "stationary distribution", STATIONARY),
        (coin, "coin", COINS),
        (shift, "shift", SHIFTS),
        (hamiltonian, "Hamiltonian", HAMILTONIANS),
    ):
        if isinstance(value, str):
            one_of(value, name, choices)
    if workers is not None and scheduler is not None:
        raise InputError(
            Option("workers"), " counts local processes; drop it or ", Option("scheduler")
        )
    workers = whole_number(usable_cores() if workers is None else workers, Option("workers"), 1)
    path = require_writable(output)
    if plot is not None and require_figure_path(plot).resolve() == path.resolve():
        raise InputError(Option("plot"), " would overwrite the sweep's rows; name another file")
    listed = flatten_graphs(graphs) or [DEFAULT_GRAPH]
    axes = parse_axes(options)
    if are_lists(listed):
        points = list_points(listed, axes, options)
    else:
        points = _graph_points(listed, axes, options)
    result = _run_missing(path, current_header(options), points, workers, scheduler, progress)
    result = replace(result, _settings=[_settings(point, axes) for point in points])
    if result.failed == result.points:
        warn(f"EVERY point failed, the first on {result.first_failure}")
    elif plot is not None:
        result.plot(plot)
    return result


def _settings(point: GridPoint, axes: Iterable[str]) -> Settings:
    """Return what sets a point apart from others: its graph, its walk and each axis's value."""
    given = {name: point.options.get(name) for name in ("walk", "sequence", *axes)}
    return {"graph": point.name} | {name: str(v) for name, v in given.items() if v is not None}


def _graph_points(graphs: list[GraphLike], axes: Axes, options: Options) -> list[GridPoint]:
    """Check that the options suit the walks, and list the points of the grid."""
    options.check_effect({LIST: NOT_A_LIST})
    walks = _walks(options)
    for note in _notes_on_idle_options(options, walks):
        warn(note)
    for name in ("gamma", "time"):
        if len(axes[name]) > 1 and not any(name in one.options for one in walks):
            raise InputError(
                Option(name), " applies to none of these walks; add ", Option("walk", "continuous")
            )
    return grid_points(graphs, walks, axes, options)


def _walks(options: Options) -> list[Walk]:
    """List the walks to run: those given by name, and then one for each given sequence."""
    given = options.sequence
    texts = [] if given is None else given if isinstance(given, list | tuple) else [given]
    sequences = [GivenSequence(as_sequence(text)) for text in texts]
    if sequences and options.walk is None:
        return [*sequences]
    return [*find_walks(axis_entries(options.walk)), *sequences]


def _notes_on_idle_options(options: Options, walks: list[Walk]) -> list[Message]:
    """Refuse any option that would affect no point, or note it where a release accepted it."""
    lacking: dict[str, MessagePart] = {}
    if all(isinstance(walk, GivenSequence) for walk in walks):
        lacking[SCHEDULE] = NO_SCHEDULE
    if not any(walk.is_continuous for walk in walks):
        lacking[TIME] = NOT_CONTINUOUS
    if options.backend == EXACT or not any(walk.has_circuit for walk in walks):
        lacking[CIRCUIT] = "acts on a circuit, and no point of this sweep has one; drop it"
    if options.backend != SHOTS and options.shots is None:
        lacking[needs.SHOTS] = "is for drawing shots, and this sweep draws none; drop it"
    # Noise is an axis, whose points fail one by one. The seed 0 is the default here.
    checked = replace(options, noise=None, seed=options.seed or None)
    return [*require_taken_by(options, walks), *checked.check_effect(lacking)]


def _run_missing(
    path: Path,
    header: Sequence[str],
    points: list[GridPoint],
    workers: int,
    scheduler: str | None,
    progress: Progress,
) -> Sweep:
    """Run the points that the file lacks, append their rows, and report on the whole grid."""
    if not path.exists():
        _require_graphs(points)
    with open_sweep_file(path, header) as stored:
        points = with_stored_keys(points, stored.lines)
        missing = [point for point in points if point.key not in stored.lines]
        # A stored file that needs no new row keeps its version.
        if missing:
            _require_graphs(missing)
            stored.add_columns(header, {point.key: point.cells for point in points})
    # Adding columns replaces the file, so it is opened and locked again.
    with open_sweep_file(path, header) as stored:
        missing = [point for point in points if point.key not in stored.lines]
        resumed = len(points) - len(missing)
        if missing:
            results = (
                run_locally(missing, workers)
                if scheduler is None
                else run_on_cluster(missing, scheduler)
            )
            with closing(results):
                for done, row in enumerate(results, start=resumed + 1):
                    stored.add(row)
                    progress("sweeping", done, len(points))
        stored.put_in_order([point.key for point in points])
    rows = [stored.row(point.key) for point in points]
    failed = sum(row["status"] == "failed" for row in rows)
    disagreeing = sum(row["agrees"].lower() == "false" for row in rows)
    graphs = {id(point.graph): point.graph for point in points}.values()
    sources = [dict(graph.source) for graph in graphs if isinstance(graph, Graph) and graph.source]
    return Sweep(str(path), len(points), resumed, failed, disagreeing, rows, list(sources))


def _require_graphs(points: list[GridPoint]) -> None:
    """Raise the error of any graph that could not be loaded.

    Only points that have still to be run are checked, since a stored sweep may hold failed rows for
    such a graph and must still resume.
    """
    for point in points:
        if isinstance(point.graph, InputError):
            raise point.graph
