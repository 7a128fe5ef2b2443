from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from depparse.parser.guide import Guide
from depparse.transitions.arc_eager import Configuration

def search(
    start: Configuration, guide: Guide, width: int, sharpness: float
) -> list[tuple[float, list[int]]]: ...
def replay(
    state: Configuration, guide: Guide, moves: Iterable[int], sharpness: float
) -> NDArray[np.float64]: ...
