"""Stacks a sentence's arcs so that none runs along another."""

from typing import NamedTuple

from depparse.corpus.sentence import Sentence


class Arc(NamedTuple):
    """`head` and `dependent` count words from 0; `level` counts from 1, nearest the words."""

    head: int
    dependent: int
    label: str
    level: int


def stack_arcs(sentence: Sentence) -> list[Arc]:
    """Shortest first, each just above all that it spans or crosses. Roots have no arc."""
    heights, arcs = [0] * len(sentence), []
    attached = [(w.head - 1, w.id - 1, w.deprel) for w in sentence if w.head and w.head != w.id]
    for head, dependent, label in sorted(attached, key=lambda arc: abs(arc[0] - arc[1])):
        start, end = sorted((head, dependent))
        level = max(heights[start:end]) + 1
        heights[start:end] = [level] * (end - start)
        arcs.append(Arc(head, dependent, label, level))
    return arcs
