"""Taking the counts out of a file, a dictionary, a list of shots or a toolkit's result object."""

import ast
import json
import numbers
import os
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Protocol, TypeAlias

import numpy as np

from qstride.analysis.decoding.bit_orders import CIRQ, TOOLKITS
from qstride.analysis.decoding.counts import (
    Counts,
    cirq_keys,
    counts_of_cirq,
    counts_of_registers,
    counts_of_sampler,
    only_result,
)
from qstride.analysis.decoding.saved_results import parse_saved_result
from qstride.errors import InputError
from qstride.text import decode, listed, read_bytes

_MAX_BYTES = 200_000_000
"""This holds millions of shots, one by one. Parsing takes many times as much memory."""

_WRAPPERS = ("counts", "measurement_counts", "measurementCounts")
"""Names under which a dictionary may keep the counts."""

_PRINTED = re.compile(r"\b(?:np\.\w+|Counter)(?=\()")
"""Python prints these around the plain values, as in `Counter({np.str_('01'): 5})`."""


class ToolkitResult(Protocol):
    """The result of a run in Qiskit, Cirq, pytket or Braket. They have no method in common."""


CountsLike: TypeAlias = str | os.PathLike[str] | Mapping[Any, Any] | Iterable[Any] | ToolkitResult


class _RepeatedKeys(list[tuple[Any, Any]]):
    """The items of a JSON object that has a key twice, as when two runs are pasted together."""


def parse_counts(given: CountsLike, sizes: Mapping[str, int]) -> Counts:
    """Return the outcomes with their whole numbers of shots.

    `sizes` holds the size of each of the circuit's classical registers.
    """
    package = type(given).__module__.partition(".")[0].partition("_")[0]
    if isinstance(given, str | os.PathLike):
        counts = _from_plain_values(_load(Path(given)), sizes)
    elif package in TOOLKITS:
        counts = _from_result_object(given, package, sizes)._replace(toolkit=package)
    else:
        counts = _from_plain_values(given, sizes)
    shots = [(outcome, _whole_number(outcome, count)) for outcome, count in counts.shots]
    if not any(count for _, count in shots):
        raise InputError("the counts hold no shots; give each outcome with its number of shots")
    return counts._replace(shots=shots)


def _load(path: Path) -> object:
    """Parse a file of JSON, or of what Python prints of a dictionary or a list."""
    text = decode(read_bytes(path, _MAX_BYTES)).strip()
    try:
        return json.loads(text, object_pairs_hook=_json_object)
    except (ValueError, RecursionError) as error:
        # After a semicolon, Python's message gives advice that is only for programmers.
        cause = str(error).partition(";")[0]
    try:
        # QDK prints its bits as names.
        plain = re.sub(r"\bOne\b", "1", re.sub(r"\bZero\b", "0", _PRINTED.sub("", text)))
        return ast.literal_eval(plain)
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        raise InputError(
            f'{path} is not JSON ({cause}); save the counts as in {{"01 10": 5, "11 00": 3}}'
        ) from None


def _json_object(items: list[tuple[str, Any]]) -> dict[str, Any] | _RepeatedKeys:
    by_key = dict(items)
    return by_key if len(by_key) == len(items) else _RepeatedKeys(items)


def _from_result_object(result: Any, toolkit: str, sizes: Mapping[str, int]) -> Counts:
    """Return the counts in an object of one of the toolkits' own classes.

    The classes are told apart by name and by attribute, so that no toolkit has to be imported.
    """
    kind = type(result).__name__
    if kind == "PrimitiveResult":
        return _from_result_object(only_result(list(result)), toolkit, sizes)
    if kind in ("SamplerPubResult", "PubResult"):
        return _from_result_object(result.data, toolkit, sizes)
    if kind == "DataBin":
        arrays = {name: value for name, value in result.items() if hasattr(value, "num_bits")}
        return counts_of_sampler(arrays, sizes)
    if hasattr(result, "get_counts"):
        try:
            result = result.get_counts()
        except Exception as error:  # Each toolkit has its own errors.
            raise InputError(f"the result has no counts ({error}); measure the circuit") from None
        result = only_result(result) if isinstance(result, list) else result
    if getattr(result, "creg_sizes", None):
        return counts_of_registers(dict(result.creg_sizes), result, sizes)
    if toolkit == CIRQ:
        return counts_of_cirq(getattr(result, "measurements", {}), sizes)
    return _from_plain_values(getattr(result, "measurement_counts", result), sizes)


def _from_plain_values(values: object, sizes: Mapping[str, int]) -> Counts:
    """Return the counts in a dictionary, or in a list or an array with one entry a shot."""
    if isinstance(values, _RepeatedKeys):
        return Counts(values)
    if isinstance(values, Mapping):
        return _from_dictionary(values, sizes)
    if isinstance(values, np.ndarray):
        values = values.tolist()
    if not isinstance(values, list | tuple):
        raise InputError(
            f"cannot read counts from {type(values).__name__}; give outcomes with their shots, a "
            "list of shots, or a toolkit's result"
        )
    if any(isinstance(shot, _RepeatedKeys | Mapping) for shot in values):
        return _from_plain_values(only_result(values), sizes)
    return Counts(list(Counter(map(str, values)).items()))


def _from_dictionary(values: Mapping[Any, Any], sizes: Mapping[str, int]) -> Counts:
    """Return the counts in a dictionary, which may be a whole saved result."""
    for wrapper in _WRAPPERS:
        # pytket has the name `counts` too, for rows of its own making beside a list of `bits`.
        if wrapper in values and not isinstance(values.get("bits"), list):
            return _from_plain_values(values[wrapper], sizes)
    if saved := parse_saved_result(values, sizes):
        return saved
    if cirq_keys(sizes)[0] in values:
        return counts_of_cirq(values, sizes)
    items = list(values.items())
    if len(items) == 1 and isinstance(items[0][1], Mapping):
        # The counts of one register stand under its name, as in {"meas": {"011": 5}}.
        register, shots = items[0]
        return Counts(list(shots.items()), registers=(register,))
    return Counts(items)


def _whole_number(outcome: object, count: Any) -> int:
    """Return a count as an integer, or say why it is no number of shots."""
    if isinstance(count, str) and re.fullmatch(r"\s*[0-9]{1,18}\s*", count):
        return int(count)
    if not isinstance(count, numbers.Real) or isinstance(count, bool):
        raise InputError(
            f"the counts have an entry {listed([outcome])!r}, which holds no number of shots; "
            'give each outcome of all registers with its shots, as in {"01 10": 5, "11 00": 3}'
        )
    number: Any = count
    if not (0 <= number < 2**63 and number == int(number)):
        raise InputError(
            f"the outcome {listed([outcome])!r} has the count {listed([count])}; give whole "
            "numbers of shots, not probabilities"
        )
    return int(number)
