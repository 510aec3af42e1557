"""Cutting a text table into rows of fields, whatever separates them."""

import csv
import re
import unicodedata
from typing import NamedTuple

from qstride.errors import InputError
from qstride.text import UNREADABLE

MISSING = re.compile(r"(?i)#(div/0!|n/a|ref!|value!|name\?|num!|null!)|(nan|n/?a|null|none|-?inf)$")
"""What programs write in place of a value."""

_DELIMITERS = "\t;,|"
_COMMENTS = ("#", "%", "//")
_SAMPLE = 400
# "Room #4" is a name; a comment's mark is followed by a space, or comes after numbers alone.
_TRAILING = re.compile(r"\s(?:#|%|//)(?:\s[^\"]*)?$")
_AFTER_NUMBERS = re.compile(r"([\d.]+[\s,;|]+\d[\d\s,;|.]*)(?:#|%|//).*")
_ATTRIBUTES = re.compile(r"[\s,;]\{(.*)\}$")
_WEIGHT = re.compile(r"['\"]weight['\"]:\s*(?:np\.\w+\()?([^,)]+)")
_SPACED_NUMBERS = re.compile(r"\d+\s+\d+(\s+[\d.,]+)?")


class Row(NamedTuple):
    line: int
    fields: list[str]


def split_rows(text: str, name: str) -> list[Row]:
    """The rows that hold anything, without comments, padding or empty fields at their end."""
    lines = enumerate(unicodedata.normalize("NFC", text).split("\n"), start=1)
    kept = [(n, bare) for n, line in lines if (bare := line.strip(" ")) and not _is_comment(bare)]
    declared = re.fullmatch(r'"?sep=(.)"?[,;]*', kept[0][1]) if kept else None
    kept = kept[bool(declared) :]
    if re.search(r"[#%{]|//", text):
        kept = [(number, _without_extras(line)) for number, line in kept]
    delimiter = declared[1] if declared else _delimiter([line for _, line in kept[:_SAMPLE]])
    rows = []
    for number, line in kept:
        try:
            fields = _fields(line, delimiter)
        except csv.Error as error:
            raise InputError(
                f"line {number} of {name} cannot be split ({error}); check its quotes"
            ) from None
        while fields and not fields[-1]:
            fields.pop()
        if fields:
            rows.append(Row(number, fields))
    for column in reversed(range(max((len(row.fields) for row in rows), default=0))):
        if not any(any(row.fields[column : column + 1]) for row in rows):
            for row in rows:
                del row.fields[column : column + 1]
    return rows


def require_readable(label: str, where: str) -> None:
    if UNREADABLE in label:
        raise InputError(f"{where} ({label!r}) is in an unknown code page; save the file as UTF-8")


def _is_comment(line: str) -> bool:
    marked = line.lstrip("\t").startswith(_COMMENTS) or line.startswith('"# ')
    return marked and not MISSING.match(line)


def _without_extras(line: str) -> str:
    """Drop a trailing comment, and turn NetworkX's dictionary of attributes into a weight."""
    numbers = _AFTER_NUMBERS.fullmatch(line)
    line = (numbers[1] if numbers else _TRAILING.sub("", line)).rstrip()
    if attributes := _ATTRIBUTES.search(line):
        weight = _WEIGHT.search(attributes[1])
        return line[: attributes.start() + 1] + (weight[1] if weight else "")
    return line


def _delimiter(lines: list[str]) -> str:
    def splits(delimiter: str) -> int:
        bare = (re.sub(r'"[^"]*"', "x", line).strip(delimiter + " ") for line in lines)
        return sum(delimiter in line for line in bare)

    if 2 * sum(bool(_SPACED_NUMBERS.fullmatch(line)) and "\t" not in line for line in lines) > len(
        lines
    ):
        return " "
    best = max(_DELIMITERS, key=splits)
    return best if 2 * splits(best) >= sum(bool(line.strip(_DELIMITERS)) for line in lines) else " "


def _fields(line: str, delimiter: str) -> list[str]:
    if '"' in line:
        line = (
            line.replace("\t", " ").strip()
            if delimiter == " "
            else re.sub(rf'" +(?={re.escape(delimiter)}|$)', '"', line)
        )
        fields = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True))
    elif delimiter == " " or (delimiter == "\t" and _SPACED_NUMBERS.fullmatch(line)):
        return line.split()
    else:
        fields = line.split(delimiter)
    return [field.strip() for field in fields]
