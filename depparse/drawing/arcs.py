"""Stacks a sentence's arcs so that none runs along another."""

from typing import NamedTuple

from depparse.corpus.sentence import Sentence
from depparse.errors import warn

MAX_PICTURE_WORDS = 500  # a picture's area can grow with the square of its words


class Arc(NamedTuple):
    """An arc to draw.

    `head` and `dependent` count words from 0; `level` counts from 1, nearest the words.
    """

    head: int
    dependent: int
    label: str
    level: int


def refusal_to_draw(sentence: Sentence) -> str | None:
    """For a sentence past the limit, the note that stands for its picture. It is also warned."""
    if len(sentence) <= MAX_PICTURE_WORDS:
        return None
    note = f"not drawn: {len(sentence):,} words are past the limit of {MAX_PICTURE_WORDS}"
    warn(str(sentence.error(note)))
    return note


def stack_arcs(sentence: Sentence) -> list[Arc]:
    """The arcs, shortest first, each just above all that it spans. Roots have no arc."""
    heights, arcs = [0] * len(sentence), []
    attached = [(w.head - 1, w.id - 1, w.deprel) for w in sentence if w.head and w.head != w.id]
    for head, dependent, label in sorted(attached, key=lambda arc: abs(arc[0] - arc[1])):
        start, end = sorted((head, dependent))
        level = max(heights[start:end]) + 1
        heights[start:end] = [level] * (end - start)
        arcs.append(Arc(head, dependent, label, level))
    return arcs
