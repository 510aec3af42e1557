"""Parsing the header of an exported file, for the key that says what its outcomes mean."""

import io
import json
import re
from dataclasses import fields
from pathlib import Path
from typing import Any, NamedTuple

from qiskit import QuantumCircuit, qpy

from qstride.analysis.decoding.first_format import key_from_sentences
from qstride.circuits.export.header import FORMAT_VERSION
from qstride.circuits.export.key import OPENING, SOLUTION, Key
from qstride.circuits.export.numbering import RULES, place_finder
from qstride.circuits.layouts.unary import ARC
from qstride.errors import InputError
from qstride.messages import Option
from qstride.plans.lists.predicates import STORED_PREDICATES
from qstride.plans.lists.problems import ListInput
from qstride.text import decode, read_bytes

_MAX_BYTES = 1_000_000_000
"""This is above any file that `export` writes."""

_FIRST_LINE = re.compile(r"^qstride circuit, format (\d{1,9})\s*$", re.M)


class Header(NamedTuple):
    """What a circuit says of itself, apart from its gates.

    Attributes:
        text: The comments of an OpenQASM file, or the description in a circuit's metadata.
        sizes: The size of each classical register.
        is_bare: Whether it is OpenQASM 3 with no include line, which Qiskit cannot load.
    """

    text: str
    sizes: dict[str, int]
    is_bare: bool = False


def header_of_file(path: Path) -> Header:
    """Return the header of an OpenQASM or QPY file."""
    data = read_bytes(path, _MAX_BYTES)
    if not data.startswith(b"QISKIT"):
        return _header_of_qasm(decode(data))
    try:
        circuit = qpy.load(io.BytesIO(data))[0]
    except Exception:  # A damaged file fails in many ways.
        raise InputError(f"{path} is not valid QPY; export it again") from None
    return header_of_circuit(circuit)


def header_of_circuit(circuit: QuantumCircuit) -> Header:
    text = str((circuit.metadata or {}).get("description", ""))
    return Header(text, {register.name: register.size for register in circuit.cregs})


def _header_of_qasm(text: str) -> Header:
    comments = "\n".join(re.findall(r"^[ \t]*// ?(.*)", text, re.M))
    sizes = dict(re.findall(r"^\s*creg (\w+)\[(\d{1,6})\];", text, re.M))
    sizes |= {name: size for size, name in re.findall(r"^\s*bit\[(\d{1,6})\] (\w+);", text, re.M)}
    is_bare = re.search(r'^[^/\n]*\binclude\s*"', text, re.M) is None
    return Header(comments, {name: int(size) for name, size in sizes.items()}, is_bare)


def parse_key(header: Header, path: Path | str) -> Key:
    """Return the key in a header of any format. `path` names the circuit in errors."""
    first = _FIRST_LINE.search(header.text)
    if first is None:
        raise InputError(
            f"{path} has no header of qstride's; give the file as `export` wrote it, and then the "
            "counts"
        )
    version = int(first[1])
    if version > FORMAT_VERSION:
        raise InputError(f"{path} has the newer format {version}; upgrade qstride")
    if version == 1 and header.sizes:
        return key_from_sentences(header.text[first.end() :], header.sizes, path)
    _, found, text = header.text.partition(f"\n{OPENING}")
    if found:
        return _key_from_json(text, path)
    raise InputError(
        f"{path} does not measure where the walker is; export a search or a step with ",
        Option("measure", True),
    )


def _key_from_json(text: str, path: Path | str) -> Key:
    """Parse the JSON at the start of `text`, and refuse a key that is damaged or unusable."""
    damaged = InputError(f"the key in the header of {path} is damaged; export the file again")
    try:
        # Other comments may follow it.
        values, _ = json.JSONDecoder().raw_decode(text.lstrip())
        known = {item.name for item in fields(Key)}
        values.setdefault("numbering", None)
        key = Key(**{name: values[name] for name in known & values.keys()})
        is_sound = _is_sound(key)
    except (ValueError, TypeError, AttributeError, LookupError, RecursionError):
        raise damaged from None
    rules = STORED_PREDICATES if key.place == SOLUTION else RULES
    if key.numbering is None or key.numbering[0] not in rules:
        raise InputError(
            f"the header of {path} does not say how its bits name a place; from Python, pass the "
            "plan or the problem in its place"
        )
    if not is_sound:
        raise damaged
    return key


def _is_sound(key: Key) -> bool:
    """Return whether every field has the right type, and the sizes agree with each other."""
    qubits = [qubit for register in key.registers.values() for qubit in register]
    numbers = [*qubits, key.qubits, key.clique_size, key.detections or 0]
    numbers += [*(key.marked or ()), *key.marked_cliques]
    texts = [key.graph, key.encoding, key.place, key.unit, *(key.labels or ())]
    if not (_all_are(int, numbers) and _all_are(str, texts)):
        return False
    if key.clique_size < 1 or not 0 <= min(qubits) <= max(qubits) < (key.qubits or 0):
        return False
    if key.place == SOLUTION and key.numbering and key.numbering[0] in STORED_PREDICATES:
        given, slots = list_of_key(key)
        return _all_are(int, key.numbering[1]) and slots * given.entry_bits == key.place_bits
    if key.numbering is None or key.numbering[0] not in RULES:
        return True
    # This raises if the rule has other sizes than it takes.
    place_finder(key.numbering)(0)
    rule, sizes = key.numbering
    places = [len(sizes)] if rule == ARC else sizes
    return _all_are(int, sizes) and (key.labels is None or [len(key.labels)] == places)


def list_of_key(key: Key) -> tuple[ListInput, int]:
    """Return what a key says of a search in a list, and the number of entries that it measures."""
    assert key.numbering is not None
    name, (size, slots, value_bits, *own) = key.numbering
    return ListInput(key.graph, size, value_bits, STORED_PREDICATES[name](*own)), slots


def _all_are(kind: type, values: list[Any]) -> bool:
    return all(type(value) is kind for value in values)
