from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import NDArray

from depparse.features.extractor import Extractor
from depparse.neural.parser.head_probabilities import HeadProbabilities
from depparse.parser.state_scorer import StateScorer
from depparse.transitions.arc_eager import Oracle
from depparse.transitions.configuration import Configuration

SPECIAL_ROWS: int
LABEL_PADDING: int

class NeuralStateScorer(StateScorer):
    head_probabilities: HeadProbabilities | None
    def __init__(
        self,
        allowed_labels: NDArray[np.uint8],
        features: Extractor,
        project: Callable[[int, int], tuple[NDArray[np.float32], NDArray[np.float32]]],
        facts: NDArray[np.float32],
        moves: NDArray[np.float32],
        labels: NDArray[np.float32],
    ) -> None: ...
    def explore(
        self,
        states: Iterable[Configuration],
        oracles: Iterable[Oracle],
        draws: NDArray[np.float64],
        exploration: bool,
    ) -> tuple[NDArray[np.int32], NDArray[np.int8]]: ...
