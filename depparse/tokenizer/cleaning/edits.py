"""A text after some edits, which maps its offsets back to the text as it was."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from depparse.batch.column import Rows
from depparse.startup import light_dataclass


class Edit(NamedTuple):
    """Replaces the characters from `start` to `end` with `text`."""

    start: int
    end: int
    text: str


@light_dataclass
class EditedText:
    """A text, with the `rounds` of edits that made it.

    A round is a (4, edits) array: each edit's start and end before it, and then after it.
    """

    text: str
    rounds: tuple[Rows, ...] = ()

    def edited(self, edits: Iterable[Edit]) -> "EditedText":
        """The text after one more round. Of edits that overlap, the first to start is made."""
        if not (edits := list(edits)):
            return self
        pieces, spans, done, size = [], [(-1, -1, -1, -1)], 0, 0
        for start, end, text in sorted(edits, key=lambda edit: (edit.start, -edit.end)):
            if start >= done:
                pieces += [self.text[done:start], text]
                size += start - done + len(text)
                spans.append((start, end, size - len(text), size))
                done = end
        return EditedText("".join(pieces) + self.text[done:], (*self.rounds, np.array(spans).T))

    def typed_spans(self, starts: Rows, ends: Rows) -> tuple[Rows, Rows]:
        """Where spans were before the edits. One that touches a replacement takes all of it."""
        for edits in reversed(self.rounds):
            starts, ends = _origins(edits, starts)[0], _origins(edits, ends - 1)[1]
        return starts, ends


def _origins(edits: Rows, offsets: Rows) -> tuple[Rows, Rows]:
    """The span that the character at each offset comes from."""
    old_start, old_end, _, end = edits[:, np.searchsorted(edits[2], offsets, "right") - 1]
    is_replaced, moved = offsets < end, offsets + old_end - end
    return np.where(is_replaced, old_start, moved), np.where(is_replaced, old_end, moved + 1)
