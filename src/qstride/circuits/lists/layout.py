"""The registers of a search in a list: a row of slots, each with a position and its value."""

from collections.abc import Sequence
from typing import ClassVar, NamedTuple

from qstride.circuits.layouts.base import Layout
from qstride.plans.lists.outcomes import occupied_states
from qstride.plans.lists.predicates import EqualAcross
from qstride.plans.lists.problems import ListInput


class Slot(NamedTuple):
    """The qubits of one entry, each register with its least significant bit first."""

    position: list[int]
    value: list[int]
    side: list[int]
    """In claw finding, one qubit that is 1 for the second list. Otherwise there is none."""

    @property
    def data(self) -> list[int]:
        """What a predicate looks at."""
        return [*self.value, *self.side]


class SlotLayout(Layout):
    """`count` slots, then the register `order`, and a counter of `counter_bits` qubits.

    The walk keeps the entries of S in its first r slots, sorted by position, so that a set has one
    basis state however it was reached. Without that, its paths would not interfere.
    """

    meanings: ClassVar[dict[str, str]] = Layout.meanings | {
        "position": "the entries' positions in the list, one after another, all of one width",
        "index": "a position in the list",
        "value": "the value at each position, in the same order",
        "side": "for each entry, 1 if it is in the second list",
        "order": "qubit m is 1 if the newest entry's position is below that of entry m",
        "solutions": "how many solutions the entries hold",
    }

    def __init__(self, given: ListInput, count: int, counter_bits: int = 0) -> None:
        """Make one register for all positions and one for all values, and cut them into slots."""
        super().__init__()
        sides = int(isinstance(given.predicate, EqualAcross))
        widths = {"position": given.position_bits, "value": given.value_bits, "side": sides}
        columns = [
            split(self.register(name, count * width), count) for name, width in widths.items()
        ]
        self.slots = list(map(Slot, *columns))
        self.order = self.register("order", count - 1)
        self.counter = self.register("solutions", counter_bits)
        self.vertex = self.coin = []
        self.occupied_states = occupied_states(given.size, count)
        self.measured = {name: self.registers[name] for name in ("position", "value")}


def split(qubits: Sequence[int], count: int) -> list[list[int]]:
    """Cut a register into `count` equal parts."""
    width = len(qubits) // count
    return [list(qubits[part * width : (part + 1) * width]) for part in range(count)]
