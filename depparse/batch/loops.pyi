from collections.abc import Iterable, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from depparse.corpus.sentence import Sentence
from depparse.corpus.word import Word

_Value = TypeVar("_Value")

def numbered(items: list[_Value]) -> tuple[list[_Value], NDArray[np.intp]]: ...
def decoded(values: list[_Value], codes: NDArray[np.intp]) -> list[_Value]: ...
def columns_of(
    sentences: Iterable[Sentence],
) -> tuple[list[str], list[str], list[tuple[str, str, str]], list[str]]: ...
def make_words(lengths: list[int], *columns: Sequence[object]) -> list[Word]: ...
def conllu_rows(lengths: list[int], *columns: Sequence[object]) -> list[str]: ...
