"""How text is displayed: its width in a monospace font, and its direction."""

import unicodedata
from collections.abc import Iterable
from unicodedata import bidirectional


def display_width(text: str) -> int:
    if text.isascii():
        return len(text)
    width, joined = 0, False
    for character in text:
        invisible = unicodedata.category(character) in ("Mn", "Me", "Cf")
        if not (joined or invisible or "\U0001f3fb" <= character <= "\U0001f3ff"):
            width += 2 if unicodedata.east_asian_width(character) in "WF" else 1
        joined = character == "\u200d"
    return width


def pad(text: str, width: int) -> str:
    return text + " " * (width - display_width(text))


_RIGHT_TO_LEFT = ("R", "AL")


def is_right_to_left(words: Iterable[str]) -> bool:
    """Whether most words run from right to left. One foreign name does not turn a sentence."""
    return sum(map(_direction, words)) < 0


def _direction(word: str) -> int:
    """The direction of a word's first letter: 1, or -1 for right to left, or 0 if it has none."""
    for kind in map(bidirectional, word):
        if kind == "L" or kind in _RIGHT_TO_LEFT:
            return 1 if kind == "L" else -1
    return 0
