"""One decision along a sequence: window templates, and the scorer that reads their keys."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from depparse.batch.column import Flags, Rows
from depparse.features.window import Columns, Window, chosen_rows
from depparse.files.archive import State
from depparse.learning.linear import LinearScorer
from depparse.startup import holder


@holder
class Stage:
    window: Window
    scorer: LinearScorer

    def scores(
        self,
        columns: Columns,
        segments: NDArray[np.int32],
        chosen: Flags | None = None,
        types: Rows | None = None,
    ) -> NDArray[np.int32]:
        slider = self.window.over(columns, segments, types)
        return self.scorer.table.scores_along(slider, chosen_rows(segments, chosen))

    @classmethod
    def from_state(cls, state: State, available: Sequence[str], width: int) -> "Stage":
        return cls(Window(state["templates"], available), LinearScorer.from_state(state, width))

    def to_state(self) -> State:
        return {"templates": self.window.templates, **self.scorer.to_state()}
