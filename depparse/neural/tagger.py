"""Tags from the encoder's vectors."""

from typing import NamedTuple

import numpy as np

from depparse.batch.batch import Batch
from depparse.batch.column import Column, Rows
from depparse.batch.tag import NO_TAG, Tag
from depparse.files.archive import State
from depparse.neural.encoder import Encoder, Latest
from depparse.neural.layers import Matrix
from depparse.tagger.tags import best_allowed, given_parts

_MARGIN = 3.0  # in nats: a tag this near the best is still in the running
_STRETCH = 256  # words whose scores stay in the processor's cache


class LikelyTags(NamedTuple):
    """The numbers of each row's tags, at least one, with the best first."""

    rows: Rows
    numbers: Rows


class NeuralTagger:
    """A joint tag scores the sum of its own output and those of its UPOS, XPOS and features."""

    def __init__(self, encoder: Encoder, tags: list[Tag]) -> None:
        self.encoder, self.tags = encoder, tags
        self.output = encoder.output("tags")
        if self.output.outputs != len(tags):
            raise ValueError("the tagger's output does not fit its tags")
        self.likely = Latest(self._likely)

    def predict(self, batch: Batch) -> Column[Tag]:
        (rows, numbers), given = self.likely(batch), given_parts(batch)
        best = numbers[np.diff(rows, prepend=-1) > 0]
        if (has_given := given.array(NO_TAG.__ne__, bool)).any():
            scores = self.output(self.encoder.encode(batch)[has_given])
            choices = [[tag] for tag in self.tags]
            best[has_given] = best_allowed(scores, given.select(has_given), choices)
        return Column.chosen(self.tags, best)

    def _likely(self, batch: Batch) -> LikelyTags:
        vectors, found = self.encoder.encode(batch), [np.empty((2, 0), np.intp)]
        for first in range(0, len(vectors), _STRETCH):
            found.append(_near_the_best(self.output(vectors[first : first + _STRETCH])))
            found[-1][0] += first
        return LikelyTags(*np.hstack(found))

    def to_state(self) -> State:
        return {"kind": "neural", "tags": self.tags}


def _near_the_best(scores: Matrix) -> Rows:
    every, best = np.arange(len(scores)), scores.argmax(axis=1)
    is_near = scores > scores[every, best, None] - _MARGIN
    is_near[every, best] = True  # even if it is not a number
    places = np.array(np.divmod(np.flatnonzero(is_near), scores.shape[1]))
    return places[:, np.lexsort([-scores[*places], places[0]])]
