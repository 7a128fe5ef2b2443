import numpy as np
from numpy.typing import NDArray

from depparse.batch.column import Rows

class Matcher:
    def __init__(
        self,
        steps: Rows,
        masks: NDArray[np.uint8],
        values: Rows,
        is_exclusive: NDArray[np.uint8],
        parents: Rows,
        heads: Rows,
        dependents: Rows,
    ) -> None: ...
    def matches(self, anchors: Rows, max_work: int, max_matches: int) -> tuple[Rows, list[int]]: ...
