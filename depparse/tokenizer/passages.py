"""Cuts a stream of text into passages of whole sentences, which can be analysed apart."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from depparse.errors import InputError, warn
from depparse.startup import light_dataclass
from depparse.tokenizer.cleaning.blanks import MAX_BLANK_LENGTH, long_blanks
from depparse.tokenizer.cleaning.edits import EditedText
from depparse.tokenizer.splitter import MAX_TOKEN_LENGTH, Splitter, Tokens, split_at_spaces
from depparse.tokenizer.typography import LINE_BREAK, PARAGRAPH_BREAK, without_terminal_codes

MAX_SENTENCE_LENGTH = 500
OVER_THE_LIMITS = (
    f"a sentence is split at the limit of {MAX_SENTENCE_LENGTH} tokens, or a token at "
    f"the limit of {MAX_TOKEN_LENGTH:,} characters, here and perhaps further on"
)
_WINDOW = 1 << 17
_LOOKAHEAD = 10  # tokens at a window's end, whose splitting the text after it might change
_LONGEST_MARKUP = 4_096  # characters there, which may be a tag or a cue that is cut short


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


class Reading(NamedTuple):
    """A text as the splitter read it, with the same tokens as offsets into that."""

    text: str
    tokens: Tokens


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
    chunks: Iterable[str], mode: str, splitter: Splitter | None, origin: Origin
) -> Iterator[Passage]:
    """Cuts a text into passages. `mode` is `text`, `lines` or, with no splitter, `tokens`."""
    chunks, pending, size = iter(chunks), "", _WINDOW
    start, offset, line, number, opens_paragraph, warned = 0, 0, 1, 1, True, False
    margin = ""  # of the quoted line in which the window starts
    name = "_".join((origin.source or "").split()) if origin.document else None
    while True:
        while len(pending) - start <= size and (chunk := next(chunks, None)) is not None:
            pending, start = pending[start:] + chunk, 0
        text, is_last = pending[start : start + size], len(pending) - start <= size
        if not text:
            return
        tokens, closes, clean = _split(margin + text, mode, splitter)
        tokens = tokens._replace(starts=tokens.starts - len(margin), ends=tokens.ends - len(margin))
        if len(text) > MAX_BLANK_LENGTH:
            _check_gaps(text, tokens, origin.source, line)
        overlong = _limit_length(tokens, closes)
        count = len(closes) if is_last else _settled(tokens, closes, len(text))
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
        text = text if is_last else text[: tokens.starts[count]]
        kept, closes = tokens.select(slice(count)), closes[:count]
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
        read = clean or Reading(text, kept)
        margin = _last_margin(text, kept.starts, margin) if clean else ""
        opens_paragraph = parts_paragraphs(read.text[read.tokens.ends[-1] :])
        start, offset, size = start + len(text), offset + len(text), _WINDOW
        line, number = line + text.count("\n"), number + int(closes.sum())


def _split(
    text: str, mode: str, splitter: Splitter | None
) -> tuple[Tokens, NDArray[np.bool_], Reading | None]:
    """The tokens as typed, which of them close a sentence, and the clean reading."""
    by_lines = mode == "lines"
    if splitter:
        read = splitter.rules.clean(text, by_lines)
    else:
        read = EditedText(without_terminal_codes(text))
    is_cleaned = bool(read.rounds)
    if len(read.text) > _WINDOW:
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


def _settled(tokens: Tokens, closes: NDArray[np.bool_], size: int) -> int:
    """How many tokens no later text can change: whole segments if possible, else sentences."""
    sure = np.searchsorted(tokens.starts, size - min(size // 2, _LONGEST_MARKUP))
    for candidates in (tokens.closes_segment()[:sure][:-1], closes[:sure][:-_LOOKAHEAD]):
        if candidates.any():
            return int(np.flatnonzero(candidates)[-1]) + 1
    return 0
