"""A search as one frozen value, and what each kind of walk must say about it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field

from qstride.errors import InputError
from qstride.graphs import Graph, Marked
from qstride.progress import Progress, silent


@dataclass(frozen=True)
class Schedule:
    """How long to search: k and t, or γ and time for the continuous walk."""

    name: str
    """`paper`, `best`, or `given` where the user set every value."""
    steps: int | None = None
    queries: int | None = None
    gamma: float | None = None
    time: float | None = None
    gain: float | None = None
    """For `best`: the queries per success of k = 1 over those of this schedule."""
    notes: tuple[str, ...] = ()

    @property
    def counts(self) -> tuple[int, int]:
        """k and t of a discrete walk."""
        if self.steps is None or self.queries is None:
            raise InputError("a continuous walk has a time, not steps and queries")
        return self.steps, self.queries

    @property
    def rates(self) -> tuple[float, float]:
        """γ and time of a continuous walk."""
        if self.gamma is None or self.time is None:
            raise InputError("a discrete walk has steps and queries, not a time")
        return self.gamma, self.time


@dataclass(frozen=True)
class Search:
    """A graph, a marked set, a walk and a schedule. `qstride.plan` makes and checks one."""

    graph: Graph
    marked: Marked
    walk: str
    schedule: Schedule


@dataclass(frozen=True)
class Request:
    """What the user asked of the schedule; None leaves a value to the schedule `name`."""

    graph: Graph
    marked: Marked
    name: str
    steps: int | None
    queries: int | None
    gamma: float | str | None
    time: float | None
    progress: Progress = silent


@dataclass(frozen=True)
class Reference:
    """An exact model's answer."""

    success: float
    curve: list[float] | None
    facts: dict[str, float | None] = field(default_factory=dict)


class Walk(ABC):
    """One kind of search. A new kind is a subclass, listed in `qstride.exact.walks`."""

    options: frozenset[str] = frozenset({"steps", "queries"})
    """The parts of a `Request` that this walk takes."""

    @property
    def free_options(self) -> frozenset[str]:
        """Those of them that may have more than one value."""
        return self.options

    @abstractmethod
    def schedule(self, request: Request) -> Schedule: ...

    @abstractmethod
    def reference(self, search: Search, *, whole: bool, progress: Progress) -> Reference:
        """The exact result, in the invariant subspace or on the `whole` graph."""

    def success(self, search: Search) -> float:
        """The end of the reference curve; a walk overrides this where the end alone is quicker."""
        return self.reference(search, whole=False, progress=silent).success

    def warnings(self, search: Search) -> list[str]:
        """What a user who runs this search should know about its schedule."""
        return []
