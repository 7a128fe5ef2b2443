"""From feature keys to the sparse matrices that scikit-learn takes."""

import numpy as np
from scipy.sparse import csr_matrix

from depparse.features.attributes import Hashes
from depparse.learning.tables import ColumnTable


class Vocabulary:
    """The feature keys that an estimator sees, each with its column."""

    def __init__(self, keys: Hashes) -> None:
        self.keys = keys
        self._table = ColumnTable(keys)

    def __len__(self) -> int:
        return len(self.keys)

    @classmethod
    def from_examples(cls, examples: Hashes, min_count: int, max_size: int) -> "Vocabulary":
        """The commonest keys, in that order, which keeps busy weights close in memory."""
        keys, counts = np.unique(examples, return_counts=True)
        order = np.argsort(-counts, kind="stable")[:max_size]
        return cls(keys[order[counts[order] >= min(min_count, counts.max())]])

    def matrix(self, examples: Hashes, dtype: type[np.floating] = np.float64) -> csr_matrix:
        indices, indptr = self._table.compress(examples)
        ones = np.ones(len(indices), dtype)
        return csr_matrix((ones, indices, indptr), shape=(len(examples), len(self)))
