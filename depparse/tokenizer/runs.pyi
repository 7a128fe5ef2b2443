from collections.abc import Callable, Container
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
) -> NDArray[np.uint32]: ...
def symbol_places(
    text: str, symbols: str, not_before: str = "", inner: bool = True
) -> list[tuple[int, int]]: ...
def stopped_words(text: str, longest: int, listed: Container[str]) -> list[tuple[int, int]]: ...
