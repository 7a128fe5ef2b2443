"""Speakers' labels, which are parsed apart from their sentences and so can be no subject."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from depparse.batch.batch import Batch, SentenceInfo
from depparse.batch.column import Column
from depparse.batch.loops import rows_with

LABEL_END = "SpeakerLabel=End"  # in the MISC of a label's last word
LABEL_RELATION = "dep"


def with_labels_apart(parse: Callable[[Batch], Batch], batch: Batch) -> Batch:
    """Parses each label as a sentence of its own, and then hangs it on its sentence's root."""
    if not (marked := rows_with(batch.miscs, LABEL_END)):
        return parse(batch)
    ends = np.array(marked[::-1])
    sizes = np.zeros_like(batch.lengths)  # of each sentence's label
    sizes[batch.segments[ends]] = ends + 1 - batch.starts[batch.segments[ends]]
    sizes[sizes == batch.lengths] = 0
    info = [each for own in batch.info for each in (SentenceInfo(), own)]
    lengths = np.column_stack([sizes, batch.lengths - sizes]).ravel()
    kept = np.flatnonzero((lengths > 0) | (np.arange(len(info)) % 2 == 1))
    trees = parse(replace(batch, info=[info[n] for n in kept], lengths=lengths[kept]))
    is_label = np.repeat(kept % 2 == 0, trees.lengths)
    heads = trees.heads + sizes[batch.segments] * (~is_label & (trees.heads > 0))
    roots, tops = np.flatnonzero(~is_label & (heads == 0)), is_label & (heads == 0)
    root_ids = np.zeros_like(sizes)
    root_ids[batch.segments[roots]] = roots + 1 - batch.starts[batch.segments[roots]]
    heads[tops] = root_ids[batch.segments[tops]]
    labels = trees.labels.replaced(tops, Column.filled(LABEL_RELATION, int(tops.sum())))
    own, traced = [], list[str]()  # a label's comments are its trace, if it has one
    for each, number in zip(trees.info, kept, strict=True):
        if number % 2:
            own.append(each._replace(comments=[*each.comments, *traced]) if traced else each)
        traced = [] if number % 2 else list(each.comments)
    return replace(trees, info=own, lengths=batch.lengths, heads=heads, labels=labels)
