"""Gradient-boosted trees as plain arrays, which predict without scikit-learn."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from depparse.files.archive import State
from depparse.learning.forest import leaf_sums
from depparse.startup import light_dataclass


@light_dataclass
class BoostedTrees:
    """A binary classifier. Each tree is complete, and has a row in each array."""

    features: NDArray[np.uint16]
    thresholds: NDArray[np.float32]
    leaves: NDArray[np.float32]
    bias: float

    @classmethod
    def of(cls, estimator: Any) -> "BoostedTrees":
        """The trees of a HistGradientBoostingClassifier, fitted with a `max_depth` on float32."""
        trees, inner = estimator._predictors, 2**estimator.max_depth - 1
        features = np.zeros((len(trees), inner), np.uint16)
        thresholds, leaves = np.zeros((len(trees), inner)), np.zeros((len(trees), inner + 1))
        for row, (tree,) in enumerate(trees):
            places = np.zeros(1, np.intp)
            while len(places) <= inner:
                nodes, level = tree.nodes[places], slice(len(places) - 1, 2 * len(places) - 1)
                features[row, level] = nodes["feature_idx"]
                thresholds[row, level] = nodes["num_threshold"]
                # An early leaf stands for both of its children.
                children = np.where(nodes["is_leaf"], places, [nodes["left"], nodes["right"]])
                places = children.T.ravel()
            leaves[row] = tree.nodes[places]["value"]
        rounded = thresholds.astype(np.float32)
        rounded = np.where(rounded > thresholds, np.nextafter(rounded, -np.inf), rounded)
        return cls(
            features, rounded, leaves.astype(np.float32), estimator._baseline_prediction.item()
        )

    def log_odds(self, examples: NDArray[np.float32]) -> NDArray[np.float64]:
        return leaf_sums(examples, self.features, self.thresholds, self.leaves) + self.bias

    @classmethod
    def from_state(cls, state: State, width: int) -> "BoostedTrees":
        trees = cls(state["features"], state["thresholds"], state["leaves"], float(state["bias"]))
        trees.log_odds(np.zeros((1, width), np.float32))  # so that a misfit shows now
        if not np.isfinite(trees.leaves.sum() + trees.bias):
            raise ValueError("a leaf is not a number")
        return trees

    def to_state(self) -> State:
        return {name: getattr(self, name) for name in ("features", "thresholds", "leaves", "bias")}
