"""The options that several commands share."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from qstride.errors import InputError

if TYPE_CHECKING:
    from qstride.exact.planning import SearchWords

GRAPH_HELP = "simplex:M, complete:N, hypercube:D, cycle:N, torus:AxB, or a graph file."

Graph = Annotated[str, Argument(metavar="GRAPH", help=GRAPH_HELP)]
Graphs = Annotated[list[str] | None, Argument(metavar="GRAPH...", help=GRAPH_HELP)]
Marked = Annotated[
    str | None,
    Option(
        metavar="SET",
        help="clique:I, or vertex labels with commas. Default: clique:0, or the first vertex.",
    ),
]
Walk = Annotated[
    str | None,
    Option(metavar="NAME", help="multistep (default), flip, skw, continuous or classical."),
]
Schedule = Annotated[
    str | None, Option(metavar="NAME", help="paper (default where the paper has one) or best.")
]
Steps = Annotated[
    int | None, Option(metavar="K", help="Walk steps per query; overrides the schedule.")
]
Queries = Annotated[int | None, Option(metavar="T", help="Oracle queries; overrides the schedule.")]
Gamma = Annotated[
    str | None, Option(metavar="G", help="Continuous walk: the jumping rate, or critical.")
]
Time = Annotated[float | None, Option(metavar="T", help="Continuous walk: the oracle time.")]
Tolerance = Annotated[
    float, Option(metavar="P", help="Continuous walk: the product formula's error in probability.")
]
Encoding = Annotated[
    str, Option(metavar="NAME", help="full (the whole graph) or subspace (its invariant subspace).")
]
Synthesis = Annotated[
    str, Option(metavar="NAME", help="narrow (fewest qubits) or shallow (fewest two-qubit gates).")
]
Oracle = Annotated[
    Path | None,
    Option(metavar="FILE", help="Your own phase oracle on the vertex qubits: OpenQASM or QPY."),
]
Backend = Annotated[
    str | None, Option(metavar="NAME", help="statevector (default), shots, or exact (no circuit).")
]
Device = Annotated[
    str | None, Option(metavar="NAME", help="Route for an IBM fake device, such as fake_manila.")
]
Plot = Annotated[Path | None, Option(metavar="FILE", help="Save a plot: .png, .svg or .pdf.")]
Json = Annotated[bool, Option("--json", help="Print one JSON object instead of a table.")]
Shots = Annotated[
    int | None, Option(metavar="N", help="Shots to sample; implies --backend shots. Default: 1024.")
]


def search_words(
    marked: str | None,
    walk: str | None,
    schedule: str | None,
    steps: int | None,
    queries: int | None,
    gamma: str | None,
    time: float | None,
) -> SearchWords:
    return {
        "marked": marked,
        "walk": walk,
        "schedule": schedule,
        "steps": steps,
        "queries": queries,
        "gamma": parse_gamma(gamma),
        "time": time,
    }


def parse_gamma(text: str | None) -> float | str | None:
    if text is None or text == "critical":
        return text
    try:
        return float(text)
    except ValueError:
        raise InputError(f"--gamma must be a number or the word critical, not {text!r}") from None
