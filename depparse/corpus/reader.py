"""Reads CoNLL-U, CoNLL-X and Malt-TAB, a sentence at a time."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from depparse.corpus.batches import BATCH_WORDS
from depparse.corpus.rows import read_plain_rows, runs_of_lines
from depparse.corpus.sentence import EMPTY, EmptyNode, MultiwordToken, Sentence
from depparse.corpus.spreadsheets import unquoted
from depparse.corpus.trees import tree_heads
from depparse.corpus.word import Word
from depparse.errors import InputError, warn
from depparse.files.reading import StrPath, expand_folders, read_lines, source_name

MAX_SENTENCE_LINES = 20_000
_MALT_TAB = 4
_WIDTHS = (_MALT_TAB, 6, 8, 10)
_RANGE = re.compile(r"([0-9]{1,9})-([0-9]{1,9})")
_EMPTY_NODE = re.compile(r"([0-9]{1,9})\.[0-9]+")
_SPACES = re.compile(" +")
_CSV_ROW = re.compile(r"[0-9]+([,;])(?:[^\t ,;]*\1){4}.*_")
_FIRST_WORD = re.compile(r"(1|1-[0-9]+|0\.1)[\t ]")


def read(
    path: StrPath,
    *,
    encoding: str | None = None,
    skip_invalid: bool = False,
    check_trees: bool = True,
) -> Iterator[Sentence]:
    """Stream the sentences of a CoNLL file, of a folder of them, or of standard input (`-`).

    A malformed sentence raises InputError; with `skip_invalid` it is counted in a warning.
    Without `check_trees`, HEAD may hold anything, as in a file that is yet to be parsed.
    """
    for file in expand_folders([path]):
        yield from parse_lines(
            read_lines(file, encoding),
            source_name(file),
            skip_invalid=skip_invalid,
            check_trees=check_trees,
        )


def parse_lines(
    lines: Iterable[str],
    source: str | None = None,
    *,
    skip_invalid: bool = False,
    check_trees: bool = True,
) -> Iterator[Sentence]:
    width = skipped = 0
    first_error = None
    for number, (first_line, block) in enumerate(_blocks(lines, source), 1):
        columns = width or _usual_width(block)
        try:
            sentence = _sentence(block, source, first_line, number, columns, check_trees)
        except InputError as error:
            if not skip_invalid:
                raise
            skipped, first_error = skipped + 1, first_error or error
        else:
            width = columns
            yield sentence
    if skipped:
        warn(f"skipped {skipped} invalid sentence{'s' * (skipped > 1)}; the first: {first_error}")


@dataclass(frozen=True)
class ConllBatch:
    """Sentences still as text, which is cheap to send to another process.

    Each block has its sentence's number and first line.
    """

    blocks: list[tuple[int, int, str]]
    source: str | None
    width: int
    check_trees: bool

    def sentences(self) -> list[Sentence]:
        return [
            _sentence(text.split("\n"), self.source, line, number, self.width, self.check_trees)
            for number, line, text in self.blocks
        ]


def conll_batches(
    lines: Iterable[str], source: str | None, check_trees: bool
) -> Iterator[ConllBatch]:
    blocks, width, size = [], 0, 0
    for number, (first_line, block) in enumerate(_blocks(lines, source), 1):
        width, size = width or _usual_width(block), size + len(block)
        blocks.append((number, first_line, "\n".join(block)))
        if size >= BATCH_WORDS:
            yield ConllBatch(blocks, source, width, check_trees)
            blocks, size = [], 0
    if blocks:
        yield ConllBatch(blocks, source, width, check_trees)


def looks_like_conll(lines: Iterable[str]) -> bool:
    """Whether a file that starts with these lines is a table of words, not running text."""
    for line in lines:
        line = unquoted(line.strip(" \t"))
        if _is_malt_row(line) or _CSV_ROW.match(line):
            return True
        if line.strip() and not line.startswith("#"):
            columns = _split(line.strip())
            if not _FIRST_WORD.match(line.lstrip()):
                return len(columns) == 10 and "\t" in line and columns[0].isdigit()
            if "\t" in line:
                return len(columns) >= _MALT_TAB
            has_head = len(columns) > 7 and columns[6].isdigit()
            return len(columns) in _WIDTHS[1:] and (EMPTY in columns or has_head)
    return False


def _blocks(lines: Iterable[str], source: str | None) -> Iterator[tuple[int, list[str]]]:
    """Each run of non-blank lines with its first line's number. Comments join the next run."""
    comments: list[str] = []
    first_line = 0
    for first_line, run in runs_of_lines(lines, MAX_SENTENCE_LINES):
        if len(comments) + len(run) > MAX_SENTENCE_LINES:
            raise InputError(
                f"the sentence is longer than the limit of {MAX_SENTENCE_LINES:,} lines; "
                "are the blank lines between sentences missing?",
                source,
                first_line,
            )
        if _is_comment(run[-1]) and all(map(_is_comment, run)):
            comments += run
        else:
            yield first_line - len(comments), comments + run  # the words keep their line numbers
            comments = []
    if comments:
        warn("comments with no sentence after them are left out", source, first_line)


