"""The candidate circuits of one continuous walk: one for each construction, with its CX count."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

from qstride.circuits.gates.counts import count_gates
from qstride.circuits.hamiltonian.construction import Construction
from qstride.circuits.hamiltonian.slicing import TimeSlicing, angle_counts
from qstride.circuits.layouts.table import GraphTableLayout
from qstride.circuits.options import PRODUCT
from qstride.circuits.program import Body
from qstride.exact.continuous.product_formula import Slices
from qstride.messages import MessagePart

_MOST_QUBITS_TO_BUILD = 5
"""A slice on a wider table of edges takes long to build, so its CX gates are estimated first."""


class Candidate(ABC):
    """The circuit that one construction would give for `slicing`, priced before it is built."""

    name: str

    obstacle: MessagePart | None = None
    """The reason why the construction does not apply, if there is one."""

    drawback: MessagePart | None = None
    """The reason why the construction is used only on request, if there is one."""

    can_repeat = True
    """Whether one of its propagators may follow another."""

    def __init__(self, slicing: TimeSlicing) -> None:
        self.slicing = slicing

    @property
    @abstractmethod
    def least_cx(self) -> int:
        """A quick estimate that is unlikely to be more than `cx`. It tunes no slices."""

    @abstractmethod
    def cx(self, to_beat: float) -> int:
        """Count the CX gates of all the slices. Past `to_beat` it may raise `LimitError`."""

    @abstractmethod
    def build(self, slicing: TimeSlicing) -> Body:
        """Build its own slicing, or any other, by this construction."""

    def _total(self, cx_of_angle: Callable[[float], int], slices: list[Slices]) -> int:
        between = self.slicing.cx_between
        counts = angle_counts(slices)
        return sum(count * (cx_of_angle(angle) + between) for angle, count in counts.items())


class ConstructionCandidate(Candidate):
    """A circuit whose propagators come from a `Construction`."""

    def __init__(self, slicing: TimeSlicing, kind: type[Construction]) -> None:
        super().__init__(slicing)
        self.name = kind.name
        self.can_repeat = kind.can_repeat
        self._latest = kind(slicing.task(slicing.least_slices))
        self.obstacle = self._latest.obstacle()
        self.drawback = None if self.obstacle else self._latest.drawback()

    @cached_property
    def least_cx(self) -> int:
        return self._total(self._latest.least_cx, self.slicing.least_slices)

    def cx(self, to_beat: float) -> int:
        return self._total(self._construction(self.slicing).cx, self.slicing.slices)

    def build(self, slicing: TimeSlicing) -> Body:
        construction = self._construction(slicing)
        return replace(
            slicing.body(construction.propagator),
            slicing=slicing.slices,
            construction_error=construction.error,
            caveat=construction.caveat,
        )

    def _construction(self, slicing: TimeSlicing) -> Construction:
        """Reuse the latest one if its angles are the same, since it keeps what it has built."""
        task = slicing.task(slicing.slices)
        if task.angles != self._latest.task.angles:
            self._latest = type(self._latest)(task)
        return self._latest


class ProductCandidate(Candidate):
    """A circuit whose propagators are slices of the product formula, over the layout's terms."""

    name = PRODUCT

    @cached_property
    def least_cx(self) -> int:
        return self._total(lambda _: self._least_slice_cx, self.slicing.least_slices)

    def cx(self, to_beat: float) -> int:
        # Tuning thousands of slices on a large graph takes minutes, so stop where they cannot win.
        a_slice = max(1, self._least_slice_cx + self.slicing.cx_between)
        self.slicing = replace(self.slicing, give_up=to_beat / a_slice)
        return self._total(lambda _: self._slice_cx, self.slicing.slices)

    def build(self, slicing: TimeSlicing) -> Body:
        return slicing.body(slicing.context.builder.walk_slice)

    @cached_property
    def _slice_cx(self) -> int:
        return count_gates([self.slicing.context.export_builder.walk_slice(1.0)]).cx

    @cached_property
    def _least_slice_cx(self) -> int:
        layout = self.slicing.context.builder.layout
        if not isinstance(layout, GraphTableLayout) or layout.width <= _MOST_QUBITS_TO_BUILD:
            return self._slice_cx
        # A slice passes all matchings but one twice, and a loop is in none of them.
        matchings = max(1, 2 * int(layout.graph.arcs.degrees.max()) - 3)
        # This is far too low, since the vertices must be permuted so that a matching pairs them
        # up. On random regular graphs of 34 to 256 vertices, a slice took 8 to 41 times as many CX.
        return int(matchings * layout.width * 2**layout.width // 4)
