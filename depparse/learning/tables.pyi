import numpy as np
from numpy.typing import NDArray

from depparse.features.sliding import WindowExtractor

INLINE_WEIGHTS: int

class ColumnTable:
    def __init__(self, keys: NDArray[np.uint32]) -> None: ...
    def number(self, key: int) -> int: ...
    def numbers(self, keys: NDArray[np.uint32]) -> NDArray[np.intp]: ...
    def compress(self, keys: NDArray[np.uint32]) -> tuple[NDArray[np.int32], NDArray[np.int32]]: ...

class WeightTable:
    width: int
    def __init__(
        self,
        keys: NDArray[np.uint32],
        bias: NDArray[np.int32],
        weights: NDArray[np.integer],
        counts: NDArray[np.integer],
        classes: NDArray[np.integer],
    ) -> None: ...
    def scores(self, keys: NDArray[np.uint32]) -> NDArray[np.int32]: ...
    def scores_along(
        self, extractor: WindowExtractor, rows: NDArray[np.intp]
    ) -> NDArray[np.int32]: ...

def allow_avx2(allowed: bool) -> None: ...
def best_in_groups(
    tables: list[WeightTable],
    extractor: WindowExtractor,
    rows: NDArray[np.intp],
    groups: NDArray[np.intp],
) -> NDArray[np.intp]: ...
def near_the_best(
    scores: NDArray[np.float32], margin: float, first_row: int
) -> NDArray[np.intp]: ...
