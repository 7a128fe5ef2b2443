import numpy as np
from numpy.typing import NDArray

MAX_EDGES: int

def leaf_sums(
    examples: NDArray[np.float32],
    features: NDArray[np.uint16],
    thresholds: NDArray[np.float32],
    leaves: NDArray[np.float32],
) -> NDArray[np.float64]: ...
def network_scores(
    examples: NDArray[np.float32],
    edges: NDArray[np.float32],
    hidden: NDArray[np.int16],
    outputs: NDArray[np.float32],
) -> NDArray[np.float64]: ...
