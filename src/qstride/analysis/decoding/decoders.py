"""Decoders, which say what each outcome of a circuit means."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import accumulate
from pathlib import Path

from qiskit import QuantumCircuit

from qstride.algorithms.planning import make_request
from qstride.analysis.decoding.bit_orders import BRAKET, QISKIT, ClassicalBits
from qstride.analysis.decoding.circuit_bits import bits_of_circuit
from qstride.analysis.decoding.headers import (
    header_of_circuit,
    header_of_file,
    list_of_key,
    parse_key,
)
from qstride.arrays import Bools
from qstride.circuits.compiler import Compiler
from qstride.circuits.encodings import find_encoding
from qstride.circuits.export.key import SOLUTION, Key, key_of, list_key
from qstride.circuits.export.numbering import place_finder
from qstride.circuits.gates.detection import ABSORBED, arrival_of
from qstride.circuits.layouts.base import ELSEWHERE, LEAKED
from qstride.circuits.lists.layout import SlotLayout
from qstride.circuits.lists.requests import ask_list
from qstride.circuits.options import CircuitOptions
from qstride.errors import InputError
from qstride.graphs import Graph, as_graph
from qstride.graphs.base import NOTHING
from qstride.graphs.loading import family_of
from qstride.options import Options
from qstride.plans.lists.problems import ListInput, ListProblem
from qstride.plans.outcomes import Outcomes
from qstride.plans.plan import Plan
from qstride.runs.lists.solutions import count_solutions
from qstride.runs.statistics import Sample, count_up


@dataclass(frozen=True)
class Decoder:
    """Everything that turns the outcomes of one circuit into places of the graph.

    Its methods take the shots by *value*. An outcome's value is an integer that holds the bits of
    the place, in the order of `key.registers`, and above them any bits of `absorbed`.

    Attributes:
        key: What the circuit measures.
        bits: Where the bits of a value stand among the circuit's classical bits.
        place_of: The place that the bits of a place name, or `LEAKED` or `ELSEWHERE`.
        outcomes: The places' labels, and which of them are marked.
        knows_marks: Whether `outcomes` can tell a success from a failure.
        notes: What every report on this circuit must say.
        toolkit: The toolkit that most likely ran the circuit, if the circuit shows that.
        may_measure_all: Whether the counts may instead be of every qubit, in the key's order.
        marks_nothing: Whether the circuit is a search whose oracle marks no vertex.
    """

    key: Key
    bits: ClassicalBits
    place_of: Callable[[int], int]
    outcomes: Outcomes
    knows_marks: bool
    notes: tuple[str, ...] = ()
    toolkit: str | None = None
    may_measure_all: bool = False
    marks_nothing: bool = False

    def sample(self, shots: Mapping[int, int]) -> Sample:
        """Count the shots by place, with those that succeeded and those that leaked."""
        places: Counter[int] = Counter()
        for value, count in shots.items():
            absorbed, place_bits = divmod(value, 2**self.key.place_bits)
            # Once the walker is absorbed, the bits of its place mean nothing.
            places[ELSEWHERE if absorbed else self.place_of(place_bits)] += count
        hits = {place: count for place, count in sorted(places.items()) if place >= 0 and count}
        return count_up(self.outcomes, hits, places.total(), places[LEAKED])

    def absorbed(self, shots: Mapping[int, int]) -> list[float] | None:
        """Return the share of shots absorbed after 0, 1, … steps, if the walk absorbs any."""
        if not self.key.detections:
            return None
        arrivals: Counter[int | None] = Counter()
        for value, count in shots.items():
            arrivals[arrival_of(value >> self.key.place_bits)] += count
        so_far = accumulate(arrivals[step] for step in range(self.key.sizes[ABSORBED] + 1))
        return [count / arrivals.total() for count in so_far]


@dataclass(frozen=True, kw_only=True)
class _ListDecoder(Decoder):
    """The decoder of a search in a list. One shot holds several entries, and so names no place."""

    given: ListInput
    slots: int

    def sample(self, shots: Mapping[int, int]) -> Sample:
        return count_solutions(self.given, self.slots, shots)


def _decoder_of_list(key: Key, bits: ClassicalBits, given: ListInput, slots: int) -> Decoder:
    unchecked = "a solution is judged by its measured values, so check it against your list"
    notes = (unchecked,) if given.values is None else ()
    outcomes = _KeyOutcomes(key)
    return _ListDecoder(
        key, bits, lambda _: ELSEWHERE, outcomes, True, notes, given=given, slots=slots
    )


def decoder_of_problem(problem: ListProblem, counts: object) -> Decoder:
    """Return the decoder for a search in this list, measured as qstride measures it.

    Unless the problem fixes its subset size, the length of a bit string among the counts tells it.
    """
    plan = ask_list(problem, Options())
    given = plan.given
    first = next(iter(counts), None) if isinstance(counts, Mapping) else None
    if problem._schedule["subset_size"] is None and re.fullmatch("[01 ]+", str(first)):
        slots = max(1, len(str(first).replace(" ", "")) // given.entry_bits)
        plan = replace(plan, schedule=replace(plan.schedule, subset_size=slots - 1))
    slots = plan.schedule.subset_size + 1
    key = list_key(plan, SlotLayout(given, slots))
    return _decoder_of_list(key, ClassicalBits.in_order(key.sizes), given, slots)


def decoder_of_plan(plan: Plan, encoding: str) -> Decoder:
    """Return the decoder for the circuit of a plan, measured as qstride measures it."""
    compiler = Compiler(make_request(plan, Options()), CircuitOptions(encoding=encoding))
    layout = compiler.builder.layout
    outcomes = compiler.encoding.outcomes(plan.problem)
    key = key_of(outcomes, layout, encoding, knows_marks=False)
    if plan.dynamics.sink is not None:
        key = replace(key, detections=compiler.program().detections)
    notes = _caveats(key)
    if compiler.builder.readout() and not layout.always_reads_out:
        notes += (
            "this answer holds only if the circuit had the readout gates, which qstride.measure "
            "and measure=True add; pass the circuit in place of the plan to have that checked",
        )
    bits = ClassicalBits.in_order(key.sizes)
    return Decoder(
        key,
        bits,
        layout.decode,
        outcomes,
        plan.is_search,
        notes,
        marks_nothing=plan.marked == NOTHING,
    )


def decoder_of_file(path: Path) -> Decoder:
    """Return the decoder for an exported file, from its header alone."""
    header = header_of_file(path)
    key = parse_key(header, path)
    return replace(
        _decoder_of_key(key, ClassicalBits.in_order(key.sizes)),
        # PennyLane, the only other toolkit that loads such a file, writes its bits as Braket does.
        toolkit=BRAKET if header.is_bare else None,
        may_measure_all=not key.detections,
    )


def decoder_of_circuit(circuit: QuantumCircuit) -> Decoder:
    """Return the decoder for a circuit as it was run, from its metadata and its measurements."""
    header = header_of_circuit(circuit)
    if not header.text:
        raise InputError(
            "this circuit has no metadata of qstride's; if it was loaded from an exported file, "
            "pass that file, and otherwise append your own gates to what qstride.circuit returns"
        )
    key = parse_key(header, "the circuit")
    return replace(_decoder_of_key(key, bits_of_circuit(circuit, key)), toolkit=QISKIT)


def _decoder_of_key(key: Key, bits: ClassicalBits) -> Decoder:
    """Make the decoder of an exported file from the key in its header, without the graph."""
    assert key.numbering is not None
    if key.place == SOLUTION:
        return _decoder_of_list(key, bits, *list_of_key(key))
    notes = _caveats(key)
    if key.lacks_labels:
        notes += (
            "the labels were too long for the header, so each vertex has its number, counted "
            "from 0; from Python, pass the plan to get the labels",
        )
    place_of = place_finder(key.numbering)
    marks_nothing = key.marked == [] and not key.marked_cliques
    return Decoder(
        key,
        bits,
        place_of,
        _KeyOutcomes(key),
        key.marked is not None,
        notes,
        marks_nothing=marks_nothing,
    )


def _caveats(key: Key) -> tuple[str, ...]:
    """Return the encoding's warning where it measures a class, which names no vertex."""
    caveat = find_encoding(key.encoding).caveat if key.place == "class" else None
    return (caveat,) if caveat else ()


