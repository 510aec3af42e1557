"""Quantum-walk search on any graph: gate-level circuits, checked against exact models.

Names load on first use, so that the exact models never import Qiskit.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qstride.analysis.comparison import run
    from qstride.analysis.costs import cost
    from qstride.analysis.plots import plot_run
    from qstride.analysis.reduction import reduce
    from qstride.analysis.reproduction import reproduce
    from qstride.analysis.result import Result
    from qstride.analysis.scanning import scan
    from qstride.analysis.sweeps import sweep
    from qstride.circuits.api import circuit, gates
    from qstride.circuits.export import export
    from qstride.errors import InputError, LimitError
    from qstride.exact import Search, plan

__version__ = "0.1.0"

__all__ = [
    "InputError",
    "LimitError",
    "Result",
    "Search",
    "circuit",
    "cost",
    "export",
    "gates",
    "plan",
    "plot_run",
    "reduce",
    "reproduce",
    "run",
    "scan",
    "sweep",
]

_HOMES = {
    "InputError": "errors",
    "LimitError": "errors",
    "Result": "analysis.result",
    "Search": "exact",
    "circuit": "circuits.api",
    "cost": "analysis.costs",
    "export": "circuits.export",
    "gates": "circuits.api",
    "plan": "exact",
    "plot_run": "analysis.plots",
    "reduce": "analysis.reduction",
    "reproduce": "analysis.reproduction",
    "run": "analysis.comparison",
    "scan": "analysis.scanning",
    "sweep": "analysis.sweeps",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'qstride' has no attribute {name!r}")
    return getattr(import_module(f"qstride.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
