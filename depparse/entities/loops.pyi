import numpy as np
from numpy.typing import NDArray

from depparse.batch.column import Rows

def subtrees(heads: Rows) -> tuple[Rows, Rows, Rows]: ...
def best_tags(
    scores: NDArray[np.int32], transitions: NDArray[np.int32], follows: NDArray[np.uint8]
) -> Rows: ...
