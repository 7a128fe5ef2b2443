from collections.abc import Callable, Container, Iterable
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

class Role(IntEnum):
    SPACE = 0
    BASE = 1
    MARK = 2
    INVISIBLE = 3
    FLAG_HALF = 4

def rows_of(
    text: str, describe: Callable[[int], tuple[int, int, int]]
) -> tuple[NDArray[np.intp], NDArray[np.bool_], NDArray[np.uint32], NDArray[np.uint32]]: ...
def hash_runs(
    values: NDArray[np.uint32],
    classes: NDArray[np.uint32],
    weights: NDArray[np.uint32],
    skip_repeats: bool = False,
) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]: ...
def has_any(text: str, characters: Iterable[str]) -> bool: ...
def among(hashes: NDArray[np.uint32], few: NDArray[np.uint32]) -> NDArray[np.bool_]: ...
def pair_hashes(hashes: NDArray[np.uint32], factor: int) -> NDArray[np.uint32]: ...
def marked_chunks(
    offsets: NDArray[np.intp], is_space: NDArray[np.bool_], is_mark: NDArray[np.bool_]
) -> list[tuple[int, int]]: ...
def symbol_places(
    text: str, symbols: str, not_before: str = "", inner: bool = True
) -> list[tuple[int, int]]: ...
def stopped_words(text: str, longest: int, listed: Container[str]) -> list[tuple[int, int]]: ...
