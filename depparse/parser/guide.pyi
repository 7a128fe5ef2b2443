import numpy as np
from numpy.typing import NDArray

from depparse.features.extractor import Extractor
from depparse.learning.linear import LinearScorer
from depparse.parser.referee import Referee
from depparse.transitions.arc_eager import Configuration

class Guide:
    def obey(self, referee: Referee) -> None: ...
    def scores(self, state: Configuration) -> list[float]: ...

class LinearGuide(Guide):
    def __init__(
        self,
        allowed_labels: NDArray[np.uint8],
        move_features: Extractor,
        moves: LinearScorer,
        label_features: Extractor,
        labels: LinearScorer,
    ) -> None: ...
