"""Hyphens: the classes of the words that one or a slash joins, and the clitics after one.

A treebank may cut `fire-hose` and keep `semi-solid` and `Min-woo`, and has seen none of them.
"""

from enum import IntEnum, auto

import numpy as np
from numpy.typing import NDArray

from depparse.language.lists import Language
from depparse.startup import lazy_pattern
from depparse.tokenizer.rules.matches import Rule, RuleMatches
from depparse.tokenizer.rules.statistics import SpellingStatistics
from depparse.tokenizer.symbols import matches_at

HYPHEN_COLUMNS = ("before", "after")

_HYPHEN = lazy_pattern(r"[-/](?<=[^\W_].)(?=([^\W_]{1,32}))")
_HYPHENATED = lazy_pattern(r"(?<![\w-])[^\W\d_]{1,32}+(?:-[^\W\d_]{1,32}+){1,5}+(?![\w-])")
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
    before, after = np.zeros(len(text), np.uint8), np.zeros(len(text), np.uint8)
    for hyphen in matches_at(_HYPHEN, text, "-/"):
        at = hyphen.start()
        backwards = _WORD.match(text[max(at - _REACH, 0) : at][::-1])
        first = backwards[0][::-1] if backwards else ""
        is_prefix = first.lower() in language.prefixes
        before[at] = _WordClass.PREFIX if is_prefix else _word_class(first, statistics)
        after[at] = _word_class(hyphen[1], statistics)
    return dict(zip(HYPHEN_COLUMNS, (before, after), strict=True))


def find_clitics(matches: RuleMatches, language: Language, statistics: SpellingStatistics) -> None:
    """Cuts off the clitics that end a word, each with its hyphen: `donne-le-moi`, `a-t-il`."""
    for word in _HYPHENATED.finditer(matches.text) if language.clitics else ():
        parts, end = word[0].lower().split("-"), word.end()
        while len(parts) > 1 and "-".join(parts) not in language.compounds:
            size = 1 + (len(parts) > 2 and "-".join(parts[-2:]) in language.clitics)
            clitic = "-".join(parts[-size:])
            # A treebank may lack a member of the closed class.
            is_new = len(clitic) == 2 and not statistics.is_known(clitic)
            if not (clitic in language.clitics or (is_new and word[0][-2:].islower())):
                break
            if len(parts) == 2 and len(parts[0]) < _SHORT:  # which may be the clitic itself
                break
            matches.offsets[Rule.BEFORE_CLITIC].append(start := end - len(clitic) - 1)
            matches.offsets[Rule.CLITIC] += range(start + 1, end)
            parts, end = parts[:-size], start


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
