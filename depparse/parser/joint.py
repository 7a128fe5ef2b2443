"""Chooses uncertain tags together with the tree, so that a wrong tag cannot bar the right arc."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from depparse.batch.batch import NO_TAG, Batch, TagCandidates
from depparse.batch.column import Column, Rows, flagged, ranges, run_ends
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
    trees = parse(batch.changed(tags=batch.tags.replaced(candidates.rows, hidden)))
    is_nbest = len(trees.lengths) > len(batch.lengths)
    rows, tags = _in_each_tree(candidates, batch.rows(_owners(trees))) if is_nbest else candidates
    suiting = flagged(constraints.suiting(trees, rows, tags))[::-1]
    best = suiting[run_ends(rows[suiting])]  # each word's first
    settled = rows[best]
    tags = trees.tags.replaced(settled, tags.select(best))
    trees = trees.changed(tags=tags, tag_candidates=None)
    # numpy's set functions would import its masked arrays, which slows every start.
    is_open = np.zeros(len(trees.forms), bool)
    is_open[rows], is_open[settled] = True, False
    if not len(unsettled := flagged(is_open)):
        return trees
    owners = _owners(trees)
    again = flagged(np.bincount(owners[trees.segments[unsettled]]))
    retried = parse(replace(batch.select(again), selected_from=(batch, batch.rows(again))))
    kept = np.flatnonzero(~np.isin(owners, again))
    places = np.append(kept, len(owners) + np.arange(len(retried.lengths)))
    order = np.argsort(np.append(owners[kept], again[_owners(retried)]), kind="stable")
    return trees.followed_by(retried).select(places[order])


def _owners(trees: Batch) -> Rows:
    """The number of each tree's sentence. An n-best list has several trees for one."""
    counts: Rows = np.array([each.rank == 1 for each in trees.info], np.intp).cumsum()
    return counts - 1


def _in_each_tree(candidates: TagCandidates, sources: Rows) -> TagCandidates:
    """The candidates of the words in the trees, which are copies of the rows `sources`."""
    firsts = candidates.rows.searchsorted(sources)
    counts = candidates.rows.searchsorted(sources, "right") - firsts
    rows = np.arange(len(sources)).repeat(counts)
    return TagCandidates(rows, candidates.tags.select(ranges(firsts, counts)))
