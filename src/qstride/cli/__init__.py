"""The `qstride` command."""

from qstride.cli.app import main

__all__ = ["main"]
