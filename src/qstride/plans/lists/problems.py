"""The problems that ask for L positions of a list whose values have some property.

Element distinctness asks for two equal values (Ambainis, arXiv:quant-ph/0311001). Childs and
Eisenberg (arXiv:quant-ph/0311038) showed that the same walk finds any L values, so the problems
here differ only in their predicate.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any

from qstride.errors import InputError, LimitError, whole_number
from qstride.messages import Option
from qstride.plans.lists.predicates import (
    EqualAcross,
    EqualPair,
    Predicate,
    Solution,
    SumsTo,
    UserCheck,
)
from qstride.plans.lists.values import ValuesLike, parse_values

MAX_SIZE = 10**15
"""The schedule is sought in floats, which tell whole numbers apart up to about this size."""

_MOST_SOLUTIONS = 100_000
"""A run computes the probability of each solution."""

_MOST_ARITY = 12
"""The schedule is sought among thousands of matrices of 2L + 1 rows."""

_NAMES = re.compile(r"(distinctness|claw|sum)(?::(.*))?")


@dataclass(frozen=True)
class ListInput:
    """A list and the predicate that its solutions satisfy.

    Attributes:
        name: The problem as the command names it, such as `sum:3`.
        size: N, the number of values.
        value_bits: The qubits of one value.
        values: The list. It is None if only its size is given, or if `oracle` is too wide to read.
        oracle: A user's own circuit for the list, in place of a lookup table.
    """

    name: str
    size: int
    value_bits: int
    predicate: Predicate
    values: tuple[int, ...] | None = None
    oracle: object = None

    def __post_init__(self) -> None:
        least = self.predicate.arity + 1
        if not least <= self.size <= MAX_SIZE:
            raise InputError(f"{self.name} needs {least} to 1e15 values, and has {self.size:,}")

    @property
    def position_bits(self) -> int:
        """The qubits of one position in the list."""
        return (self.size - 1).bit_length()

    @property
    def entry_bits(self) -> int:
        """The qubits of one entry, which is a position and its value."""
        return self.position_bits + self.value_bits

    @cached_property
    def solutions(self) -> list[Solution]:
        """Every solution, found classically. They check a run, and no circuit is told of them."""
        assert self.values is not None
        every = self.predicate.solutions_among(enumerate(self.values))
        found = sorted(islice(every, _MOST_SOLUTIONS + 1))
        if len(found) > _MOST_SOLUTIONS:
            raise LimitError(
                f"this list has over {_MOST_SOLUTIONS:,} solutions; give a shorter one"
            )
        return found


class ListProblem:
    """The base of the problems that `run`, `cost`, `export` and `sweep` take in place of a graph.

    Each takes the keywords `subset_size`, `steps` and `rounds` too. They fix those parts of its
    schedule wherever it is used, as the same keywords of `run` do for one call.
    """

    def __init__(
        self,
        given: ListInput,
        *,
        subset_size: int | None = None,
        steps: int | None = None,
        rounds: int | None = None,
    ) -> None:
        self._input = given
        self._schedule = {"subset_size": subset_size, "steps": steps, "rounds": rounds}

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._input.size:,} values>"


def _listed(name: str, values: tuple[int, ...], predicate: Predicate) -> ListInput:
    bits = max(1, max(values, default=0).bit_length())
    return ListInput(name, len(values), bits, predicate, values)


class Distinctness(ListProblem):
    """Element distinctness: find two positions of a list that hold equal values.

    >>> import qstride
    >>> qstride.run(Distinctness([3, 1, 4, 1, 5, 7, 2, 6], subset_size=3)).found
    [1, 3]

    Args:
        values: Whole numbers, or the path of a file with one on each line.
        size: In place of `values`, a number N. It stands for N values of ⌈log₂ N⌉ bits with one
            equal pair, which is enough to count gates and to compute the exact success.
        oracle: With `size`, your own circuit for the list, |i⟩|v⟩ → |i⟩|v ⊕ x_i⟩, on registers
            named `index` and `value`.
        schedule: Any of `subset_size`, `steps` and `rounds`.
    """

    def __init__(
        self,
        values: ValuesLike | None = None,
        *,
        size: int | None = None,
        oracle: object = None,
        **schedule: int | None,
    ) -> None:
        """Take the list as `values`, or else as a `size` with or without an `oracle`."""
        if size is None and oracle is None:
            given = _listed("distinctness", parse_values(values, Option("values")), EqualPair())
        elif values is not None:
            raise InputError(
                "a size or an oracle stands in place of ", Option("values"), "; drop one"
            )
        else:
            size = whole_number(size, "the list's size", least=0)
            bits = (size - 1).bit_length()
            given = ListInput(f"distinctness:{size}", size, bits, EqualPair(), oracle=oracle)
        super().__init__(given, **schedule)


class Claw(ListProblem):
    """Claw finding: find a position in each of two lists that hold equal values.

    The walk sees one list, the first followed by the second, and positions count along that.

    Args:
        values: The first list: whole numbers, or the path of a file with one on each line.
        other_values: The second list.
        schedule: Any of `subset_size`, `steps` and `rounds`.
    """

    def __init__(
        self, values: ValuesLike, other_values: ValuesLike, **schedule: int | None
    ) -> None:
        first = parse_values(values, Option("values"))
        second = parse_values(other_values, Option("other_values"))
        if not (first and second):
            raise InputError("a claw needs a value in each list, and one of them is empty")
        super().__init__(_listed("claw", first + second, EqualAcross(len(first))), **schedule)


class SubsetSum(ListProblem):
    """Find L positions of a list whose values add up to a target.

    Args:
        values: Whole numbers, or the path of a file with one on each line.
        arity: L, the number of values to add.
        target: Their sum.
        schedule: Any of `subset_size`, `steps` and `rounds`.
    """

    def __init__(self, values: ValuesLike, arity: int, target: int, **schedule: int | None) -> None:
        predicate = SumsTo(_arity(arity), whole_number(target, Option("target"), least=0))
        listed = parse_values(values, Option("values"))
        super().__init__(_listed(f"sum:{arity}", listed, predicate), **schedule)


class SubsetFinding(ListProblem):
    """Find L positions of a list whose values a circuit of your own accepts.

    Args:
        values: Whole numbers, or the path of a file with one on each line.
        arity: L, the number of values that the circuit tests.
        check: A phase oracle on L equal registers, which get the values in the order of their
            positions. It accepts by multiplying by −1. Its calls are not queries to the list.
        schedule: Any of `subset_size`, `steps` and `rounds`.
    """

    def __init__(
        self, values: ValuesLike, arity: int, check: object, **schedule: int | None
    ) -> None:
        listed = parse_values(values, Option("values"))
        predicate = UserCheck(_arity(arity), check)
        super().__init__(_listed(f"check:{arity}", listed, predicate), **schedule)


def _arity(arity: object) -> int:
    count = whole_number(arity, "the number L of entries in a solution", least=1)
    if count > _MOST_ARITY:
        raise LimitError(f"a solution may have at most {_MOST_ARITY} entries, not {count:,}")
    return count


def names_a_list(graph: object) -> bool:
    """Tell whether a command's first argument is a problem on a list, and not a graph."""
    if isinstance(graph, str):
        # A graph's file may have such a name.
        return bool(_NAMES.fullmatch(graph)) and not Path(graph).is_file()
    return isinstance(graph, ListProblem)


