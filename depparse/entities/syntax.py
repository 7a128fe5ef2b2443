"""What the trees of a batch say of each word, as arrays."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from depparse.batch.batch import Batch
from depparse.batch.column import Flags, Rows, ranges
from depparse.entities.loops import subtrees
from depparse.features.attributes import Hashes, spelling_columns

_MAX_STEPS = 6


class Syntax:
    """Arrays with an item for each word. A word is known by its row, and a root heads itself."""

    def __init__(self, batch: Batch) -> None:
        self.batch, self.heads = batch, batch.head_rows()
        self.rows = np.arange(len(self.heads))
        self.depths, self.firsts, self.lasts = subtrees(self.heads)

    @cached_property
    def spelling(self) -> Mapping[str, Hashes]:
        return spelling_columns(self.batch.forms)

    def is_tagged(self, *parts_of_speech: str) -> Flags:
        return self.batch.tags.flags(lambda tag: tag.upos in parts_of_speech)

    def has_feature(self, item: str) -> Flags:
        return self.batch.tags.flags(lambda tag: item in tag.feats)

    def has_label(self, *labels: str) -> Flags:
        """Whether each word has one of these labels, or a subtype of one."""
        return self.batch.labels.flags(
            lambda label: label in labels or label.partition(":")[0] in labels
        )

    def dependent(self, among: Flags) -> Rows:
        """Each word's first dependent among the flagged ones, or -1."""
        found, rows = np.full(len(self.heads), -1), np.flatnonzero(among & (self.depths > 0))[::-1]
        found[self.heads[rows]] = rows
        return found

    def climb(self, rows: Rows, through: Flags) -> Rows:
        """For each of these words the nearest one, itself or above it, that is not flagged."""
        for _ in range(_MAX_STEPS):
            rows = np.where(through[rows], self.heads[rows], rows)
        return rows

    def span_heads(self, firsts: Rows, lasts: Rows) -> Rows:
        """The first of the highest words in each span."""
        found = firsts
        for step in range(1, (lasts - firsts).max(initial=0) + 1):
            rows = np.minimum(firsts + step, lasts)
            found = np.where(self.depths[rows] < self.depths[found], rows, found)
        return found

    def spanned(self, firsts: Rows, lasts: Rows) -> Rows:
        return ranges(firsts, lasts - firsts + 1)

    def follows(self, flags: Flags) -> Flags:
        """Whether the word before each, in its sentence, is flagged."""
        found = np.append(False, flags)[:-1]
        found[self.batch.starts[self.batch.lengths > 0]] = False
        return found