class _KeyOutcomes(Outcomes):
    """The places' labels and marks as a key lists them, where the graph is not at hand."""

    def __init__(self, key: Key) -> None:
        """Take the marks from the key, and load the graph only if its name is that of a family."""
        self._key = key
        self._marked = set(key.marked or ())
        self._cliques = set(key.marked_cliques)
        self.place = key.place
        self._family: Graph | None = None
        if (
            key.unit == "vertex"
            and not key.has_labels
            and ":" in key.graph
            and family_of(key.graph)
        ):
            with suppress(InputError):  # A file may have a name such as grid:old.csv.
                self._family = as_graph(key.graph)

    @property
    def unit(self) -> str:
        return self._key.unit

    @property
    def places_per_unit(self) -> int:
        return self._key.clique_size if self.unit == "clique" else 1

    def is_marked(self, place: int) -> bool:
        return place in self._marked or place // self._key.clique_size in self._cliques

    def marked_mask(self) -> Bools:
        raise TypeError("a file's places may be too many to list")

    def label(self, place: int) -> str:
        return self._key.labels[place] if self._key.labels else str(place)

    def user_label(self, unit: int) -> str:
        return super().user_label(unit) if self._family is None else self._family.user_label(unit)

    def unit_node(self, unit: int) -> Hashable:
        label = self.unit_label(unit)
        return int(label) if re.fullmatch(r"0|-?[1-9][0-9]{0,400}", label) else label
