"""Word clusters, which let what is learned of one first name or one trade hold for its like."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from depparse.features.attributes import Hashes
from depparse.features.spelling import hash_text
from depparse.files.archive import State
from depparse.learning.tables import ColumnTable
from depparse.startup import light_dataclass

SIZES = (60, 300, 1500)  # of the clusterings, from coarse to fine
_CAPITALISED = np.uint32(0x9E3779B9)  # turns a lower-case word's key into its capitalised form's


@light_dataclass
class WordClusters:
    """For each word's hash a row of its clusters, numbered from 1."""

    keys: Hashes
    numbers: NDArray[np.uint16]

    @classmethod
    def of(cls, vectors: Mapping[str, NDArray[np.float32]], seed: int = 0) -> "WordClusters":
        """Clusters word vectors by their direction, with k-means."""
        if not vectors:
            return cls(np.empty(0, np.uint32), np.empty((0, len(SIZES)), np.uint16))
        from sklearn.cluster import KMeans
        from sklearn.preprocessing import normalize

        matrix = normalize(list(vectors.values()))
        distinct = len(np.unique(matrix, axis=0))
        clusterings = (
            KMeans(min(size, distinct), init="random", n_init=1, max_iter=20, random_state=seed)
            for size in SIZES
        )
        numbers = np.array([each.fit_predict(matrix) + 1 for each in clusterings], np.uint16).T
        rows: dict[int, int] = {}
        for row, word in enumerate(vectors):
            rows.setdefault(hash_text(word), row)
            if not word.islower():
                rows.setdefault(hash_text(word.lower()) ^ int(_CAPITALISED), row)
        return cls(np.array(list(rows), np.uint32), numbers[list(rows.values())])

    @cached_property
    def _table(self) -> tuple[ColumnTable, NDArray[np.uint16]]:
        return ColumnTable(self.keys), np.pad(self.numbers, ((1, 0), (0, 0)))

    def as_written(self, words: Hashes) -> NDArray[np.uint16]:
        """The clusters of words with these hashes, which are 0 for an unknown one."""
        table, numbers = self._table
        return numbers.take(table.numbers(words), 0)

    def capitalised(self, lower_case: Hashes) -> NDArray[np.uint16]:
        return self.as_written(lower_case ^ _CAPITALISED)

    def in_any_case(self, forms: Hashes, lower_case: Hashes) -> NDArray[np.uint16]:
        found = self.as_written(forms)
        for other in self.as_written(lower_case), self.capitalised(lower_case):
            found = np.where(found > 0, found, other)
        return found

    @classmethod
    def from_state(cls, state: State) -> "WordClusters":
        keys, numbers = state["keys"], state["numbers"]
        if numbers.shape != (len(keys), len(SIZES)) or keys.dtype != np.uint32:
            raise ValueError("the word clusters do not fit their keys")
        return cls(keys, numbers)

    def to_state(self) -> State:
        return {"keys": self.keys, "numbers": self.numbers}
