import numpy as np
from numpy.typing import NDArray

RELATIONS: int

class ConstraintMask:
    def __init__(
        self,
        labels: NDArray[np.uint8],
        as_dependent: NDArray[np.uint64],
        under: NDArray[np.uint64],
        above: NDArray[np.uint64],
        beside: NDArray[np.uint64],
    ) -> None: ...
    def over(self, classes: NDArray[np.uint8]) -> ConstraintMask: ...

def suiting_classes(
    as_dependent: NDArray[np.uint64],
    under: NDArray[np.uint64],
    relations: NDArray[np.uint8],
    head_rows: NDArray[np.intp],
    rows: NDArray[np.intp],
    classes: NDArray[np.uint8],
) -> NDArray[np.bool_]: ...
