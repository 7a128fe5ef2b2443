"""Reads CoNLL-U, CoNLL-U Plus, CoNLL-X, CoNLL-2009 and Malt-TAB, a sentence at a time."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from depparse.corpus.comments import supply_comments
from depparse.corpus.folders import treebank_files
from depparse.corpus.layouts import (
    CONLLU,
    Declared,
    Layout,
    declared_layout,
    is_comment,
    usual_layout,
)
from depparse.corpus.layouts import looks_like_conll as looks_like_conll
from depparse.corpus.plus import PlusSentence, declared_names
from depparse.corpus.rows import read_tidy_rows, runs_of_lines
from depparse.corpus.sentence import EMPTY, EmptyNode, MultiwordToken, Sentence
from depparse.corpus.trees import tree_heads
from depparse.corpus.word import Word
from depparse.errors import InputError, warn
from depparse.files.decoding import Encoding
from depparse.files.reading import StrPath, read_chunks, source_name, split_lines
from depparse.startup import lazy_pattern, light_dataclass

MAX_SENTENCE_LINES = 20_000
_SMALLEST_CHUNK, _LARGEST_CHUNK = 5_000, 20_000  # lines
_RANGE = lazy_pattern(r"([0-9]{1,9})-([0-9]{1,9})")
_EMPTY_NODE = lazy_pattern(r"([0-9]{1,9})\.[0-9]+")
_NEW_DOCUMENT = lazy_pattern(r"#\s*newdoc(?:\s+id\s*=(.*)|\s.*)?")


def read(
    path: StrPath,
    *,
    encoding: Encoding = None,
    skip_invalid: bool = False,
    check_trees: bool = True,
) -> Iterator[Sentence]:
    """Stream the sentences of a CoNLL file, of a folder of them, or of standard input (`-`).

    A malformed sentence raises InputError; with `skip_invalid` it is counted in a warning.
    Without `check_trees`, HEAD may hold anything, as in a file that is yet to be parsed.
    """
    for file in treebank_files(path, encoding):
        yield from parse_lines(
            split_lines(read_chunks(file, encoding), source_name(file)),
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
    skipped, first_error, document = 0, None, None
    settled: Layout | None = None  # by the first valid sentence
    for number, (first_line, block, declared) in enumerate(_blocks(lines, source), 1):
        layout = declared or settled or usual_layout(block)
        document = document_of(block, document)
        try:
            sentence = _sentence(block, source, first_line, number, layout, check_trees)
        except InputError as error:
            if not skip_invalid:
                raise
            skipped, first_error = skipped + 1, first_error or error
        else:
            settled, sentence.document = layout, document
            yield sentence
    if skipped:
        warn(f"skipped {skipped} invalid sentence{'s' * (skipped > 1)}; the first: {first_error}")


class Place(NamedTuple):
    """A place between a file's sentences: the next line, the next sentence, and the document."""

    line: int = 1
    number: int = 1
    document: str | None = None


_START = Place()


@light_dataclass
class ConllChunk:
    """Sentences still as text, which is cheap to send to another process.

    Each block has its sentence's number, first line, document and text. A sentence with no comments
    gets a `text`, and a `sent_id` made of `id_prefix` and its number.
    """

    blocks: list[tuple[int, int, str | None, str]]
    source: str | None
    layout: Layout
    check_trees: bool
    id_prefix: str

    def sentences(self) -> list[Sentence]:
        found = []
        for number, line, document, text in self.blocks:
            block = text.split("\n")
            found.append(_sentence(block, self.source, line, number, self.layout, self.check_trees))
            found[-1].document = document
            supply_comments(found[-1], f"{self.id_prefix}{number}")
        return found


