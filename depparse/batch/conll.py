"""Reads a CoNLL file as chunks, and a chunk as a batch. Tidy CoNLL-U needs no Word on the way."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from depparse.batch.batch import NO_HEAD, Batch, DeferredBatch, SentenceInfo, Tag
from depparse.batch.column import Column, Memo, Rows
from depparse.batch.loops import are_trees, numbered_cells
from depparse.corpus.layouts import CONLLU
from depparse.corpus.reader import (
    MAX_SENTENCE_LINES,
    ConllChunk,
    Place,
    add_range_or_empty_node,
    conll_chunks,
    document_of,
)
from depparse.corpus.scanning import scan
from depparse.corpus.sentence import Sentence
from depparse.files.reading import split_lines
from depparse.startup import light_dataclass

_SMALLEST_CHUNK, _LARGEST_CHUNK = 250_000, 1_000_000  # characters
_NOT_A_NUMBER = -2
_TAGS = Memo[str, Tag](lambda cells: Tag(*cells.split("\t")))
_NO_ROWS = Sentence([])


class Scan(NamedTuple):
    """Where the cells of tidy CoNLL-U are.

    `edges` are the places of its tabs and line ends, and `rows` has each word's first edge.
    A head is -1 for `_`, -2 for other ASCII that is no number, and -3 for anything else.
    `lengths` and `lines` count each sentence's words and lines. Any other line has a row in
    `others`: its sentence, the number of words before it there, its start and its end.
    """

    edges: NDArray[np.int32]
    rows: Rows
    heads: Rows
    lengths: Rows
    lines: Rows
    others: Rows

    @classmethod
    def of(cls, text: str) -> "Scan | None":
        found = "\r" not in text and "\ufeff" not in text and scan(text, MAX_SENTENCE_LINES)
        return cls(*found) if found else None


@light_dataclass
class TidyChunk:
    """Whole sentences of faultless CoNLL-U as one text, and the place where it starts."""

    text: str
    source: str | None
    place: Place
    check_trees: bool

    def __reduce__(self) -> tuple[Any, ...]:
        """The scan is quicker to repeat than to send."""
        return TidyChunk, (self.text, self.source, self.place, self.check_trees)

    @cached_property
    def scan(self) -> Scan | None:
        return Scan.of(self.text)

    def comments_opening(self, *words: str) -> list[str]:
        """The comments that have one of these words after their `#`, and perhaps some others."""
        if not self.scan:
            return []
        starts, ends = self.scan.others[:, 2:].T
        openings = Column.of_spans(self.text, starts, np.minimum(starts + 3, ends))
        chosen = openings.flags(
            lambda start: start[0] == "#" and any(w.startswith(start[1:].strip()) for w in words),
        )
        return [self.text[start:end] for start, end in self.scan.others[chosen, 2:].tolist()]

    def places(self) -> Iterator[Place]:
        assert self.scan
        line, number, document = self.place
        for count in self.scan.lines.tolist():
            yield Place(line, number, document)
            line, number = line + count, number + 1


def read_conll_chunks(
    pieces: Iterable[str], source: str | None, check_trees: bool, id_prefix: str = ""
) -> Iterator[TidyChunk | ConllChunk]:
    """Cuts a file's text into chunks. From the first that is untidy on, it is read by lines."""
    pieces, held, size, place = filter(None, pieces), [], 0, Place()
    for piece in chain(pieces, [""]):
        held.append(piece)
        size += len(piece)
        if piece and size < min(max(_SMALLEST_CHUNK, 10 * place.line), _LARGEST_CHUNK):
            continue
        before, blank, rest = piece.rpartition("\n\n")
        if piece and not blank and size < 4 * _LARGEST_CHUNK:
            continue
        chunk = TidyChunk("".join([*held[:-1], before, blank]), source, place, check_trees)
        headers = chunk.comments_opening("global", "newdoc")
        if not chunk.scan or any("global.columns" in each for each in headers):
            break
        yield chunk
        lines, document = int(chunk.scan.lines.sum()), document_of(headers, place.document)
        place = Place(place.line + lines, place.number + len(chunk.scan.lengths), document)
        held, size = [rest], len(rest)
    remaining = split_lines(chain(held, pieces), source, place.line - 1)
    yield from conll_chunks(remaining, source, check_trees, id_prefix, place)


def conll_batch(chunk: TidyChunk | ConllChunk) -> Batch:
    """The chunk's batch. What is untidy goes to the reader that mends it or names its fault."""
    if batch := tidy_batch(chunk):
        return batch
    if isinstance(chunk, ConllChunk):
        return Batch.of(chunk.sentences())
    parts = conll_chunks(chunk.text.split("\n"), chunk.source, chunk.check_trees, "", chunk.place)
    return Batch.of([sentence for part in parts for sentence in part.sentences()])


def tidy_batch(chunk: TidyChunk | ConllChunk) -> Batch | None:
    """The chunk's batch, or None if any of its sentences is not faultless CoNLL-U.

    A column is cut out of the text only when it is first wanted.
    """
    if isinstance(chunk, TidyChunk):
        text, found, places = chunk.text, chunk.scan, chunk.places()
    else:
        text = "".join(f"{block[-1]}\n\n" for block in chunk.blocks)
        found = Scan.of(text) if chunk.layout == CONLLU else None
        places = (Place(line, number, document) for number, line, document, _ in chunk.blocks)
    if not found or found.heads.min() < (NO_HEAD if chunk.check_trees else _NOT_A_NUMBER):
        return None

    def cells(first: int, last: int) -> Column[str]:
        return Column(*numbered_cells(text, found.edges, found.rows, first, last))

    batch = DeferredBatch.made_by(
        info=lambda: list(_info(text, found, places, chunk.source)),
        lengths=lambda: found.lengths,
        forms=lambda: cells(1, 1),
        lemmas=lambda: cells(2, 2),
        tags=lambda: cells(3, 5).map(_TAGS.__getitem__),
        heads=lambda: found.heads.clip(NO_HEAD),
        labels=lambda: cells(7, 7),
        deps=lambda: cells(8, 8),
        miscs=lambda: cells(9, 9).tolist(),
    )
    return None if chunk.check_trees and not are_trees(batch.heads, batch.lengths) else batch


def _info(
    text: str, found: Scan, places: Iterable[Place], source: str | None
) -> Iterator[SentenceInfo]:
    comments: list[list[str]] = [[] for _ in found.lengths]
    extras: dict[int, Sentence] = {}
    for sentence, previous, start, end in found.others.tolist():
        if (line := text[start:end])[0] == "#":
            comments[sentence].append(line)
        else:
            rows = extras.setdefault(sentence, Sentence([]))
            add_range_or_empty_node(rows, line.split("\t"), previous)
    document = None
    for sentence, (own, place) in enumerate(zip(comments, places, strict=True)):
        document, rows = (
            document_of(own, document if sentence else place.document),
            extras.get(sentence, _NO_ROWS),
        )
        yield SentenceInfo(own, rows.multiwords, rows.empty_nodes, source, *place[:2], document)
