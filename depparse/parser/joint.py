"""Chooses uncertain tags together with the tree, so that a wrong tag cannot bar the right arc."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from depparse.batch.batch import NO_TAG, Batch, TagCandidates
from depparse.batch.column import Column, Rows, ranges
from depparse.parser.constraints import Constraints


def parse_and_settle_tags(
    parse: Callable[[Batch], Batch],
    batch: Batch,
    candidates: TagCandidates,
    constraints: Constraints,
) -> Batch:
    """Parses with the uncertain tags hidden, and gives each word its best tag that suits the tree.

    Where no candidate suits, the sentence is parsed again under the tagger's first choices.
    """
    hidden = Column.filled(NO_TAG, len(candidates.rows))  # which no constraint binds
    trees = parse(replace(batch, tags=batch.tags.replaced(candidates.rows, hidden)))
    owners = _owners(trees)
    rows, tags = _in_each_tree(candidates, batch.rows(owners))
    suiting = np.flatnonzero(constraints.suiting(trees, rows, tags))
    settled, best = np.unique(rows[suiting], return_index=True)
    tags = trees.tags.replaced(settled, tags.select(suiting[best]))
    trees = replace(trees, tags=tags, tag_candidates=None)
    # numpy's set functions would import its masked arrays, which slows every start.
    is_open = np.zeros(len(trees.forms), bool)
    is_open[rows], is_open[settled] = True, False
    again = np.flatnonzero(np.bincount(owners[trees.segments[is_open]]))
    if not len(again):
        return trees
    retried = parse(replace(batch.select(again), selected_from=(batch, batch.rows(again))))
    kept = np.flatnonzero(~np.isin(owners, again))
    places = np.append(kept, len(owners) + np.arange(len(retried.lengths)))
    order = np.argsort(np.append(owners[kept], again[_owners(retried)]), kind="stable")
    return trees.followed_by(retried).select(places[order])


def _owners(trees: Batch) -> Rows:
    """The number of each tree's sentence. An n-best list has several trees for one."""
    return np.cumsum([each.rank == 1 for each in trees.info], dtype=np.intp) - 1


def _in_each_tree(candidates: TagCandidates, sources: Rows) -> TagCandidates:
    """The candidates of the words in the trees, which are copies of the rows `sources`."""
    firsts = np.searchsorted(candidates.rows, sources)
    counts = np.searchsorted(candidates.rows, sources, "right") - firsts
    rows = np.repeat(np.arange(len(sources)), counts)
    return TagCandidates(rows, candidates.tags.select(ranges(firsts, counts)))
