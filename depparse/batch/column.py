"""Columns that hold each distinct value once, and a cache for what is computed from a value."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, Generic, TypeAlias, TypeVar

import numpy as np
from numpy.typing import DTypeLike, NDArray

from depparse.batch.loops import (
    Cache,
    decoded,
    flags_of,
    numbered,
    numbered_pairs,
    numbered_spans,
    used_values,
)
from depparse.startup import light_dataclass

Rows: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]
Value = TypeVar("Value", bound=Hashable)
Other = TypeVar("Other", bound=Hashable)
Result = TypeVar("Result")

CAPACITY = 50_000  # of a Memo


@light_dataclass
class Column(Generic[Value]):
    """A dictionary-encoded column: row i has `values[codes[i]]`.

    A function of the value, such as a word's hash, is thus called once for all the rows that share
    it.
    """

    values: list[Value]
    codes: Rows

    @classmethod
    def of(cls, items: Iterable[Value]) -> "Column[Value]":
        return cls(*numbered(list(items)))

    @staticmethod
    def of_spans(text: str, starts: Rows, ends: Rows) -> "Column[str]":
        return Column(*numbered_spans(text, starts, ends))

    @classmethod
    def filled(cls, value: Value, size: int) -> "Column[Value]":
        return cls([value], np.zeros(size, np.intp))

    @classmethod
    def chosen(cls, choices: list[Value], codes: NDArray[np.integer]) -> "Column[Value]":
        """The column with `choices[code]` for each code. It keeps only the choices in use."""
        return cls(*used_values(choices, np.asarray(codes, np.intp)))

    def __len__(self) -> int:
        return len(self.codes)

    def at(self, row: int) -> Value:
        return self.values[self.codes.item(row)]

    def tolist(self) -> list[Value]:
        return decoded(self.values, self.codes)

    def select(self, rows: Rows | Flags) -> "Column[Value]":
        return Column.chosen(self.values, self.codes[rows])

    def map(self, function: Callable[[Value], Other]) -> "Column[Other]":
        return Column(list(map(function, self.values)), self.codes)

    def array(self, function: Callable[[Value], object], dtype: DTypeLike) -> NDArray[Any]:
        return np.array(list(map(function, self.values)), dtype).take(self.codes, 0)

    def flags(self, predicate: Callable[[Value], object]) -> Flags:
        return flags_of(predicate, self.values, self.codes)

    def paired(self, other: "Column[Other]") -> "Column[tuple[Value, Other]]":
        return Column(*numbered_pairs(self.values, self.codes, other.values, other.codes))

    def followed_by(self, other: "Column[Value]") -> "Column[Value]":
        codes = np.concatenate([self.codes, other.codes + len(self.values)])
        return Column(self.values + other.values, codes)

    def replaced(self, rows: Rows | Flags, other: "Column[Value]") -> "Column[Value]":
        """A copy in which these rows have the values of `other`, one after another."""
        codes = self.codes.copy()
        codes[rows] = other.codes + len(self.values)
        return Column(self.values + other.values, codes)


def ranges(starts: Rows, lengths: Rows) -> Rows:
    """The ranges with these starts and lengths, joined into one array."""
    shifts = (starts + lengths - lengths.cumsum()).repeat(lengths)
    return np.asarray(np.arange(len(shifts)) + shifts)


def flagged(flags: NDArray[Any]) -> Rows:
    """The rows whose flag is set. `np.flatnonzero` takes four times as long on a few."""
    return flags.nonzero()[0]


def filled(size: int, value: int, dtype: DTypeLike = np.intp) -> NDArray[Any]:
    """As `np.full`, but sooner."""
    (array := np.empty(size, dtype)).fill(value)
    return array


def run_ends(values: NDArray[Any]) -> Flags:
    """Whether each row is the last of a run of equal values."""
    flags = filled(len(values), True, bool)
    np.not_equal(values[1:], values[:-1], flags[:-1])
    return flags


class Memo(Cache[Value, Result]):
    """A function's results as a dict, emptied when full so that memory stays flat."""

    def __init__(self, function: Callable[[Value], Result], capacity: int = CAPACITY) -> None:
        super().__init__(function, capacity)

    def __reduce__(self) -> tuple[Any, ...]:
        return Memo, (self.function, self.capacity)
