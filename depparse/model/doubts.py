"""A network's doubtful tags wait for the tree, so that a wrong one cannot bar the right arc."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from depparse.batch.batch import Batch
from depparse.batch.column import Column, Rows, ranges
from depparse.batch.tag import NO_TAG, Tag
from depparse.neural.tagger import NeuralTagger
from depparse.parser.guided import Parses
from depparse.parser.limits import Limits
from depparse.tagger.tags import Tagger, tagged


def parse_with_doubts(
    batch: Batch, parse: Callable[[Batch], Parses], tagger: Tagger, limits: Limits
) -> Parses:
    """Where no likely tag suits a tree, the sentence is parsed again under its best tags."""
    assert isinstance(tagger, NeuralTagger)
    (rows, choices), trusted = _doubts(tagger, batch), tagged(tagger, batch)
    hidden = trusted.tags.replaced(rows, Column.filled(NO_TAG, len(rows)))  # which no limit binds
    trees, owners = parse(replace(trusted, tags=hidden))
    rows, choices = _in_each_tree(batch.rows(owners), rows, choices)
    suiting = np.flatnonzero(limits.suiting(trees, rows, choices))
    settled, best = np.unique(rows[suiting], return_index=True)
    trees = replace(trees, tags=trees.tags.replaced(settled, choices.select(suiting[best])))
    # numpy's set functions would import its masked arrays, which slows every start.
    is_open = np.zeros(len(trees.forms), bool)
    is_open[rows], is_open[settled] = True, False
    again = np.flatnonzero(np.bincount(owners[trees.segments[is_open]]))
    if not len(again):
        return Parses(trees, owners)
    kept, retried = np.flatnonzero(~np.isin(owners, again)), parse(trusted.select(again))
    places = np.append(kept, len(owners) + np.arange(len(retried.owners)))
    owners = np.append(owners[kept], again[retried.owners])
    order = np.argsort(owners, kind="stable")
    return Parses(trees.followed_by(retried.trees).select(places[order]), owners[order])


def _doubts(tagger: NeuralTagger, batch: Batch) -> tuple[Rows, Column[Tag]]:
    """Each word whose part of speech is in doubt, once for each likely tag, the best first.

    A word with any column of its own is left alone.
    """
    rows, numbers = tagger.likely(batch)
    pos = Column.of(tag.pos for tag in tagger.tags).codes[numbers]
    is_open = np.zeros(len(batch.forms), bool)
    is_open[rows[1:][(rows[1:] == rows[:-1]) & (pos[1:] != pos[:-1])]] = True
    kept = np.flatnonzero((is_open & batch.tags.array(NO_TAG.__eq__, bool))[rows])
    return rows[kept], Column.chosen(tagger.tags, numbers[kept])


def _in_each_tree(sources: Rows, rows: Rows, choices: Column[Tag]) -> tuple[Rows, Column[Tag]]:
    """The doubts of the words in the trees, which come from the rows `sources`."""
    firsts = np.searchsorted(rows, sources)
    counts = np.searchsorted(rows, sources, "right") - firsts
    return np.repeat(np.arange(len(sources)), counts), choices.select(ranges(firsts, counts))
