"""A grid of runs into one CSV that survives being killed."""

from qstride.analysis.sweeps.running import Sweep, sweep

__all__ = ["Sweep", "sweep"]
