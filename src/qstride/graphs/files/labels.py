"""An edge list's vertex labels, and their order."""

import math
import unicodedata
import warnings

from qstride.errors import InputError
from qstride.graphs.files.heading import to_number
from qstride.graphs.files.rows import MISSING, Row, require_readable
from qstride.text import UNREADABLE

_MOSTLY = 0.9


def order_labels(ends: list[str], edges: list[Row], name: str) -> tuple[list[str], dict[str, int]]:
    """The labels in index order, and each spelling's index. `ends` has two entries an edge."""

    def where(spelling: str) -> str:
        return f"line {edges[ends.index(spelling) // 2].line} of {name}"

    values = {text: _whole(text) for text in dict.fromkeys(ends)}
    words = [text for text, value in values.items() if value is None]
    for text in words:
        if UNREADABLE in text:
            require_readable(text, where(text))
        if text.count("(") != text.count(")") or text.count("[") != text.count("]"):
            raise InputError(f"{where(text)} has the unclosed name {text!r}; quote such names")
        if MISSING.match(text) and (text[0] == "#" or 2 * len(words) < len(values)):
            raise InputError(f"{where(text)} has {text!r} in place of a vertex; fill it in")
    if words:
        if len(words) <= (1 - _MOSTLY) * len(values):
            message = f"{where(words[0])} has {words[0]!r} among numbers; it is read as a vertex"
            warnings.warn(message, stacklevel=2)
        if alike := _lookalikes(words):
            first, second = alike
            message = f"{where(second)} has {second!r}, which is read as another vertex than"
            warnings.warn(f"{message} {first!r}; if they are one, use one form", stacklevel=2)
        return list(values), {text: place for place, text in enumerate(values)}

    # 1 and 1.0 are one vertex, but 1 and 01 might be two.
    labels: dict[int, str] = {}
    numbers = {text: value for text, value in values.items() if value is not None}
    for text, value in numbers.items():
        label = text if text.isascii() and text.isdecimal() else str(value)
        if labels.setdefault(value, label) != label:
            raise InputError(f"{where(text)} spells {labels[value]!r} as {text!r}; use one form")
    places = {value: place for place, value in enumerate(sorted(labels))}
    return [labels[value] for value in places], {text: places[n] for text, n in numbers.items()}


def _lookalikes(names: list[str]) -> tuple[str, str] | None:
    """Two names that differ only in case, width, spacing or a final point.

    Single letters are left out, because graphs do have both a and A.
    """
    seen: dict[str, str] = {}
    for name in names:
        plain = " ".join(unicodedata.normalize("NFKC", name).casefold().rstrip(".").split())
        if len(name) > 1 and seen.setdefault(plain, name) != name:
            return seen[plain], name
    return None


def _whole(text: str) -> int | None:
    """The integer that a label spells, also as `numpy.savetxt` or a spreadsheet would."""
    if text.removeprefix("-").isdecimal() and len(text) < 100:
        return int(text)
    value = to_number(text) if "," not in text else math.nan
    return int(value) if value.is_integer() and abs(value) < 2**53 else None
