from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from depparse.corpus.sentence import Sentence
from depparse.corpus.word import Word

_Value = TypeVar("_Value")
_Key = TypeVar("_Key")
_Result = TypeVar("_Result")

class Cache(dict[_Key, _Result]):
    function: Callable[[_Key], _Result]
    capacity: int
    def __init__(self, function: Callable[[_Key], _Result], capacity: int) -> None: ...

def rows_with(texts: list[str], piece: str) -> list[int]: ...
def numbered(items: list[_Value]) -> tuple[list[_Value], NDArray[np.intp]]: ...
def numbered_pairs(
    firsts: list[_Key],
    first_codes: NDArray[np.intp],
    seconds: list[_Value],
    second_codes: NDArray[np.intp],
) -> tuple[list[tuple[_Key, _Value]], NDArray[np.intp]]: ...
def used_values(
    values: list[_Value], codes: NDArray[np.intp]
) -> tuple[list[_Value], NDArray[np.intp]]: ...
def nearest_flagged(flags: NDArray[np.uint8], segments: NDArray[np.int32]) -> NDArray[np.intp]: ...
def numbered_spans(
    text: str, starts: NDArray[np.intp], ends: NDArray[np.intp]
) -> tuple[list[str], NDArray[np.intp]]: ...
def joined_bytes(rows: Mapping[_Value, bytes], keys: Iterable[_Value], size: int) -> bytearray: ...
def decoded(values: list[_Value], codes: NDArray[np.intp]) -> list[_Value]: ...
def columns_of(sentences: Iterable[Sentence]) -> tuple[list[Any], ...]: ...
def make_words(lengths: list[int], *columns: Sequence[object]) -> list[Word]: ...
def conllu_texts(
    lengths: list[int], openings: list[str], range_lines: dict[int, str], *columns: Sequence[object]
) -> list[str]: ...
