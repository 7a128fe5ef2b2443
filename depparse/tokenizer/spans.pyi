import numpy as np
from numpy.typing import NDArray

def numbered_spans(
    text: str, starts: NDArray[np.intp], ends: NDArray[np.intp]
) -> tuple[list[str], NDArray[np.intp]]: ...
def with_ranges(
    miscs: list[str], starts: NDArray[np.intp], ends: NDArray[np.intp]
) -> list[str]: ...
