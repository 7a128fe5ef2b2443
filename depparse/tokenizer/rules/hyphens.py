"""Hyphen features: the classes of the words that a hyphen or slash joins.

A treebank may cut `fire-hose` and keep `semi-solid` and `Min-woo`, and has seen none of them.
"""

from enum import IntEnum, auto

import numpy as np
from numpy.typing import NDArray

from depparse.language.lists import Language
from depparse.startup import lazy_pattern
from depparse.tokenizer.rules.statistics import SpellingStatistics

HYPHEN_COLUMNS = ("before", "after")

_HYPHEN = lazy_pattern(r"[-/](?<=[^\W_].)(?=([^\W_]{1,32}))")
_WORD = lazy_pattern(r"[^\W_]+")
_REACH, _SHORT = 32, 3


class _WordClass(IntEnum):
    NUMBER = auto()
    PREFIX = auto()
    LETTER = auto()
    UNKNOWN = auto()
    SHORT_NAME = auto()
    NAME = auto()
    COMMON = auto()


def hyphen_features(
    text: str, language: Language, statistics: SpellingStatistics
) -> dict[str, NDArray[np.uint8]]:
    """For each offset that holds such a mark, the sorts of word `before` and `after` it, else 0."""
    before, after = np.zeros((2, len(text)), np.uint8)
    for hyphen in _HYPHEN.finditer(text):
        at = hyphen.start()
        backwards = _WORD.match(text[max(at - _REACH, 0) : at][::-1])
        first = backwards[0][::-1] if backwards else ""
        is_prefix = first.lower() in language.prefixes
        before[at] = _WordClass.PREFIX if is_prefix else _word_class(first, statistics)
        after[at] = _word_class(hyphen[1], statistics)
    return dict(zip(HYPHEN_COLUMNS, (before, after), strict=True))


def _word_class(word: str, statistics: SpellingStatistics) -> _WordClass:
    if not word.isalpha():
        return _WordClass.NUMBER
    if len(word) == 1:
        return _WordClass.LETTER
    if statistics.is_common(word):
        return _WordClass.COMMON
    if not statistics.is_known(word):
        return _WordClass.UNKNOWN
    return _WordClass.SHORT_NAME if len(word) <= _SHORT else _WordClass.NAME