def conll_chunks(
    lines: Iterable[str],
    source: str | None,
    check_trees: bool,
    id_prefix: str = "",
    place: Place = _START,
) -> Iterator[ConllChunk]:
    """Cuts a file into chunks of whole sentences.

    They start small, so that jobs can share a short file, and grow, which is faster.
    The lines may start at a later `place`, after sentences of CoNLL-U.
    """
    blocks: list[tuple[int, int, str | None, str]] = []
    layout, size, document = CONLLU if place.number > 1 else None, 0, place.document
    runs = _blocks(lines, source, place.line - 1)
    for number, (first_line, block, declared) in enumerate(runs, place.number):
        if blocks and layout and declared and declared != layout:
            yield ConllChunk(blocks, source, layout, check_trees, id_prefix)
            blocks, size = [], 0
        layout, size = declared or layout or usual_layout(block), size + len(block)
        document = document_of(block, document)
        blocks.append((number, first_line, document, "\n".join(block)))
        if size >= _SMALLEST_CHUNK and size >= min(first_line // 4, _LARGEST_CHUNK):
            yield ConllChunk(blocks, source, layout, check_trees, id_prefix)
            blocks, size = [], 0
    if blocks and layout:
        yield ConllChunk(blocks, source, layout, check_trees, id_prefix)


def _blocks(
    lines: Iterable[str], source: str | None, skipped: int = 0
) -> Iterator[tuple[int, list[str], Layout | None]]:
    """Each run of non-blank lines, with its first line's number and the last header's layout.

    Comments join the next run.
    """
    comments: list[str] = []
    first_line, declared = 0, None
    for first_line, run in runs_of_lines(lines, MAX_SENTENCE_LINES, skipped):
        if len(comments) + len(run) > MAX_SENTENCE_LINES:
            raise InputError(
                f"the sentence is longer than the limit of {MAX_SENTENCE_LINES:,} lines; "
                "are the blank lines between sentences missing?",
                source,
                first_line,
            )
        declared = _header_layout(run, source, first_line) or declared
        if run[-1][0] == "#" and all(map(declared.is_comment if declared else is_comment, run)):
            comments += run
        else:
            yield first_line - len(comments), comments + run, declared  # words keep their lines
            comments = []
    if comments:
        warn("comments with no sentence after them are left out", source, first_line)


def document_of(block: list[str], previous: str | None) -> str | None:
    for line in block:
        if line[0] != "#":
            break
        if "newdoc" in line and (opening := _NEW_DOCUMENT.fullmatch(line)):
            previous = (opening[1] or "").strip() or None
    return previous


def _header_layout(run: list[str], source: str | None, first_line: int) -> Layout | None:
    layout = None
    for number, line in enumerate(run, first_line):
        if line[0] != "#":
            break
        if "global.columns" in line and (names := declared_names(line)) is not None:
            try:
                layout = declared_layout(names)
            except ValueError as error:
                raise InputError(str(error), source, number) from None
    return layout


def _sentence(
    block: list[str], source: str | None, line: int, number: int, layout: Layout, check: bool
) -> Sentence:
    if isinstance(layout, Declared):
        body = [each for each in block if declared_names(each) is None]
        headers = len(block) - len(body)
        block, line = body, line + headers
        sentence: Sentence = PlusSentence(
            [], source=source, line=line, column_names=layout.names, has_header=headers > 0
        )
    else:
        sentence = Sentence([], source=source, line=line)
    sentence.number = number
    try:
        _fill(sentence, block, line, layout, check)
    except InputError as error:
        cause = error.cause if sentence.id else f"{error.cause} (sentence {number})"
        raise InputError(cause, source, error.line or line) from None
    return sentence


def _fill(
    sentence: Sentence, block: list[str], first_line: int, layout: Layout, check: bool
) -> None:
    words, index = sentence.words, -1
    has_ten = layout.width == 10 and not isinstance(layout, Declared)
    while (index := read_tidy_rows(block, index + 1, words) if has_ten else index + 1) < len(block):
        number, line = first_line + index, block[index]
        if layout.is_comment(line):
            sentence.comments.append(line)
            continue
        expected = len(words) + 1
        try:
            cells = layout.cells(line)
            columns = layout.ten_columns(cells, expected)
            if isinstance(layout, Declared) and isinstance(sentence, PlusSentence):
                sentence.own_cells[columns[0]] = layout.own_cells(cells)
            name, form, lemma, upos, xpos, feats, head, deprel, deps, misc = columns
            if name != str(expected):
                add_range_or_empty_node(sentence, columns, len(words))
                continue
            parent = _parse_head(head, check)
        except ValueError as error:
            raise InputError(sentence.error(str(error)).cause, line=number) from None
        words.append(Word(expected, form, lemma, upos, xpos, feats, parent, deprel, deps, misc))
    _check_length(sentence, len(words))
    if check and any(word.head is not None for word in words):
        tree_heads(sentence)


def _parse_head(cell: str, check: bool) -> int | None:
    """The number in a HEAD column, or None. With `check`, only `_` may stand for none."""
    head = int(cell) if cell.isdecimal() and len(cell) < 10 else None
    if check and head is None and cell != EMPTY:
        raise ValueError(f"HEAD should be a word's ID or 0, not {cell[:40]!r}")
    return head


def _check_length(sentence: Sentence, length: int) -> None:
    if not length:
        raise sentence.error("the sentence has no words")
    if sentence.multiwords and sentence.multiwords[-1].last > length:
        raise sentence.error("a multiword token runs past the last word")


def add_range_or_empty_node(sentence: Sentence, columns: list[str], previous: int) -> None:
    """Adds a multiword token or an empty node, whose row follows `previous` words."""
    name = columns[0]
    if (node := _EMPTY_NODE.fullmatch(name)) and int(node[1]) == previous:
        sentence.empty_nodes.append(EmptyNode(previous, "\t".join(columns)))
    elif (span := _RANGE.fullmatch(name)) and int(span[1]) == previous + 1:
        first, last = int(span[1]), int(span[2])
        if last < first or (sentence.multiwords and sentence.multiwords[-1].last >= first):
            raise ValueError(f"the range {name} is empty or overlaps the one before it")
        token = MultiwordToken(first, last, columns[1], columns[9], tuple(columns[2:9]))
        sentence.multiwords.append(token)
    else:
        hint = "; is a blank line missing before this sentence?" * (name == "1")
        found = f"found {name[:40]!r}{hint}"
        raise ValueError(f"IDs are out of order: expected {previous + 1} but {found}")
