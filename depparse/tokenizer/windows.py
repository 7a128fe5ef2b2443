"""Reads a stream of text a window at a time, and splits each window into tokens and sentences.

A window starts at a sentence that the one before has settled. That place is nearly always the one
that `likely_cut` guesses from the bare text, so workers can split the next windows meanwhile.
"""

from collections import deque
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from depparse.errors import InputError
from depparse.startup import lazy_pattern
from depparse.tokenizer.cleaning.blanks import long_blanks
from depparse.tokenizer.cleaning.edits import EditedText
from depparse.tokenizer.splitter import Splitter, Tokens, split_at_spaces
from depparse.tokenizer.typography import LINE_BREAK, without_terminal_codes
from depparse.workers.outcomes import Outcome
from depparse.workers.streams import Preparation

SIZE = 1 << 17  # characters
_LONGEST_MARKUP = (
    4_096  # characters at a window's end, which may be a tag or a cue that is cut short
)
_LEAD = 400  # characters before those, so that a guess leaves the splitter enough to look ahead at
_LAST_LINE = lazy_pattern(r"(?s).*\n(?=\w)")
_LAST_PARAGRAPH = lazy_pattern(r"(?s).*\n\r?\n(?=\w)")
_LAST_SENTENCE = lazy_pattern(r"(?s).*(?:[^\W\d_]{5}[.?!]\s+(?=[^\W\d_a-z])|。\s*(?=\w))")


class Reading(NamedTuple):
    """A text as the splitter read it, with the same tokens as offsets into that."""

    text: str
    tokens: Tokens


class Window(NamedTuple):
    """A text to split. `mode` is `text`, `lines` or `tokens`."""

    text: str
    mode: str


Split = tuple[Tokens, NDArray[np.bool_], Reading | None]


class Windows:
    """The windows of one text. With a `preparation` whose work is `split`, they are split ahead."""

    def __init__(
        self,
        chunks: Iterable[str],
        mode: str,
        splitter: Splitter | None,
        preparation: Preparation | None = None,
    ) -> None:
        self._chunks, self._mode, self._splitter = iter(chunks), mode, splitter
        self._preparation = preparation
        # Chunks with their offsets. One string would be copied at each read, and grows with jobs.
        self._held: deque[tuple[int, str]] = deque()
        self._length = 0  # of all that has been read
        self._fault: InputError | None = None  # which reading ahead has met
        self._ahead: deque[tuple[int, Callable[[], Outcome]]] = deque()
        self._guess: int | None = 0  # the start of the window after those

    def text(self, start: int, size: int) -> tuple[str, bool]:
        """The text of a window, and whether it is the last."""
        end = start + size
        while self._length <= end and (chunk := self._next_chunk()):
            self._held.append((self._length, chunk))
            self._length += len(chunk)
        pieces = [chunk[max(start - at, 0) : end - at] for at, chunk in self._held if at < end]
        return "".join(pieces), self._length <= end

    def split(self, start: int, margin: str, text: str, is_last: bool) -> Split:
        """The splitting of the window that `text` has given, behind a quoted line's `margin`."""
        while len(self._held) > 1 and self._held[1][0] <= start:
            self._held.popleft()
        preparation, wait = self._preparation, None
        was_guessed = start == (self._ahead[0][0] if self._ahead else self._guess)
        is_usual = was_guessed and not margin and len(text) <= SIZE
        if is_usual and self._ahead:
            wait = self._ahead.popleft()[1]
        elif not is_last:
            self._ahead.clear()
            self._guess = self._after(start, text)
            if is_usual and preparation and preparation.depth:
                wait = preparation.submit(Window(text, self._mode))
        if is_usual and not is_last:  # after a wrong guess, the next must prove itself first
            self._split_ahead()
        found: Split = (
            wait().unwrap() if wait else split(Window(margin + text, self._mode), self._splitter)
        )
        return found

    def _split_ahead(self) -> None:
        preparation = self._preparation
        while preparation and len(self._ahead) < preparation.depth and (start := self._guess):
            try:
                text, is_last = self.text(start, SIZE)
            except InputError:  # which is raised again when that text is needed
                return
            self._ahead.append((start, preparation.submit(Window(text, self._mode))))
            self._guess = None if is_last else self._after(start, text)

    def _after(self, start: int, text: str) -> int | None:
        return (cut := likely_cut(text, self._mode)) and start + cut

    def _next_chunk(self) -> str | None:
        if self._fault:
            raise self._fault
        try:
            return next(filter(None, self._chunks), None)
        except InputError as error:
            self._fault = error
            raise


def sure_end(size: int) -> int:
    """The offset in a window up to which no later text can change the tokens."""
    return size - min(size // 2, _LONGEST_MARKUP)


def likely_cut(text: str, mode: str) -> int | None:
    """Where the last paragraph, or else sentence, seems to start in a window's sure part."""
    for pattern in (_LAST_PARAGRAPH, _LAST_SENTENCE) if mode == "text" else (_LAST_LINE,):
        if found := pattern.match(text, 0, max(sure_end(len(text)) - _LEAD, 0)):
            return found.end()
    return None


def split(window: Window, splitter: Splitter | None) -> Split:
    """The tokens as typed, which of them close a sentence, and the clean reading."""
    text, mode = window
    by_lines = mode == "lines"
    if splitter:
        read = splitter.rules.clean(text, by_lines)
    else:
        read = EditedText(without_terminal_codes(text))
    is_cleaned = bool(read.rounds)
    if len(read.text) > SIZE:
        read = read.edited(long_blanks(read.text))
    read = read if read.text else EditedText(" ")  # it was all markup
    if mode == "tokens" or splitter is None:
        tokens = split_at_spaces(read.text, LINE_BREAK)
        closes = tokens.closes_segment()
    else:
        tokens, closes = splitter.split(read.text, by_lines)
    if not read.rounds or not len(closes):
        return tokens, closes, None
    starts, ends = read.typed_spans(tokens.starts, tokens.ends)
    is_last = np.append(ends[:-1] <= starts[1:], True)  # else one typed character made both
    is_first, merged = np.roll(is_last, 1), tokens.select(is_last)
    clean = Reading(read.text, merged._replace(starts=tokens.starts[is_first]))
    typed = merged._replace(starts=starts[is_first], ends=ends[is_last])
    return typed, closes[is_last], clean if is_cleaned else None
