from collections.abc import Callable, Iterable, Mapping
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from depparse.batch.column import Column

_Value = TypeVar("_Value")
_Key = TypeVar("_Key")
_Result = TypeVar("_Result")

class Cache(dict[_Key, _Result]):
    function: Callable[[_Key], _Result]
    capacity: int
    def __init__(self, function: Callable[[_Key], _Result], capacity: int) -> None: ...

def rows_with(texts: list[str], piece: str) -> list[int]: ...
def numbered(items: list[_Value]) -> tuple[list[_Value], NDArray[np.intp]]: ...
def word_types(
    forms: Column[str], tags: Column[_Value], segments: NDArray[np.int32]
) -> tuple[list[tuple[str, _Value, bool]], NDArray[np.intp]]: ...
def numbered_pairs(
    firsts: list[_Key],
    first_codes: NDArray[np.intp],
    seconds: list[_Value],
    second_codes: NDArray[np.intp],
) -> tuple[list[tuple[_Key, _Value]], NDArray[np.intp]]: ...
def used_values(
    values: list[_Value], codes: NDArray[np.intp]
) -> tuple[list[_Value], NDArray[np.intp]]: ...
def flags_of(
    predicate: Callable[[_Value], object], values: list[_Value], codes: NDArray[np.intp]
) -> NDArray[np.bool_]: ...
def starts_and_segments(
    lengths: NDArray[np.intp],
) -> tuple[NDArray[np.intp], NDArray[np.int32]]: ...
def lengths_up_to(lasts: NDArray[np.intp]) -> NDArray[np.intp]: ...
def counts_in_runs(flags: NDArray[np.bool_], lengths: NDArray[np.intp]) -> NDArray[np.intp]: ...
def numbered_spans(
    text: str, starts: NDArray[np.intp], ends: NDArray[np.intp]
) -> tuple[list[str], NDArray[np.intp]]: ...
def numbered_cells(
    text: str, edges: NDArray[np.int32], rows: NDArray[np.intp], first: int, last: int
) -> tuple[list[str], NDArray[np.intp]]: ...
def are_trees(heads: NDArray[np.intp], lengths: NDArray[np.intp]) -> bool: ...
def joined_bytes(rows: Mapping[_Value, bytes], keys: Iterable[_Value], size: int) -> bytearray: ...
def copy_cells(
    table: NDArray[np.uint32],
    codes: NDArray[np.intp],
    rows: NDArray[np.uint32],
    places: list[tuple[int, int]],
) -> None: ...
def decoded(values: list[_Value], codes: NDArray[np.intp]) -> list[_Value]: ...
