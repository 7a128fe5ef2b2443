"""Which rows of the embedding tables a word reads. Row 0 of each is for what is unknown."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from depparse.features.attributes import Hashes
from depparse.features.spelling import SPELLING, hash_text, plain, spelling_rows
from depparse.learning.tables import ColumnTable
from depparse.startup import light_dataclass

_PARTS = [name for name in SPELLING if name not in ("form", "lower")]
_SALTS = np.array([hash_text(name) for name in _PARTS], np.uint32)
_LOWER, _PART_COLUMNS = SPELLING.index("lower"), np.array(list(map(SPELLING.index, _PARTS)))
MAX_WORDS = 40_000


@light_dataclass
class Vocabulary:
    """The words and parts that have an embedding, as sorted hashes.

    Words are in lower case. Parts are affixes and shapes.
    """

    words: Hashes
    parts: Hashes

    @classmethod
    def learn(
        cls, forms: Sequence[str], extra_words: Iterable[str] = (), max_words: int = MAX_WORDS
    ) -> "Vocabulary":
        """The words that occur twice, and up to half as many parts that two words share."""
        extra = np.array([word_hash(word) for word in extra_words], np.uint32)
        words = _repeated(spelling_rows(list(forms))[:, _LOWER], max_words)
        parts = _repeated(_salted(spelling_rows(sorted(set(forms)))), max_words // 2)
        return cls(np.union1d(words, extra), parts)

    def including(self, other: "Vocabulary") -> "Vocabulary":
        return Vocabulary(np.union1d(self.words, other.words), np.union1d(self.parts, other.parts))

    def rows_of(self, other: "Vocabulary") -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """For each row of the other's two tables, the row of this one's."""
        words, parts = _rows(self.words, other.words), _rows(self.parts, other.parts)
        return np.append(0, words), np.append(0, parts)

    def rows(self, forms: list[str]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        """(forms,) word rows and (forms, parts) rows."""
        hashes, (words, parts) = spelling_rows(forms), self._tables
        part_rows = parts.numbers(_salted(hashes).ravel()).reshape(len(forms), len(_PARTS))
        return words.numbers(hashes[:, _LOWER]), part_rows

    @cached_property
    def _tables(self) -> tuple[ColumnTable, ColumnTable]:
        return ColumnTable(self.words), ColumnTable(self.parts)


def word_hash(form: str) -> int:
    return hash_text(plain(form).lower())


def _salted(hashes: Hashes) -> Hashes:
    """The hashes of the parts among those of whole spellings, told apart by their kind."""
    return np.asarray(hashes.take(_PART_COLUMNS, 1) + _SALTS)


def _repeated(hashes: NDArray[Any], most: int) -> Hashes:
    distinct, counts = np.unique(hashes, return_counts=True)
    commonest = np.argsort(-counts, kind="stable")[:most]
    return np.sort(distinct[commonest[counts[commonest] >= min(2, counts.max())]])


def _rows(known: Hashes, hashes: Hashes) -> NDArray[np.intp]:
    places = np.searchsorted(known, hashes) % len(known)
    return np.where(known[places] == hashes, places + 1, 0)
