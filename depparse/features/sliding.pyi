import numpy as np
from numpy.typing import NDArray

from depparse.features.attributes import Hashes

def window_keys(
    values: Hashes,
    segments: NDArray[np.int32],
    rows: NDArray[np.intp],
    atoms: NDArray[np.int32],
    ends: NDArray[np.int32],
    seeds: Hashes,
) -> Hashes: ...
