import numpy as np
from numpy.typing import NDArray

from depparse.features.extractor import Extractor
from depparse.learning.linear import LinearClassifier
from depparse.parser.mask import ConstraintMask
from depparse.transitions.configuration import Configuration

class StateScorer:
    def constrain(self, mask: ConstraintMask) -> None: ...
    def permitted_moves(self, state: Configuration) -> list[int]: ...
    def scores(self, state: Configuration) -> list[float]: ...

class GivenScores(StateScorer):
    def __init__(self, allowed_labels: NDArray[np.uint8]) -> None: ...
    def best_moves(self, states: list[Configuration], scores: NDArray[np.float32]) -> list[int]: ...
    def best_labels(
        self, arcs: list[tuple[Configuration, int]], scores: NDArray[np.float32]
    ) -> list[int]: ...

class LinearStateScorer(StateScorer):
    def __init__(
        self,
        allowed_labels: NDArray[np.uint8],
        move_features: Extractor,
        moves: LinearClassifier,
        label_features: Extractor,
        labels: LinearClassifier,
    ) -> None: ...