def are_lists(graphs: Sequence[object]) -> bool:
    """Tell whether a command's arguments are problems on lists. They may not mix with graphs."""
    kinds = set(map(names_a_list, graphs))
    if len(kinds) > 1:
        raise InputError("lists and graphs take different options; give them in separate calls")
    return kinds == {True}


def as_list_problem(
    given: object, values: Any = None, other_values: Any = None, target: Any = None
) -> ListProblem:
    """Return the problem that a name such as `sum:3` and the command's options describe."""
    if isinstance(given, ListProblem):
        return given
    named = _NAMES.fullmatch(str(given))
    assert named is not None
    kind, number = named.groups()
    if other_values is not None and kind != "claw":
        raise InputError(Option("other_values"), " is for claw; drop it")
    if (target is not None) != (kind == "sum"):
        raise InputError(Option("target"), " goes with sum:L; give both or neither")
    if kind == "claw" and number is None:
        return Claw(values, other_values)
    if kind == "distinctness" and number is None:
        return Distinctness(values)
    if kind == "claw" or not re.fullmatch(r"\d{1,20}(e\d{1,2})?", number or ""):
        raise InputError(
            f"{given!r} is no problem; write distinctness, distinctness:N, claw or sum:L"
        )
    digits, _, zeros = number.partition("e")
    count = int(digits + "0" * int(zeros or 0))
    return SubsetSum(values, count, target) if kind == "sum" else Distinctness(values, size=count)
