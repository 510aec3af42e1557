"""The commands, and how errors and Ctrl-C end them."""

import functools
import os
import sys
import threading
import warnings
from collections.abc import Callable
from typing import Annotated

import typer

from qstride.cli import cost, export, reduce, reproduce, run, scan, sweep
from qstride.cli.display import print_notes
from qstride.errors import InputError

app = typer.Typer(
    help="Quantum-walk search: run circuits, export OpenQASM, compare gates with queries.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)


def _guarded(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def guarded(**arguments: object) -> None:
        try:
            command(**arguments)
        except InputError as error:
            print(f"error: {error}", file=sys.stderr)
            raise typer.Exit(2) from None
        except MemoryError:
            print("error: out of memory; choose a smaller graph", file=sys.stderr)
            raise typer.Exit(2) from None
        except KeyboardInterrupt:
            print("interrupted", file=sys.stderr, flush=True)
            if sum(not thread.daemon for thread in threading.enumerate()) > 1:
                # A normal exit would wait for Aer's thread to finish its job.
                os._exit(130)
            raise typer.Exit(130) from None

    return guarded


for _command in (
    run.run,
    export.export,
    cost.cost,
    reduce.reduce,
    scan.scan,
    reproduce.reproduce,
    sweep.sweep,
):
    app.command()(_guarded(_command))


def _show_version(asked: bool) -> None:
    if asked:
        from qstride import __version__

        print(f"qstride {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version."),
    ] = False,
) -> None:
    pass


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A terminal that cannot show γ or a vertex's name should not stop the run.
        getattr(stream, "reconfigure", lambda errors: None)(errors="backslashreplace")
    warnings.showwarning = lambda message, *_, **__: print_notes([str(message)])
    app(prog_name="qstride")
