"""CoNLL-U straight into a batch, with no Word made on the way."""

from collections.abc import Sequence

import numpy as np

from depparse.batch.batch import Batch
from depparse.batch.column import Column
from depparse.batch.frame import Frame
from depparse.batch.tag import Tag
from depparse.corpus.layouts import CONLLU
from depparse.corpus.reader import ConllBatch, add_range_or_empty_node, check_length
from depparse.corpus.rows import find_tidy_rows
from depparse.corpus.sentence import MultiwordToken, Sentence, without_ranking
from depparse.corpus.word import without_confidence


def tidy_batch(part: ConllBatch) -> Batch | None:
    """None if any sentence needs the careful reader, which mends it or names its fault."""
    if part.layout != CONLLU or part.check_trees:
        return None
    text, frames = "\n\n".join(block[-1] for block in part.blocks), []
    edges, lengths, others = find_tidy_rows(text)
    for (number, line, document, _), length, own in zip(part.blocks, lengths, others, strict=True):
        comments = [each for _, each in own if each[0] == "#"]
        if not comments or (multiwords := _multiwords(own, len(comments), length)) is None:
            return None
        place = part.source, line, number, document
        frames.append(Frame(without_ranking(comments), multiwords, *place))

    def cells(first: int, last: int) -> Column[str]:
        return Column.of_spans(text, edges[:, first] + 1, edges[:, last + 1])

    forms, lemmas, tags = cells(1, 1), cells(2, 2), cells(3, 5).map(_tag)
    miscs = cells(9, 9).map(without_confidence).tolist()
    return Batch.bare(frames, np.array(lengths, np.intp), forms, miscs, tags, lemmas)


def _multiwords(
    lines: list[tuple[int, str]], comments: int, length: int
) -> Sequence[MultiwordToken] | None:
    """Of a sentence's lines other than its words. None if they are faulty."""
    if length and len(lines) == comments:
        return ()
    shell = Sentence([])
    try:
        for previous, line in lines:
            if line[0] != "#":
                add_range_or_empty_node(shell, CONLLU.cells(line), previous)
        check_length(shell, length)
    except ValueError:
        return None
    return shell.multiwords


def _tag(cells: str) -> Tag:
    return Tag(*cells.split("\t"))
