"""How much memory this machine has left, so that oversized work is refused before it starts."""

from decimal import Decimal
from pathlib import Path

import psutil

from qstride.errors import LimitError

_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def available_memory() -> int:
    """Free bytes, or the container's limit where that is lower."""
    limits = [int(psutil.virtual_memory().available)]
    for path in _CONTAINER_LIMITS:
        try:
            limits.append(int(Path(path).read_text()))
        except (OSError, ValueError):
            continue
    return min(limits)


def format_bytes(size: int) -> str:
    """A size for people.

    >>> format_bytes(3 << 29)
    '1.5 GiB'
    """
    for power, unit in enumerate(("bytes", "KiB", "MiB", "GiB", "TiB", "PiB")):
        if size < 1000 * 1024**power:
            return f"{size / 1024**power:.3g} {unit}"
    return f"{Decimal(size):.1e} bytes"


def require_memory(size: int, work: str, way_out: str) -> None:
    """Raise unless `size` bytes are free."""
    free = available_memory()
    if size > free:
        raise LimitError(
            f"{work} needs {format_bytes(size)} of memory and {format_bytes(free)} is free; "
            f"{way_out}"
        )
