"""A linear classifier as a table of small whole numbers."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from depparse.features.attributes import Hashes
from depparse.files.archive import State
from depparse.learning.tables import INLINE_WEIGHTS, WeightTable

_ARRAYS = ("keys", "bias", "weights", "counts", "classes")
_NEVER = -(1 << 30)  # the bias of a class that training did not see


class LinearClassifier:
    """A linear classifier with integer weights, whose unit is `scale`.

    Integer scores are the same on every machine.
    """

    def __init__(self, arrays: list[NDArray[Any]], scale: float) -> None:
        self.arrays, self.scale = list(map(_narrowed, arrays)), scale
        self.table = WeightTable(*self.arrays)
        if np.abs(arrays[1].astype(np.int64)).max() > -_NEVER:
            raise ValueError("a bias is out of range")

    def __reduce__(self) -> tuple[Any, ...]:
        return LinearClassifier, (self.arrays, self.scale)

    @classmethod
    def from_weights(
        cls,
        keys: Hashes,
        weights: NDArray[Any],
        bias: NDArray[Any],
        classes: NDArray[Any],
        width: int,
        prune: float = 0.0,
        max_bytes: int | None = None,
    ) -> "LinearClassifier":
        """Quantises (keys, classes) `weights`, and drops those under `prune` times a large one.

        With `max_bytes`, more are dropped until the file fits. A table that is pruned either way
        has each weight rounded to a byte.
        """
        largest = np.maximum(weights.max(axis=1), -weights.min(axis=1))
        top = float(max(largest.max(initial=0), np.abs(bias).max() / 1000))
        scale = top / (127 if max_bytes or prune else 32767) or 1.0
        # Many rare features have much the same weight, so a high quantile is a stable yardstick.
        floor = prune * np.quantile(largest, 0.999) if len(keys) else 0.0
        while max_bytes and _file_bytes(weights, largest, floor, width) > max_bytes:
            floor = max(1.03 * floor, scale)
        kept = np.flatnonzero(largest > floor)
        kept = kept[np.argsort(keys[kept])]
        rows = np.zeros((len(kept), max(width, INLINE_WEIGHTS)), np.int16)
        for column, label in enumerate(classes):
            rows[:, label] = np.rint(weights[kept, column] / scale)
        biases = np.full(width, _NEVER, np.int32)
        biases[classes] = np.rint(bias / scale)
        return cls(_packed(keys[kept], biases, rows, floor / scale), scale)

    @classmethod
    def constant(cls, label: int, width: int) -> "LinearClassifier":
        no_keys, no_weights = np.empty(0, np.uint32), np.empty((0, 1))
        return cls.from_weights(no_keys, no_weights, np.zeros(1), np.array([label]), width)

    @classmethod
    def from_state(cls, state: State, width: int) -> "LinearClassifier":
        classifier = cls([state[name] for name in _ARRAYS], float(state["scale"]))
        if classifier.width != width:
            raise ValueError(f"a classifier has {classifier.width} classes instead of {width}")
        return classifier

    def to_state(self) -> State:
        arrays = dict(zip(_ARRAYS, self.arrays, strict=True))
        return {"kind": "linear", "scale": self.scale, **arrays}

    def widened(self, width: int, wanted: NDArray[np.integer]) -> "LinearClassifier":
        """A copy with more classes. Those `wanted` that it never saw become possible."""
        bias = np.append(self.arrays[1], np.full(width - self.width, _NEVER, np.int32))
        lowest = bias[bias != _NEVER].min()
        bias[wanted] = np.where(bias[wanted] == _NEVER, lowest, bias[wanted])
        return self._of_entries(*self._entries(), bias)

    def plus(
        self, keys: Hashes, classes: NDArray[np.integer], changes: NDArray[np.float64]
    ) -> "LinearClassifier":
        own_keys, own_classes, weights = self._entries()
        keys, classes = np.append(own_keys, keys), np.append(own_classes, classes)
        weights = np.append(weights, changes / self.scale)
        return self._of_entries(keys, classes, weights, self.arrays[1])

    def _entries(self) -> tuple[Hashes, NDArray[np.integer], NDArray[np.float64]]:
        """Each weight's key, class and value."""
        keys, _, weights, counts, classes = self.arrays
        if self.width <= INLINE_WEIGHTS:
            counts = np.full(len(keys), INLINE_WEIGHTS)
            classes = np.tile(np.arange(INLINE_WEIGHTS), len(keys))
        real = weights != 0
        return np.repeat(keys, counts)[real], classes[real], weights[real].astype(np.float64)

    def _of_entries(
        self,
        keys: Hashes,
        classes: NDArray[np.integer],
        weights: NDArray[np.float64],
        bias: NDArray[np.int32],
    ) -> "LinearClassifier":
        """A classifier with these weights. Those for the same key and class are summed."""
        distinct, rows = np.unique(keys[weights != 0], return_inverse=True)
        table = np.zeros((len(distinct), max(len(bias), INLINE_WEIGHTS)), np.float32)
        np.add.at(table, (rows, classes[weights != 0]), weights[weights != 0].astype(np.float32))
        largest = max(np.abs(table).max(initial=0), np.abs(bias[bias != _NEVER]).max() / 1000)
        shrink = float(largest) / 32767 or 1.0  # also finer than the bytes of a large model
        bias = np.where(bias == _NEVER, bias, np.rint(bias / shrink)).astype(np.int32)
        whole = np.rint(table / shrink).astype(np.int16)
        return LinearClassifier(_packed(distinct, bias, whole, 0), self.scale * shrink)

    @property
    def keys(self) -> Hashes:
        return self.arrays[0]

    @property
    def width(self) -> int:
        return self.table.width

    def scores(self, keys: Hashes) -> NDArray[np.int32]:
        return self.table.scores(keys)


def _packed(
    keys: Hashes, bias: NDArray[np.int32], rows: NDArray[np.int16], floor: float
) -> list[NDArray[Any]]:
    """The arrays of a WeightTable. A wide one leaves out the weights up to `floor`."""
    if len(bias) <= INLINE_WEIGHTS:
        nothing = np.empty(0, np.uint16)
        return [keys, bias, rows.ravel(), nothing, nothing]
    stored = np.abs(rows) > floor
    stored[_fills_row(stored.sum(axis=1), len(bias))] = True
    counts, classes = stored.sum(axis=1), np.nonzero(stored)[1]
    return [keys, bias, rows[stored], counts.astype(np.uint16), classes.astype(np.uint16)]


def _fills_row(counts: NDArray[np.intp], width: int) -> NDArray[np.bool_]:
    """Whether a key has so many weights that a full row, added with vector code, is faster."""
    return counts * 3 > width


def _file_bytes(weights: NDArray[Any], largest: NDArray[Any], floor: float, width: int) -> int:
    kept = largest > floor
    if width <= INLINE_WEIGHTS:
        return int(kept.sum()) * (4 + INLINE_WEIGHTS)
    counts = ((weights > floor) | (weights < -floor)).sum(axis=1)[kept]
    return int((5 + 2 * np.where(_fills_row(counts, width), width, counts)).sum())


def _narrowed(array: NDArray[Any]) -> NDArray[Any]:
    """A 16-bit array as bytes, if its values fit."""
    if array.itemsize != 2:
        return array
    narrow = array.astype(f"{array.dtype.kind}1")
    return narrow if np.array_equal(narrow, array) else array
