"""Trained classifiers, as the components call them."""

from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from depparse.batch.column import Flags, Rows
from depparse.features.attributes import Hashes
from depparse.features.window import Columns, Window, chosen_rows
from depparse.files.archive import State
from depparse.learning.linear import LinearClassifier
from depparse.startup import light_dataclass


class Classifier(Protocol):
    """A trained classifier, which scores each class from an example's feature keys."""

    @property
    def width(self) -> int:
        """The number of classes."""

    def scores(self, keys: Hashes) -> NDArray[Any]:
        """(examples, templates) keys to (examples, width) scores, of which the highest wins."""

    def to_state(self) -> State: ...


def load_classifier(state: State, width: int) -> Classifier:
    if state["kind"] == "linear":
        return LinearClassifier.from_state(state, width)
    from depparse.learning.nonlinear import EstimatorClassifier  # scikit-learn is slow to import

    return EstimatorClassifier.from_state(state, width)


@light_dataclass
class WindowClassifier:
    """A linear classifier with its window templates: one decision for each row of a sequence."""

    window: Window
    linear: LinearClassifier

    def scores(
        self,
        columns: Columns,
        segments: NDArray[np.int32],
        chosen: Flags | None = None,
        types: Rows | None = None,
    ) -> NDArray[np.int32]:
        return self.scores_at(chosen_rows(segments, chosen), columns, segments, types)

    def scores_at(
        self, rows: Rows, columns: Columns, segments: NDArray[np.int32], types: Rows | None = None
    ) -> NDArray[np.int32]:
        if not len(rows):
            return np.empty((0, self.linear.width), np.int32)
        return self.linear.table.scores_along(self.window.over(columns, segments, types), rows)

    @classmethod
    def from_state(cls, state: State, available: Sequence[str], width: int) -> "WindowClassifier":
        return cls(Window(state["templates"], available), LinearClassifier.from_state(state, width))

    def to_state(self) -> State:
        return {"templates": self.window.templates, **self.linear.to_state()}