def _is_comment(line: str) -> bool:
    return line[0] == "#" and not _is_malt_row(line)


def _is_malt_row(line: str) -> bool:
    columns = line.rstrip(" \t").split("\t")
    return len(columns) == _MALT_TAB and columns[2].isdigit()


def _split(line: str) -> list[str]:
    return line.split("\t") if "\t" in line else _SPACES.split(line)


def _usual_width(block: list[str]) -> int:
    """The number of columns that the first sentence sets for the file."""
    counts = Counter(len(_split(line)) for line in block if not _is_comment(line))
    known = [(count, width) for width, count in counts.items() if width in _WIDTHS]
    return max(known)[1] if known else 10


def _sentence(
    block: list[str], source: str | None, line: int, number: int, width: int, check: bool
) -> Sentence:
    sentence = Sentence([], source=source, line=line)
    try:
        _fill(sentence, block, line, width, check)
    except InputError as error:
        cause = error.cause if sentence.id else f"{error.cause} (sentence {number})"
        raise InputError(cause, source, error.line or line) from None
    return sentence


def _fill(sentence: Sentence, block: list[str], first_line: int, width: int, check: bool) -> None:
    words = sentence.words
    index = -1
    while (index := read_plain_rows(block, index + 1, words) if width == 10 else index + 1) < len(
        block
    ):
        number, line = first_line + index, block[index]
        if line[0] == "#" and (width != _MALT_TAB or len(_split(line)) != _MALT_TAB):
            sentence.comments.append(line)
            continue
        expected = len(words) + 1
        try:
            columns = _ten_columns(line, width, expected)
            name, form, lemma, upos, xpos, feats, head, deprel, deps, misc = columns
            if name != str(expected):
                _add_range_or_empty_node(sentence, columns)
                continue
            parent = int(head) if head.isdecimal() and len(head) < 10 else None
            if check and parent is None and head != EMPTY:
                raise ValueError(f"HEAD should be a word's ID or 0, not {head[:40]!r}")
        except ValueError as error:
            raise InputError(sentence.error(str(error)).cause, line=number) from None
        words.append(Word(expected, form, lemma, upos, xpos, feats, parent, deprel, deps, misc))
    if not words:
        raise sentence.error("the sentence has no words")
    if sentence.multiwords and sentence.multiwords[-1].last > len(words):
        raise sentence.error("a multiword token runs past the last word")
    if check and any(word.head is not None for word in words):
        tree_heads(sentence)


def _ten_columns(line: str, width: int, word_id: int) -> list[str]:
    columns = [column.strip(" ") or EMPTY for column in _split(line)]
    if len(columns) != width:
        hint = "; save it with tabs between the columns" * bool(_CSV_ROW.match(line))
        raise ValueError(f"expected {width} columns but found {len(columns)}: {line[:60]!r}{hint}")
    if width == _MALT_TAB:
        form, tag, head, deprel = columns
        columns = [str(word_id), form, EMPTY, tag, tag, EMPTY, head, deprel]
    return columns + [EMPTY] * (10 - len(columns))


def _add_range_or_empty_node(sentence: Sentence, columns: list[str]) -> None:
    name, previous = columns[0], len(sentence.words)
    if (node := _EMPTY_NODE.fullmatch(name)) and int(node[1]) == previous:
        sentence.empty_nodes.append(EmptyNode(previous, "\t".join(columns)))
    elif (span := _RANGE.fullmatch(name)) and int(span[1]) == previous + 1:
        first, last = int(span[1]), int(span[2])
        if last < first or (sentence.multiwords and sentence.multiwords[-1].last >= first):
            raise ValueError(f"the range {name} is empty or overlaps the one before it")
        token = MultiwordToken(first, last, columns[1], columns[9], tuple(columns[2:9]))
        sentence.multiwords.append(token)
    else:
        raise ValueError(f"IDs are out of order: expected {previous + 1} but found {name[:40]!r}")
