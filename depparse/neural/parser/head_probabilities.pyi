import numpy as np
from numpy.typing import NDArray

class HeadProbabilities:
    def __init__(self, vectors: NDArray[np.float32]) -> None: ...
