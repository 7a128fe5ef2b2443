"""One decision along a sequence: window templates, and the scorer that reads their keys."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from depparse.features.attributes import Memo, hash_rows
from depparse.features.spelling import SPELLING, spelling_hashes
from depparse.features.window import Columns, Window
from depparse.files.archive import State
from depparse.learning.linear import LinearScorer

_SPELLINGS = Memo(spelling_hashes)


@dataclass(frozen=True)
class Stage:
    window: Window
    scorer: LinearScorer

    def scores(
        self, columns: Columns, segments: NDArray[np.int32], chosen: NDArray[np.bool_] | None = None
    ) -> NDArray[np.int32]:
        return self.scorer.scores(self.window.keys(columns, segments, chosen))

    @classmethod
    def from_state(cls, state: State, available: Sequence[str], width: int) -> "Stage":
        return cls(Window(state["templates"], available), LinearScorer.from_state(state, width))

    def to_state(self) -> State:
        return {"templates": self.window.templates, **self.scorer.to_state()}


def spelling_columns(forms: Iterable[str]) -> dict[str, NDArray[Any]]:
    return dict(zip(SPELLING, hash_rows(_SPELLINGS, forms, len(SPELLING)).T, strict=True))
