import numpy as np
from numpy.typing import NDArray

def leaf_sums(
    examples: NDArray[np.float32],
    features: NDArray[np.uint16],
    thresholds: NDArray[np.float32],
    leaves: NDArray[np.float32],
) -> NDArray[np.float64]: ...
