"""Gradient-boosted trees as plain arrays: the pronouns' ranker in model files 5 to 7."""

import numpy as np
from numpy.typing import NDArray

from depparse.batch.column import Rows
from depparse.files.archive import State
from depparse.learning.scorers import leaf_sums
from depparse.startup import light_dataclass


@light_dataclass
class BoostedTrees:
    """A binary classifier. Each tree is complete, and has a row in each array."""

    features: NDArray[np.uint16]
    thresholds: NDArray[np.float32]
    leaves: NDArray[np.float32]
    bias: float

    def log_odds(self, examples: NDArray[np.float32], lists: Rows) -> NDArray[np.float64]:
        """Of each example being right, whatever else its list has."""
        return leaf_sums(examples, self.features, self.thresholds, self.leaves) + self.bias

    @classmethod
    def from_state(cls, state: State, width: int) -> "BoostedTrees":
        trees = cls(state["features"], state["thresholds"], state["leaves"], float(state["bias"]))
        trees.log_odds(np.zeros((1, width), np.float32), np.zeros(1, np.intp))  # a trial
        if not np.isfinite(trees.leaves.sum() + trees.bias):
            raise ValueError("a leaf is not a number")
        return trees

    def to_state(self) -> State:
        return {name: getattr(self, name) for name in ("features", "thresholds", "leaves", "bias")}
