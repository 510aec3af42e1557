"""The axes of a sweep: options with several values, given as lists or as text with ranges."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice
from typing import TypeAlias, TypeVar

import numpy as np

from qstride.algorithms.schedules.promises import parse_phase_bits, parse_success
from qstride.analysis.sweeps.columns import row_options
from qstride.backends.options import depolarizing_rate
from qstride.errors import InputError, LimitError, number_or_text, whole_number
from qstride.graphs.options import GraphOptions
from qstride.messages import Option
from qstride.options import Options
from qstride.plans.dephasing import Dephasing, parse_dephasing
from qstride.plans.quantities import has_pi, parse_gammas, parse_number, parse_times

MAX_POINTS = 1_000_000
Axis: TypeAlias = str | float | Iterable[str | float | Iterable[str | float] | None] | None
"""One value, a list of them, or text such as "1..4,8"."""
Axes: TypeAlias = Mapping[str, Sequence[object]]
"""The parsed values along each axis, by the name of its option."""
Value = TypeVar("Value")
_COUNTS = re.compile(r"(\d{1,18})(?:\.\.|-|:)(\d{1,18})")
_SPACED = re.compile(r"(.*\d)\.\.(.+?)(?::(\d{1,9}))?")


def parse_axes(options: Options) -> Axes:
    """Return the values along each axis but the walks and sequences, the slowest axis first.

    An axis that is not named here is parsed as its declaration's `kind`: whole numbers, real
    numbers or text. Its values are then checked by `run`, point by point.
    """
    bits = parse_counts(options.phase_bits, Option("phase_bits"), 1)
    axes: dict[str, Sequence[object]] = {
        "self_loops": parse_reals(options.self_loops, Option("self_loops"), _parse_loop_weight),
        "steps": parse_counts(options.steps, Option("steps"), 1),
        "queries": parse_counts(options.queries, Option("queries"), 0),
        "gamma": parse_reals(options.gamma, Option("gamma"), partial(_parse_stages, parse_gammas)),
        "time": parse_reals(options.time, Option("time"), partial(_parse_stages, parse_times)),
        "noise": parse_noises(options.noise),
        "success": parse_reals(options.success, Option("success"), _parse_promise),
        "phase_bits": list(map(parse_phase_bits, bits)),
    }
    for name, declaration in row_options(options).items():
        if name in (*axes, "walk", "sequence") or not declaration.usage_in("sweep").is_axis:
            continue
        given = getattr(options, name)
        if declaration.kind is int:
            axes[name] = parse_counts(given, Option(name), 0)
        elif declaration.kind is float:
            axes[name] = parse_reals(given, Option(name), number_or_text)
        else:
            axes[name] = axis_entries(given)
    return axes


def axis_entries(axis: Axis) -> list[str]:
    """Split an axis into one text for each value or range.

    An inner list holds the stages of one continuous search, and is joined with slashes.

    >>> axis_entries("1..3, 8"), axis_entries([[1, 2], 5])
    (['1..3', '8'], ['1/2', '5'])
    """
    entries = [] if axis is None else [axis] if isinstance(axis, str) else axis
    bounded = list(islice(entries if isinstance(entries, Iterable) else [entries], MAX_POINTS + 1))
    require_small(len(bounded))
    texts = map(_entry_text, bounded)
    return [entry.strip() for text in texts for entry in text.split(",")]


def _entry_text(entry: object) -> str:
    """Write one entry of a list as text, with slashes between any stages."""
    if not isinstance(entry, list | tuple | np.ndarray):
        return str(entry)
    # A stage such as "1/2" is worked out first, since its own slash would split it in two.
    numbers = [parse_number(stage) if isinstance(stage, str) else None for stage in entry]
    return "/".join(str(s if n is None else n) for s, n in zip(entry, numbers, strict=True))


def _evaluate_pi(entry: str) -> str:
    """Replace each multiple of pi in an entry by its number.

    A slash usually separates stages. Between pi and a plain number, it divides.

    >>> _evaluate_pi("0.5/2"), _evaluate_pi("0*pi/2/3"), _evaluate_pi("0*pi/4..9:5")
    ('0.5/2', '0.0/3', '0.0..9:5')
    """
    # The odd pieces are the signs between the others.
    pieces = re.split(r"(\.\.|:|/)", entry)
    done = []
    while pieces:
        piece = pieces.pop(0)
        if has_pi(piece):
            is_divided = pieces[:1] == ["/"] and not has_pi(pieces[1])
            if is_divided:
                piece += pieces.pop(0) + pieces.pop(0)
            number = parse_number(piece)
            if number is None:
                raise InputError(f"cannot read {piece!r}; write a product such as 3*pi/4")
            piece = repr(number)
        done.append(piece)
    return "".join(done)


def require_small(points: int) -> None:
    """Refuse a grid with too many points to list in memory."""
    if points > MAX_POINTS:
        raise LimitError(f"the grid has over {MAX_POINTS:,} points; split it")


def parse_counts(axis: Axis, name: Option, least: int) -> list[int]:
    """Parse an axis of whole numbers of at least `least`. A range includes both its ends.

    >>> parse_counts("1..3,8", Option("steps"), 1)
    [1, 2, 3, 8]
    """

    def expand(entry: str) -> Iterator[int]:
        match = _COUNTS.fullmatch(entry)
        ends = match.groups() if match else (entry, entry)
        first, last = (whole_number(int(e) if e.isdecimal() else e, name, least) for e in ends)
        if not 0 <= last - first < MAX_POINTS:
            raise InputError(f"the range {entry} in ", name, f" must rise, by under {MAX_POINTS:,}")
        yield from range(first, last + 1)

    return [count for entry in axis_entries(axis) for count in expand(entry)]


def parse_reals(axis: Axis, name: Option, parse: Callable[[str], Value]) -> list[Value]:
    """Parse an axis of real numbers, passing the text of each value to `parse`.

    The range A..B:N gives N evenly spaced values, and A..B goes up in steps of 1.

    >>> parse_reals("0..1:5,7", Option("time"), float)
    [0.0, 0.25, 0.5, 0.75, 1.0, 7.0]
    """

    def expand(entry: str) -> list[str]:
        if not (match := _SPACED.fullmatch(entry)):
            return [entry]
        first = number_or_text(match[1])
        last = number_or_text(match[2])
        if isinstance(first, str) or isinstance(last, str) or not 0 <= first < last < np.inf:
            raise InputError(f"the range {entry} in ", name, " must rise, as in 0.1..0.5:9")
        count = int(match[3]) if match[3] else last - first + 1
        if count != int(count) or count < 2:
            raise InputError(f"give the range {entry} in ", name, " a count of 2 or more: A..B:N")
        require_small(int(count))
        return [f"{value:.15g}" for value in np.linspace(first, last, int(count))]

    return [parse(value) for entry in axis_entries(axis) for value in expand(_evaluate_pi(entry))]


def parse_noises(axis: Axis) -> list[str | None]:
    """Spell each noise model in one standard way, so that equal models get equal keys.

    A bare number is of the kind that was named last, and depolarizing if none was.

    >>> parse_noises("0.1,none,dephasing:0,0.5")
    ['depolarizing:0.1', None, 'dephasing:0.0', 'dephasing:0.5']
    """
    noises: list[str | None] = []
    dephasing: Dephasing | None = None
    for entry in axis_entries(axis):
        if entry.lower() == "none":
            noises.append(None)
            continue
        kind = f"{dephasing.kind}:" if dephasing and ":" not in entry else ""
        dephasing = parse_dephasing(kind + entry)
        noises.append(str(dephasing or f"depolarizing:{depolarizing_rate(entry)!r}"))
    return noises


def _parse_loop_weight(entry: str) -> float | str | None:
    return None if entry.lower() == "none" else GraphOptions(self_loops=entry).self_loops


def _parse_promise(entry: str) -> float:
    return parse_success(number_or_text(entry))


def _parse_stages(parse: Callable[[str], Sequence[float | str]], entry: str) -> object:
    """Parse stages that are separated by slashes: a list for several, and else the one value."""
    stages = list(parse(entry.replace("/", ",")))
    return stages if len(stages) > 1 else stages[0]
