"""Spelling statistics of words: their usual case, and how often they open or close sentences."""

from collections import Counter
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from depparse.features.attributes import Hashes
from depparse.features.spelling import hash_text
from depparse.files.archive import State
from depparse.language.text_counts import TextCounts
from depparse.learning.tables import ColumnTable
from depparse.startup import light_dataclass

STATISTIC_COLUMNS = ("usual_case", "opens", "closes")

_MIN_COUNT = 3
_NAME, _MIXED, _COMMON = 1, 2, 3
# How much likelier a capitalised word is at a sentence's start than among the capitals inside one.
_OPENING_ODDS = (0.3, 1, 2.5, 8, 30)
_OPENER = 4  # the grade of odds over 2.5
_CLOSING_SHARES = (0.003, 0.02, 0.06, 0.15)
_USUAL_OPENING_SHARE = 0.03  # of a common word's uses; it smooths the counts of rare words


@light_dataclass
class SpellingStatistics:
    """A row of grades for each of the sorted `hashes` of lower-cased words. 0 is for unknown."""

    hashes: Hashes
    grades: NDArray[np.uint8]

    def columns(self, lower: Hashes) -> Hashes:
        """A row for each of STATISTIC_COLUMNS."""
        return self._by_column.take(self._rows.numbers(lower), 1)

    def is_common(self, word: str) -> bool:
        """Whether it is in use in small letters and without a stop."""
        return self._grades.item(self._row(word), 0) >= _MIXED

    def is_seldom_a_name(self, word: str) -> bool:
        return self._grades.item(self._row(word), 0) == _COMMON

    def is_known(self, word: str) -> bool:
        return self._row(word) > 0

    def opens_sentence(self, word: str) -> bool:
        """Whether it has a capital that only the start of a sentence explains."""
        return word[:1].isupper() and self._openers[self._row(word)] > 0

    def often_opens(self, word: str) -> bool:
        """Whether it is common, and its capital is all but always that of a sentence's start."""
        return self.is_common(word) and self._grades.item(self._row(word), 1) > _OPENER

    def _row(self, word: str) -> int:
        return self._rows.number(hash_text(word.lower()))

    @cached_property
    def _rows(self) -> ColumnTable:
        return ColumnTable(self.hashes)

    @cached_property
    def _grades(self) -> NDArray[np.uint8]:
        return np.vstack([np.zeros_like(self.grades[0]), self.grades])

    @cached_property
    def _by_column(self) -> Hashes:
        return np.ascontiguousarray(self._grades.T, np.uint32)

    @cached_property
    def _openers(self) -> bytes:
        case, opens, _ = self._grades.T
        return bytes((case >= _MIXED) & (opens >= _OPENER))

    @classmethod
    def from_counts(cls, counts: TextCounts) -> "SpellingStatistics":
        total, small, stopped = (Counter[str]() for _ in range(3))
        for word, count in counts.words.items():
            total[word.lower()] += count
            small[word.lower()] += count * word.islower()
        for (word, _), count in counts.stopped.items():
            stopped[word] += count
        words = sorted((w for w in total if total[w] >= _MIN_COUNT), key=hash_text) or [""]
        capitals = [word.capitalize() for word in words]

        def column(counter: Counter[str], keys: list[str]) -> NDArray[np.float64]:
            return np.array([counter[key] for key in keys], float)

        lower, inner = column(small, words), column(counts.mid_sentence, capitals)
        is_common = lower - column(stopped, words) >= np.maximum(2, inner / 50)
        case = np.where(is_common, np.where(lower > 4 * inner, _COMMON, _MIXED), _NAME)
        scale = sum(n for w, n in counts.mid_sentence.items() if w[0].isupper()) / (
            sum(n for w, n in counts.opening.items() if w[0].isupper()) + 1
        )
        opening = column(counts.opening, capitals) + _USUAL_OPENING_SHARE * lower + 0.1
        closing = column(stopped, words) + column(stopped, capitals) + 0.2
        grades = (
            case,
            np.searchsorted(_OPENING_ODDS, scale * opening / (inner + 0.5)) + 1,
            np.searchsorted(_CLOSING_SHARES, closing / (column(total, words) + 4)) + 1,
        )
        hashes = np.array([hash_text(word) for word in words], np.uint32)
        return cls(hashes, np.column_stack(grades).astype(np.uint8))

    @classmethod
    def from_state(cls, state: State) -> "SpellingStatistics":
        hashes, grades = state["hashes"].astype(np.uint32), state["grades"].astype(np.uint8)
        if (
            hashes.ndim != 1
            or not len(hashes)
            or grades.shape != (len(hashes), len(STATISTIC_COLUMNS))
        ):
            raise ValueError("the spelling statistics do not fit their hashes")
        return cls(hashes, grades)

    def to_state(self) -> State:
        return {"hashes": self.hashes, "grades": self.grades}
