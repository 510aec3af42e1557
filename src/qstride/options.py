"""Defaults, and the words that choose a search's circuit. They are checked without Qiskit."""

from dataclasses import dataclass

from qstride.errors import InputError, one_of, real_number

DEFAULT_GRAPH = "simplex:15"
ENCODINGS = ("full", "subspace")
SYNTHESES = ("narrow", "shallow")
DEFAULT_TOLERANCE = 1e-3

SUBSPACE_CAVEAT = (
    "the subspace encoding's basis already knows what is marked, so it models the dynamics "
    "but searches for nothing"
)

_LEAST_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Build:
    encoding: str = "full"
    synthesis: str = "shallow"
    oracle: object = None
    tolerance: float = DEFAULT_TOLERANCE

    def __post_init__(self) -> None:
        one_of(self.encoding, "encoding", ENCODINGS)
        one_of(self.synthesis, "synthesis", SYNTHESES)
        if not _LEAST_TOLERANCE <= real_number(self.tolerance, "--tolerance") < 1:
            raise InputError(f"--tolerance must be at least {_LEAST_TOLERANCE:g} and below 1")
        if self.oracle is not None and self.encoding == "subspace":
            raise InputError("your own oracle acts on vertex qubits; use --encoding full")


def depolarizing_rate(noise: str) -> float:
    """P from `depolarizing:P`.

    >>> depolarizing_rate("depolarizing:1e-3")
    0.001
    """
    kind, _, text = noise.partition(":")
    try:
        rate = float(text)
    except ValueError:
        rate = -1
    if kind.strip() != "depolarizing" or not 0 <= rate <= 1:
        raise InputError(f"write the noise as depolarizing:P with P from 0 to 1, not {noise!r}")
    return rate
