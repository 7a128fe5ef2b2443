import numpy as np
from numpy.typing import NDArray

def best_path(
    transitions: NDArray[np.float32], emissions: NDArray[np.float32]
) -> NDArray[np.int32]: ...
