"""Gender, number and animacy as counts: which pronouns refer to each word, and how often."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from depparse.batch.column import Rows
from depparse.entities.candidates import title_key
from depparse.entities.clusters import WordClusters
from depparse.features.attributes import Hashes
from depparse.files.archive import State
from depparse.learning.tables import ColumnTable
from depparse.startup import light_dataclass

MAX_CLASSES = 6  # of third-person pronouns
_FIRST_CLASS = 2
_GENDERS = ("3 Sing Masc", "3 Sing Fem")
_SMOOTHING, _SURE_COUNT = 4, 6
# The shares of the first gender beyond which a first name, and a title, settle a person's.
# `President` is mostly a man in any text, so only a listed title reaches the last.
_BY_NAME, _BY_TITLE = (0.25, 0.92), (0.2, 0.985)
_MAX_COUNT = 255


@light_dataclass
class Agreement:
    """For each key, a row of counts with a column for each class of third-person pronoun.

    Some keys are made of `clusters`.
    """

    clusters: WordClusters
    keys: Hashes
    counts: NDArray[np.uint8]

    @classmethod
    def of(cls, clusters: WordClusters, keys: Hashes, classes: Rows) -> "Agreement":
        """Counts links, each with its antecedent's row of keys and its pronoun's class."""
        is_counted = (keys > 0) & (classes >= _FIRST_CLASS)[:, None]
        distinct, rows = np.unique(keys[is_counted], return_inverse=True)
        counts = np.zeros((len(distinct), MAX_CLASSES))
        np.add.at(counts, (rows, classes[np.nonzero(is_counted)[0]] - _FIRST_CLASS), 1)
        counts /= (counts.max(axis=1, keepdims=True) / _MAX_COUNT).clip(1)
        return cls(clusters, distinct, np.rint(counts).astype(np.uint8))

    @classmethod
    def empty(cls, clusters: WordClusters) -> "Agreement":
        return cls(clusters, np.empty(0, np.uint32), np.empty((0, MAX_CLASSES), np.uint8))

    def with_titles(self, classes: Sequence[str], gazetteer: dict[str, str]) -> "Agreement":
        """The same counts, but for the titles whose gender the gazetteer gives."""
        titles = {title: f"3 Sing {label}" for title, label in gazetteer.items()}
        columns = {
            title_key(title): classes.index(c) for title, c in titles.items() if c in classes
        }
        listed = np.array(list(columns), np.uint32)
        keys = np.union1d(self.keys, listed)
        counts = np.zeros((len(keys), MAX_CLASSES), np.uint8)
        counts[np.searchsorted(keys, self.keys)] = self.counts
        certain = _MAX_COUNT * np.eye(MAX_CLASSES, dtype=np.uint8)
        counts[np.searchsorted(keys, listed)] = certain[list(columns.values())]
        return Agreement(self.clusters, keys, counts)

    @cached_property
    def _table(self) -> tuple[ColumnTable, NDArray[np.float32], NDArray[np.float32]]:
        counts = np.pad(self.counts, ((1, 0), (_FIRST_CLASS, 0))).astype(np.float32)
        return ColumnTable(self.keys), counts, counts.sum(axis=1)

    def rows(self, keys: Hashes) -> Rows:
        """The row of each key for `shares`. It is 0 for an unknown one."""
        return np.asarray(self._table[0].numbers(keys.ravel()), np.intp).reshape(keys.shape)

    def shares(self, rows: Rows, classes: Rows | int) -> NDArray[np.float32]:
        """The smoothed share of a class in each row's counts."""
        _, counts, totals = self._table
        return np.asarray((counts[rows, classes] + np.float32(0.25)) / (totals[rows] + 1))

    def totals(self, rows: Rows) -> NDArray[np.float32]:
        return self._table[2][rows]

    def genders(self, classes: Sequence[str], names: Hashes, titles: Hashes) -> Rows:
        """The class of `he` or `she` for each person whose title or name leaves no doubt, else 0.

        `names` has a row of keys for each, from the broadest to the word itself.
        """
        if not set(_GENDERS) <= set(classes):
            return np.zeros(len(titles), np.intp)
        first, second = (classes.index(each) + _FIRST_CLASS for each in _GENDERS)
        counts, found = self._table[1][:, [first, second]], np.zeros(len(titles), np.intp)
        for columns, (low, high) in (names.T, _BY_NAME), ([titles], _BY_TITLE):
            share, seen = np.full(len(titles), 0.6), np.zeros(len(titles))
            for keys in columns:  # each narrower key corrects the broader ones
                own = counts[self.rows(keys)]
                seen = own.sum(axis=1)  # in the end, of the word itself
                share = (own[:, 0] + _SMOOTHING * share) / (seen + _SMOOTHING)
            is_sure = (seen >= _SURE_COUNT) & ((share < low) | (share > high))
            found = np.where(is_sure, np.where(share > high, first, second), found)
        return found

    @classmethod
    def from_state(cls, state: State) -> "Agreement":
        keys, counts = state["keys"], state["counts"]
        if counts.shape != (len(keys), MAX_CLASSES) or keys.dtype != np.uint32:
            raise ValueError("the counts of agreement do not fit their keys")
        return cls(WordClusters.from_state(state["clusters"]), keys, counts)

    def to_state(self) -> State:
        return {"clusters": self.clusters.to_state(), "keys": self.keys, "counts": self.counts}
