"""Cuts a stream of text into passages of whole sentences, which can be analysed apart."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from depparse.errors import InputError, warn
from depparse.startup import light_dataclass
from depparse.tokenizer.blanks import BlankTooLongError, Squeezed
from depparse.tokenizer.splitter import (
    LINE_BREAK,
    MAX_TOKEN_LENGTH,
    PARAGRAPH_BREAK,
    Splitter,
    Tokens,
    split_at_spaces,
)
from depparse.tokenizer.typography import without_terminal_codes

MAX_SENTENCE_LENGTH = 500
_WINDOW = 1 << 17
_LOOKAHEAD = 10  # tokens at a window's end, whose splitting the text after it might change


@light_dataclass
class Origin:
    """Where a text comes from. `document` numbers it when there are several in one output."""

    source: str | None = None
    document: int | None = None


class DocumentSpan(NamedTuple):
    """The part of a passage's text that one document has. `line` is its place in a table."""

    start: int
    end: int
    id: str | None = None
    number: int | None = None
    line: int | None = None
    kept: tuple[str, ...] = ()


@light_dataclass
class Passage:
    """Whole sentences with their tokens: a piece of one document, or several whole ones.

    `offset`, `line` and `number` say where it starts. `closes` flags the last token of each
    sentence.
    """

    mode: str
    text: str
    tokens: Tokens
    closes: NDArray[np.bool_]
    source: str | None
    extents: Sequence[DocumentSpan]
    offset: int
    line: int
    number: int
    opens_paragraph: bool
    ends_text: bool


def passages(
    chunks: Iterable[str], mode: str, splitter: Splitter | None, origin: Origin
) -> Iterator[Passage]:
    """Cuts a text into passages. `mode` is `text`, `lines` or, with no splitter, `tokens`."""
    chunks, pending, size = iter(chunks), "", _WINDOW
    start, offset, line, number, opens_paragraph, warned = 0, 0, 1, 1, True, False
    name = "_".join((origin.source or "").split()) if origin.document else None
    while True:
        while len(pending) - start <= size and (chunk := next(chunks, None)) is not None:
            pending, start = pending[start:] + chunk, 0
        text, is_last = pending[start : start + size], len(pending) - start <= size
        if not text:
            return
        try:
            tokens, closes = _split(text, mode, splitter)
        except BlankTooLongError as error:
            line += text.count("\n", 0, error.offset)
            raise InputError(str(error), origin.source, line) from None
        overlong = _limit_length(tokens, closes)
        count = len(closes) if is_last else _settled(tokens, closes)
        if not count:
            if is_last:
                return
            size *= 2
            continue
        if not warned and overlong is not None and overlong < count:
            cause = (
                f"a sentence is split at the limit of {MAX_SENTENCE_LENGTH} tokens, or a token at "
                f"the limit of {MAX_TOKEN_LENGTH:,} characters, here and perhaps further on"
            )
            warn(cause, origin.source, line + text.count("\n", 0, tokens.starts[overlong]))
            warned = True
        text = text if is_last else text[: tokens.starts[count]]
        kept, closes = tokens.select(slice(count)), closes[:count]
        place = (
            origin.source,
            [DocumentSpan(0, len(text), name, origin.document)],
            offset,
            line,
            number,
        )
        yield Passage(mode, text, kept, closes, *place, opens_paragraph, is_last)
        opens_paragraph = parts_paragraphs(text[kept.ends[-1] :])
        start, offset, size = start + len(text), offset + len(text), _WINDOW
        line, number = line + text.count("\n"), number + int(closes.sum())


def _split(text: str, mode: str, splitter: Splitter | None) -> tuple[Tokens, NDArray[np.bool_]]:
    text = splitter.rules.blanked(text) if splitter else without_terminal_codes(text)
    squeezed = Squeezed.of(text) if len(text) > _WINDOW else None
    text = squeezed.text if squeezed else text
    if mode == "tokens" or splitter is None:
        tokens = split_at_spaces(text, LINE_BREAK)
        closes = tokens.closes_segment()
    else:
        tokens, closes = splitter.split(text, by_lines=mode == "lines")
    if squeezed:
        tokens = Tokens(squeezed.restore(tokens.starts), squeezed.restore(tokens.ends), tokens[2])
    return tokens, closes


def parts_paragraphs(gap: str) -> bool:
    return gap != " " and bool(PARAGRAPH_BREAK.search(without_terminal_codes(gap)))


def _limit_length(tokens: Tokens, closes: NDArray[np.bool_]) -> int | None:
    """Close sentences at the limit, and give the first token that a limit has touched."""
    lasts = np.flatnonzero(closes)
    firsts = np.append(0, lasts + 1)[:-1]
    too_long = lasts - firsts >= MAX_SENTENCE_LENGTH
    for first, last in zip(firsts[too_long], lasts[too_long], strict=True):
        closes[first + MAX_SENTENCE_LENGTH - 1 : last : MAX_SENTENCE_LENGTH] = True
    touched = [*firsts[too_long], *np.flatnonzero(tokens.ends - tokens.starts >= MAX_TOKEN_LENGTH)]
    return int(min(touched)) if touched else None


def _settled(tokens: Tokens, closes: NDArray[np.bool_]) -> int:
    """How many tokens no later text can change: whole segments if possible, else sentences."""
    for candidates in (tokens.closes_segment()[:-1], closes[:-_LOOKAHEAD]):
        if candidates.any():
            return int(np.flatnonzero(candidates)[-1]) + 1
    return 0
