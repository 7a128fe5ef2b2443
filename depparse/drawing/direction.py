"""Which way a sentence is read."""

from collections.abc import Iterable
from unicodedata import bidirectional

_RIGHT_TO_LEFT = ("R", "AL")


def is_right_to_left(words: Iterable[str]) -> bool:
    """By most of the words, so that a foreign name at the start does not turn the sentence."""
    return sum(map(_direction, words)) < 0


def _direction(word: str) -> int:
    """That of its first letter: 1, or -1 for right to left, or 0 if it has none."""
    for kind in map(bidirectional, word):
        if kind == "L" or kind in _RIGHT_TO_LEFT:
            return 1 if kind == "L" else -1
    return 0
