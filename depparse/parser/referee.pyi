import numpy as np
from numpy.typing import NDArray

from depparse.transitions.arc_eager import Configuration

RELATIONS: int

class Referee:
    def __init__(
        self,
        classes: NDArray[np.uint8],
        labels: NDArray[np.uint8],
        as_dependent: NDArray[np.uint64],
        under: NDArray[np.uint64],
        above: NDArray[np.uint64],
        beside: NDArray[np.uint64],
    ) -> None: ...
    def open_moves(self, state: Configuration) -> list[int]: ...
    def barred_labels(self, state: Configuration, move: int) -> NDArray[np.bool_]: ...
