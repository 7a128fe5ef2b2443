"""Reads a chunk of a CoNLL file into a batch. Tidy CoNLL-U needs no Word on the way."""

import numpy as np

from depparse.batch.batch import NO_HEAD, Batch, SentenceInfo, Tag
from depparse.batch.column import Column
from depparse.corpus.layouts import CONLLU
from depparse.corpus.reader import ConllChunk, add_range_or_empty_node, check_length, parse_head
from depparse.corpus.rows import find_tidy_rows
from depparse.corpus.sentence import Sentence

_NO_ROWS = Sentence([])


def conll_batch(chunk: ConllChunk) -> Batch:
    """The chunk's batch. What is untidy goes to the reader that mends it or names its fault."""
    return tidy_batch(chunk) or Batch.of(chunk.sentences())


def tidy_batch(chunk: ConllChunk) -> Batch | None:
    """The chunk's batch, or None if any of its sentences is not faultless CoNLL-U."""
    if chunk.layout != CONLLU:
        return None
    text, info = "\n\n".join(block[-1] for block in chunk.blocks), []
    edges, lengths, others = find_tidy_rows(text)

    def cells(first: int, last: int) -> Column[str]:
        return Column.of_spans(text, edges[:, first] + 1, edges[:, last + 1])

    try:
        for block, length, lines in zip(chunk.blocks, lengths, others, strict=True):
            number, line, document, _ = block
            if not (comments := [each for _, each in lines if each[0] == "#"]):
                return None
            is_plain = length and len(lines) == len(comments)
            rows = _NO_ROWS if is_plain else _other_rows(lines, length)
            extra = rows.multiwords, rows.empty_nodes
            info.append(SentenceInfo(comments, *extra, chunk.source, line, number, document))
        heads = cells(6, 6).map(lambda cell: parse_head(cell, chunk.check_trees))
    except ValueError:
        return None
    batch = Batch(
        info=info,
        lengths=np.array(lengths, np.intp),
        forms=cells(1, 1),
        lemmas=cells(2, 2),
        tags=cells(3, 5).map(lambda tag: Tag(*tag.split("\t"))),
        heads=heads.array(lambda head: NO_HEAD if head is None else head, np.intp),
        labels=cells(7, 7),
        deps=cells(8, 8),
        miscs=cells(9, 9).tolist(),
    )
    return None if chunk.check_trees and not _has_sound_trees(batch) else batch


def _other_rows(lines: list[tuple[int, str]], length: int) -> Sentence:
    """A sentence with the multiword tokens and empty nodes among these lines, and no words."""
    sentence = Sentence([])
    for previous, line in lines:
        if line[0] != "#":
            add_range_or_empty_node(sentence, CONLLU.cells(line), previous)
    check_length(sentence, length)
    return sentence


def _has_sound_trees(batch: Batch) -> bool:
    """Whether each sentence has either no heads at all, or heads that lead to the root."""
    missing = batch.count(batch.heads == NO_HEAD)
    if (missing % batch.lengths).any() or (batch.heads > batch.lengths[batch.segments]).any():
        return False
    ancestors = batch.head_rows()
    for _ in range(int(batch.lengths.max()).bit_length()):  # each round doubles the distance
        ancestors = ancestors[ancestors]
    return bool((batch.heads[ancestors] <= 0).all())
