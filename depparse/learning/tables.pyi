import numpy as np
from numpy.typing import NDArray

INLINE_WEIGHTS: int

class ColumnTable:
    def __init__(self, keys: NDArray[np.uint32]) -> None: ...
    def compress(self, keys: NDArray[np.uint32]) -> tuple[NDArray[np.int32], NDArray[np.int32]]: ...

class WeightTable:
    width: int
    def __init__(
        self,
        keys: NDArray[np.uint32],
        bias: NDArray[np.int32],
        weights: NDArray[np.int16],
        counts: NDArray[np.uint16],
        classes: NDArray[np.uint16],
    ) -> None: ...
    def scores(self, keys: NDArray[np.uint32]) -> NDArray[np.int32]: ...
