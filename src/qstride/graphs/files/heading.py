"""Telling an edge list's title and header from its edges."""

import math
import re
from typing import NamedTuple

from qstride.errors import InputError
from qstride.graphs.files.rows import Row

_NOUN = r"(node|vertex|id|name|label)*"
_TAIL = re.compile(
    rf"{_NOUN}(source|src|from|start|origin|tail|first|u|i){_NOUN}|(node|vertex|id|v|n)[1a]"
)
_HEAD = re.compile(
    rf"{_NOUN}(target|tgt|dst|dest|destination|to|end|head|second|v|j){_NOUN}|(node|vertex|id|v|n)[2b]"
)
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?")
_TOP = 12


class Heading(NamedTuple):
    rows: int
    """How many rows come before the edges."""
    tail: int = 0
    head: int = 1
    names: tuple[str, ...] = ()
    """The columns' names in lower case, where a header gives them."""


def is_number(field: str) -> bool:
    return field.isdecimal() or bool(_NUMBER.fullmatch(field))


def to_number(field: str) -> float:
    return float(field.replace(",", ".")) if is_number(field) else math.nan


def find_heading(rows: list[Row], name: str) -> Heading:
    for count, row in enumerate(rows[:_TOP], start=1):
        names = tuple(re.sub(r"[\W_]", "", field.lower()) for field in row.fields)
        tail, head = (
            next((place for place, word in enumerate(names) if pattern.fullmatch(word)), None)
            for pattern in (_TAIL, _HEAD)
        )
        if tail is None or head is None or (len(names) > 2 and _is_sentence(row, rows[-1])):
            continue
        # Vertices may be called u and v too, but then they have other edges.
        ends = {row.fields[tail], row.fields[head]}
        if all(ends.isdisjoint(other.fields) or other.fields == row.fields for other in rows):
            return Heading(count, tail, head, names)
    start = 0
    while start < min(_TOP, len(rows) - 1) and _is_title(rows[start], rows[start + 1 :], name):
        start += 1
    if start and len(last := rows[start - 1].fields) == len(rows[start].fields):
        # A header in unknown words; an empty first cell stands over row numbers.
        offset = int(not last[0])
        return Heading(start, offset, offset + 1, tuple(field.lower() for field in last))
    return Heading(start)


def _is_sentence(row: Row, last: Row) -> bool:
    return len(row.fields) > len(last.fields) + 1


def _is_title(row: Row, rest: list[Row], name: str) -> bool:
    """Whether this top row is no edge. Raises where it could be either."""
    fields, ends = row.fields, row.fields[:2]
    later = rest[min(_TOP, len(rest) // 2) :]
    shared = sum(any(end in other.fields[:2] for other in rest) for end in ends)
    words = not all(map(is_number, ends))
    if len(fields) == 1 or (not all(map(is_number, fields[2:])) and not shared):
        return True
    if words and not shared and all(is_number(f) for other in later for f in other.fields[:2]):
        return True
    if shared < 2 and ends == [
        str(len({f for other in rest for f in other.fields[:2]})),
        str(len(rest)),
    ]:
        guess = "the numbers of vertices and edges"
    elif words and not shared:
        guess = "a title or header"
    else:
        return False
    raise InputError(
        f"line {row.line} of {name} ({', '.join(fields)}) could be an edge or {guess}; start it "
        "with # to skip it, or put the header source,target above it to keep it"
    )
