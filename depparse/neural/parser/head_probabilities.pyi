import numpy as np
from numpy.typing import NDArray

from depparse.transitions.configuration import Configuration

DISTANCE_BUCKETS: tuple[int, ...]

class HeadProbabilities:
    def __init__(
        self, vectors: NDArray[np.float32], distances: NDArray[np.float32] | None = None
    ) -> None: ...
    def table(self, state: Configuration) -> NDArray[np.float32] | None: ...
