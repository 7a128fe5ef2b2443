"""A listwise ranker: a small network that shares one probability among a list's candidates."""

import math

import numpy as np
from numpy.typing import NDArray

from depparse.batch.column import Rows
from depparse.files.archive import State
from depparse.learning.scorers import network_scores
from depparse.startup import light_dataclass

_HIGHEST = 25.0  # score, so that a probability stays under 1


@light_dataclass
class ListwiseRanker:
    """A hidden layer over binned features, in integers so that no score depends on its batch.

    `edges` has a row for each feature, padded with infinity. `hidden` has a row for each bin of
    each feature in turn, and `outputs` weighs the rectified sum of those.
    """

    edges: NDArray[np.float32]
    hidden: NDArray[np.int16]
    outputs: NDArray[np.float32]
    bias: float

    def scores(self, examples: NDArray[np.float32]) -> NDArray[np.float64]:
        return network_scores(examples, self.edges, self.hidden, self.outputs) + self.bias

    def log_odds(self, examples: NDArray[np.float32], lists: Rows) -> NDArray[np.float64]:
        """Of each example being the choice of its list, whose number is in `lists`."""
        scores = self.scores(examples).clip(-_HIGHEST, _HIGHEST)
        return np.asarray(scores - np.log(totals(powers := np.exp(scores), lists) - powers))

    @classmethod
    def from_state(cls, state: State, width: int) -> "ListwiseRanker":
        ranker = cls(state["edges"], state["hidden"], state["outputs"], float(state["bias"]))
        if not math.isfinite(ranker.scores(np.zeros((1, width), np.float32)).item()):
            raise ValueError("a ranker's weight is not a number")
        return ranker

    def to_state(self) -> State:
        return dict(vars(self))


def totals(powers: NDArray[np.float64], lists: Rows) -> NDArray[np.float64]:
    """The denominator of each example's softmax. Choosing none of a list has the score 0."""
    return np.asarray(1 + np.bincount(lists, powers)[lists])
