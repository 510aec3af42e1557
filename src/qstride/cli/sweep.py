"""`qstride sweep`."""

from pathlib import Path
from typing import Annotated

from typer import Exit, Option

from qstride.cli import display
from qstride.cli import options as shared
from qstride.options import DEFAULT_TOLERANCE
from qstride.output import FORMAT_VERSION

Axis = list[str] | None


def sweep(
    output: Annotated[
        Path, Option("-o", "--output", metavar="FILE", help="The CSV to write or resume.")
    ],
    graphs: shared.Graphs = None,
    walk: Annotated[
        Axis, Option(metavar="NAMES", help="Walks with commas, or all. Default: multistep.")
    ] = None,
    steps: Annotated[Axis, Option(metavar="LIST", help="Steps per query, such as 1..4,8.")] = None,
    queries: Annotated[Axis, Option(metavar="LIST", help="Queries, such as 0..10.")] = None,
    noise: Annotated[
        Axis, Option(metavar="LIST", help="Such as none,depolarizing:0.001,0.01.")
    ] = None,
    marked: shared.Marked = None,
    schedule: shared.Schedule = None,
    gamma: shared.Gamma = None,
    time: shared.Time = None,
    tolerance: shared.Tolerance = DEFAULT_TOLERANCE,
    encoding: shared.Encoding = "full",
    synthesis: shared.Synthesis = "narrow",
    backend: shared.Backend = None,
    shots: shared.Shots = None,
    seed: Annotated[
        int, Option(metavar="N", help="Each point's seed is derived from this one.")
    ] = 0,
    workers: Annotated[
        int | None, Option(metavar="N", help="Local processes. Default: one a core.")
    ] = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster instead.")
    ] = None,
    as_json: shared.Json = False,
) -> None:
    """Run a grid of searches into one CSV; run it again to resume."""
    from qstride.analysis import sweeps

    with display.progress_bar() as progress:
        result = sweeps.sweep(
            *graphs or [],
            output=output,
            walk=walk,
            steps=steps,
            queries=queries,
            noise=noise,
            marked=marked,
            schedule=schedule,
            gamma=shared.parse_gamma(gamma),
            time=time,
            tolerance=tolerance,
            backend=backend,
            encoding=encoding,
            synthesis=synthesis,
            shots=shots,
            seed=seed,
            workers=workers,
            scheduler=scheduler,
            progress=progress,
        )
    summary = {key: value for key, value in vars(result).items() if key != "rows"}
    if as_json:
        display.print_json({"format_version": FORMAT_VERSION, **summary})
    else:
        display.print_facts(summary.items())
    if result.failed:
        first = next(row for row in result.rows if row["status"] == "failed")
        display.print_notes([f"the first failed point is on {first['graph']}: {first['error']}"])
    if result.disagreeing:
        raise Exit(1)
