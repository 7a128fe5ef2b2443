"""Long runs of white space, which are shortened before splitting so that they cost no memory."""

import re

import numpy as np
from numpy.typing import NDArray

from depparse.startup import lazy_pattern, light_dataclass
from depparse.tokenizer.splitter import LINE_BREAK, PARAGRAPH_BREAK

MAX_BLANK_LENGTH = 1_000_000

_SPACE = r"\s\x00-\x1f\x7f-\x9f\u200b"
_INVISIBLE = r"\xad\u200c-\u200f\u2060\ufeff"
_LONG_BLANK = lazy_pattern(rf"[{_SPACE}](?<![{_SPACE}].)[{_SPACE}{_INVISIBLE}]{{500,}}+", re.DOTALL)


class BlankTooLongError(ValueError):
    def __init__(self, offset: int) -> None:
        super().__init__(
            f"a run of white space is over the limit of {MAX_BLANK_LENGTH:,} characters"
        )
        self.offset = offset


@light_dataclass
class Squeezed:
    """A text with its long runs of white space shortened.

    From each of the offsets `places` on, `text` lacks as many characters as `removed` says.
    """

    text: str
    places: list[int]
    removed: list[int]

    @classmethod
    def of(cls, text: str) -> "Squeezed":
        pieces, places, removed, done = [], [0], [0], 0
        for blank in _LONG_BLANK.finditer(text):
            start, end = blank.span()
            if end - start > MAX_BLANK_LENGTH:
                raise BlankTooLongError(start)
            short = "\n" if LINE_BREAK.search(text, start, end) else " "
            short = "\n\n" if PARAGRAPH_BREAK.search(text, start, end) else short
            pieces += [text[done:start], short]
            removed.append(removed[-1] + end - start - len(short))
            places.append(end - removed[-1])
            done = end
        return cls("".join(pieces) + text[done:], places, removed)

    def restore(self, offsets: NDArray[np.intp]) -> NDArray[np.intp]:
        """Offsets of tokens, in the text as it was."""
        blanks = np.searchsorted(self.places, offsets, "right") - 1
        return np.asarray(offsets + np.array(self.removed)[blanks])
