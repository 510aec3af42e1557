"""The errors that qstride raises on purpose. Each message names the cause and the way out."""

import math
import numbers
from collections.abc import Collection


class InputError(ValueError):
    """The request is malformed, or asks for something that does not exist."""


class LimitError(InputError):
    """The request is valid, but too large for this machine."""


def whole_number(value: object, name: str, least: int) -> int:
    """Return `value` as an int, or raise unless it is a whole number of at least `least`."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
    return int(value)


def real_number(value: object, name: str, *, zero: bool = False) -> float:
    """Return `value` as a float, or raise unless it is finite and positive (or `zero`)."""
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        number = float(value)
        if math.isfinite(number) and (number > 0 or (zero and number == 0)):
            return number
    wanted = "of at least 0" if zero else "above 0"
    raise InputError(f"{name} must be a finite number {wanted}, not {value!r}")


def one_of(value: str, name: str, choices: Collection[str]) -> str:
    """Return `value`, or raise with the list of choices."""
    if value not in choices:
        raise InputError(f"unknown {name} {value!r}; choose from {', '.join(choices)}")
    return value
