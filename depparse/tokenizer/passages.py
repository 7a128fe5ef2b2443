"""Cuts a stream of text into passages of whole sentences, which can be analysed apart."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from depparse.errors import InputError, warn
from depparse.startup import light_dataclass
from depparse.tokenizer import windows
from depparse.tokenizer.cleaning.blanks import MAX_BLANK_LENGTH
from depparse.tokenizer.splitter import MAX_TOKEN_LENGTH, Splitter, Tokens
from depparse.tokenizer.typography import PARAGRAPH_BREAK, without_terminal_codes
from depparse.tokenizer.windows import Reading, Windows, likely_cut, sure_end
from depparse.workers.streams import Preparation

MAX_SENTENCE_LENGTH = 500
OVER_THE_LIMITS = (
    f"a sentence is split at the limit of {MAX_SENTENCE_LENGTH} tokens, or a token at "
    f"the limit of {MAX_TOKEN_LENGTH:,} characters, here and perhaps further on"
)
_SAFE_LENGTH = min(MAX_SENTENCE_LENGTH, MAX_TOKEN_LENGTH)  # a shorter text can reach no limit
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
    sentence. `clean` is its reading, if that differs from what was typed.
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
    clean: Reading | None = None


def passages(
    chunks: Iterable[str],
    mode: str,
    splitter: Splitter | None,
    origin: Origin,
    preparation: Preparation | None = None,
) -> Iterator[Passage]:
    """Cuts a text into passages. `mode` is `text`, `lines` or, with no splitter, `tokens`."""
    stream, size = Windows(chunks, mode, splitter, preparation), windows.SIZE
    offset, line, number, opens_paragraph, warned = 0, 1, 1, True, False
    margin = ""  # of the quoted line in which the window starts
    name = "_".join((origin.source or "").split()) if origin.document else None
    while True:
        text, is_last = stream.text(offset, size)
        if not text:
            return
        tokens, closes, clean = stream.split(offset, margin, text, is_last)
        if shift := len(margin):
            tokens = tokens._replace(starts=tokens.starts - shift, ends=tokens.ends - shift)
        if len(text) > MAX_BLANK_LENGTH:
            _check_gaps(text, tokens, origin.source, line)
        overlong = _limit_length(tokens, closes) if len(text) >= _SAFE_LENGTH else None
        count = len(closes) if is_last else _settled(tokens, closes, text, mode)
        if not count:
            if is_last:
                return
            size *= 2
            continue
        if not warned and overlong is not None and overlong < count:
            warn(
                OVER_THE_LIMITS, origin.source, line + text.count("\n", 0, tokens.starts[overlong])
            )
            warned = True
        kept = tokens
        if not is_last:
            text, kept = text[: tokens.starts[count]], tokens.select(slice(count))
            closes = closes[:count]
        place = (
            origin.source,
            [DocumentSpan(0, len(text), name, origin.document)],
            offset,
            line,
            number,
        )
        if clean and not is_last:
            clean = Reading(
                clean.text[: clean.tokens.starts[count]], clean.tokens.select(slice(count))
            )
        yield Passage(mode, text, kept, closes, *place, opens_paragraph, is_last, clean)
        if is_last:
            return
        read = clean or Reading(text, kept)
        margin = _last_margin(text, kept.starts, margin) if clean else ""
        opens_paragraph = parts_paragraphs(read.text[read.tokens.ends[-1] :])
        offset, size = offset + len(text), windows.SIZE
        line, number = line + text.count("\n"), number + int(closes.sum())


def _last_margin(text: str, starts: NDArray[np.intp], earlier: str) -> str:
    """The quotation marks that were passed over at the start of the text's last line."""
    if not (line := text.rfind("\n") + 1):
        return earlier
    first = np.append(starts, len(text))[np.searchsorted(starts, line)]
    marks = text[line:first].count(">") * (not text[line:first].strip("> \t"))
    return "> " * marks


def _check_gaps(text: str, tokens: Tokens, source: str | None, line: int) -> None:
    starts = np.append(0, tokens.ends)
    for start in starts[np.append(tokens.starts, len(text)) - starts > MAX_BLANK_LENGTH][:1]:
        cause = f"a run of white space is over the limit of {MAX_BLANK_LENGTH:,} characters"
        raise InputError(cause, source, line + text.count("\n", 0, start))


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


def _settled(tokens: Tokens, closes: NDArray[np.bool_], text: str, mode: str) -> int:
    """How many tokens no later text can change: whole segments if possible, else sentences."""
    cut = likely_cut(text, mode) or 0
    guess, sure = tokens.starts.searchsorted([cut, sure_end(len(text))]).tolist()
    for candidates in (tokens.closes_segment()[:sure][:-1], closes[:sure][:-_LOOKAHEAD]):
        if 0 < guess <= len(candidates) and candidates[guess - 1] and tokens.starts[guess] == cut:
            return int(guess)
        if candidates.any():
            return int(np.flatnonzero(candidates)[-1]) + 1
    return 0
