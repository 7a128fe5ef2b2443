"""Tells the classifier what sort of words a hyphen or slash joins, which spelling does not show.

A treebank may cut `fire-hose` and keep `semi-solid` and `Min-woo`, and has seen none of them.
"""

from enum import IntEnum, auto

import numpy as np
from numpy.typing import NDArray

from depparse.language.lists import Language
from depparse.startup import lazy_pattern
from depparse.tokenizer.rules.habits import WordHabits

JOINT_COLUMNS = ("before", "after")

_JOINT = lazy_pattern(r"[-/](?<=[^\W_].)(?=([^\W_]{1,32}))")
_WORD = lazy_pattern(r"[^\W_]+")
_REACH, _SHORT = 32, 3


class _Sort(IntEnum):
    NUMBER = auto()
    PREFIX = auto()
    LETTER = auto()
    UNKNOWN = auto()
    SHORT_NAME = auto()
    NAME = auto()
    COMMON = auto()


def joints(text: str, language: Language, habits: WordHabits) -> dict[str, NDArray[np.uint8]]:
    """For each offset that holds such a mark, the sorts of word `before` and `after` it, else 0."""
    before, after = np.zeros((2, len(text)), np.uint8)
    for joint in _JOINT.finditer(text):
        at = joint.start()
        backwards = _WORD.match(text[max(at - _REACH, 0) : at][::-1])
        first = backwards[0][::-1] if backwards else ""
        is_prefix = first.lower() in language.prefixes
        before[at] = _Sort.PREFIX if is_prefix else _sort(first, habits)
        after[at] = _sort(joint[1], habits)
    return dict(zip(JOINT_COLUMNS, (before, after), strict=True))


def _sort(word: str, habits: WordHabits) -> _Sort:
    if not word.isalpha():
        return _Sort.NUMBER
    if len(word) == 1:
        return _Sort.LETTER
    if habits.is_common(word):
        return _Sort.COMMON
    if not habits.is_known(word):
        return _Sort.UNKNOWN
    return _Sort.SHORT_NAME if len(word) <= _SHORT else _Sort.NAME
