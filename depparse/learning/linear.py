"""A linear classifier as a table of 16-bit weights."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from depparse.features.attributes import Hashes
from depparse.files.archive import State
from depparse.learning.tables import INLINE_WEIGHTS, WeightTable

_ARRAYS = ("keys", "bias", "weights", "counts", "classes")
_NEVER = -(1 << 30)  # the bias of a class that training did not see


class LinearScorer:
    """Scores are integers, so they are the same on every machine; `scale` is their unit."""

    def __init__(self, arrays: list[NDArray[Any]], scale: float) -> None:
        self.arrays, self.scale = arrays, scale
        self.table = WeightTable(*arrays)
        if np.abs(arrays[1].astype(np.int64)).max() > -_NEVER:
            raise ValueError("a bias is out of range")

    def __reduce__(self) -> tuple[Any, ...]:
        return LinearScorer, (self.arrays, self.scale)

    @classmethod
    def from_weights(
        cls,
        keys: Hashes,
        weights: NDArray[Any],
        bias: NDArray[Any],
        classes: NDArray[Any],
        width: int,
        prune: float = 0.0,
    ) -> "LinearScorer":
        """`weights` is (keys, classes). Those under `prune` times a large weight are dropped."""
        largest = np.maximum(weights.max(axis=1), -weights.min(axis=1))
        scale = float(max(largest.max(initial=0), np.abs(bias).max() / 1000)) / 32767 or 1.0
        # Many rare features have much the same weight, so a high quantile is a stable yardstick.
        floor = prune * np.quantile(largest, 0.999) if len(keys) else 0.0
        kept = np.flatnonzero(largest > floor)
        kept = kept[np.argsort(keys[kept])]
        rows = np.zeros((len(kept), max(width, INLINE_WEIGHTS)), np.int16)
        for column, label in enumerate(classes):
            rows[:, label] = np.rint(weights[kept, column] / scale)
        biases = np.full(width, _NEVER, np.int32)
        biases[classes] = np.rint(bias / scale)
        if width <= INLINE_WEIGHTS:
            nothing = np.empty(0, np.uint16)
            return cls([keys[kept], biases, rows.ravel(), nothing, nothing], scale)
        stored = np.abs(rows) > floor / scale
        stored[stored.sum(axis=1) * 3 > width] = True  # a full row is added with vector code
        counts = stored.sum(axis=1).astype(np.uint16)
        labels = np.nonzero(stored)[1].astype(np.uint16)
        return cls([keys[kept], biases, rows[stored], counts, labels], scale)

    @classmethod
    def from_state(cls, state: State, width: int) -> "LinearScorer":
        scorer = cls([state[name] for name in _ARRAYS], float(state["scale"]))
        if scorer.width != width:
            raise ValueError(f"a scorer has {scorer.width} classes instead of {width}")
        return scorer

    def to_state(self) -> State:
        arrays = dict(zip(_ARRAYS, self.arrays, strict=True))
        return {"kind": "linear", "scale": self.scale, **arrays}

    @property
    def width(self) -> int:
        return self.table.width

    def scores(self, keys: Hashes) -> NDArray[np.int32]:
        return self.table.scores(keys)
