"""Long runs of white space, which are shortened before splitting so that they cost no memory."""

import re
from collections.abc import Iterator

from depparse.startup import lazy_pattern
from depparse.tokenizer.cleaning.edits import Edit
from depparse.tokenizer.typography import LINE_BREAK, PARAGRAPH_BREAK

MAX_BLANK_LENGTH = 1_000_000

_SPACE = r"\s\x00-\x1f\x7f-\x9f\u200b"
_INVISIBLE = r"\xad\u200c-\u200f\u2060\ufeff"
_LONG_BLANK = lazy_pattern(rf"[{_SPACE}](?<![{_SPACE}].)[{_SPACE}{_INVISIBLE}]{{500,}}+", re.DOTALL)


def long_blanks(text: str) -> Iterator[Edit]:
    for blank in _LONG_BLANK.finditer(text):
        start, end = blank.span()
        short = "\n" if LINE_BREAK.search(text, start, end) else " "
        yield Edit(start, end, "\n\n" if PARAGRAPH_BREAK.search(text, start, end) else short)
