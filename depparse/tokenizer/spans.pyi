import numpy as np
from numpy.typing import NDArray

def with_ranges(
    miscs: list[str], starts: NDArray[np.intp], ends: NDArray[np.intp]
) -> list[str]: ...
