"""CoNLL-U straight into a batch, with no Word made on the way."""

from dataclasses import replace

import numpy as np

from depparse.batch.batch import Batch
from depparse.batch.column import Column
from depparse.batch.frame import Frame
from depparse.batch.loops import add_cells
from depparse.batch.tag import Tag
from depparse.corpus.layouts import CONLLU
from depparse.corpus.reader import ConllBatch, add_range_or_empty_node
from depparse.corpus.sentence import Sentence


def tidy_batch(part: ConllBatch) -> Batch | None:
    """None if any sentence needs the careful reader, which mends it or names its fault."""
    if part.layout != CONLLU or part.check_trees:
        return None
    frames, lengths = [], []
    columns: list[list[str]] = [[], [], [], []]
    for number, line, document, text in part.blocks:
        length, others = add_cells(text, *columns)
        shell = Sentence([], source=part.source, line=line, number=number, document=document)
        if not (length and _take_other_lines(shell, others, length) and shell.comments):
            return None
        frames.append(Frame.of(shell))
        lengths.append(length)
    forms, lemmas, tags, miscs = columns
    bare = Batch.bare(frames, np.array(lengths, np.intp), Column.of(forms), miscs)
    return replace(bare, tags=Column.of(tags).map(_tag), lemmas=Column.of(lemmas))


def _take_other_lines(shell: Sentence, lines: list[tuple[int, str]], length: int) -> bool:
    for previous, line in lines:
        if line[0] == "#":
            shell.comments.append(line)
            continue
        try:
            add_range_or_empty_node(shell, CONLLU.cells(line), previous)
        except ValueError:
            return False
    return not shell.multiwords or shell.multiwords[-1].last <= length


def _tag(cells: str) -> Tag:
    return Tag(*cells.split("\t"))
