"""A network's probabilities for a word's tag, head and label: the soft targets of a student.

A MISC item such as `HeadProbs=3:0.91,5:0.08` has the likeliest few values. A word whose value is
all but certain gets none.
"""

from collections.abc import Callable, Iterator
from urllib.parse import unquote

import numpy as np

from depparse.batch.batch import Tag
from depparse.corpus.spacing import with_item
from depparse.corpus.word import item_value
from depparse.neural.layers import Matrix

TAG_ITEM, HEAD_ITEM, LABEL_ITEM = "TagProbs", "HeadProbs", "LabelProbs"
MAX_VALUES = 4
_LEAST = 0.005
_ESCAPES = {ord(mark): f"%{ord(mark):02X}" for mark in "%|,=/ "}


def softmax(scores: Matrix) -> Matrix:
    powers = np.exp(scores - scores.max(axis=1, keepdims=True))
    return np.asarray(powers / powers.sum(axis=1, keepdims=True))


def escaped(value: str) -> str:
    return value.translate(_ESCAPES)


def tag_text(tag: Tag) -> str:
    return "/".join(map(escaped, tag))


def tag_of(text: str) -> Tag:
    upos, xpos, feats = map(unquote, text.split("/"))
    return Tag(upos, xpos, feats)


def add_items(
    miscs: list[str], first: int, item: str, table: Matrix, name: Callable[[int], str]
) -> None:
    """Adds a (words, values) table of probabilities to the MISC of the words from `first` on."""
    rows = np.flatnonzero(table.max(axis=1, initial=0) < 1 - 2 * _LEAST)
    best = np.argsort(-table[rows], axis=1, kind="stable")[:, :MAX_VALUES]
    shares = np.floor(table[rows[:, None], best] * 1000) / 1000  # so that they add up to at most 1
    for row, values, own in zip(
        (rows + first).tolist(), best.tolist(), shares.tolist(), strict=True
    ):
        pairs = zip(values, own, strict=True)
        if text := ",".join(f"{name(value)}:{p:.3f}" for value, p in pairs if p >= _LEAST):
            miscs[row] = with_item(miscs[row], item, text)


def read_item(misc: str, item: str) -> Iterator[tuple[str, float]]:
    """The values of an item, still escaped, with their probabilities."""
    total = 0.0
    for pair in text.split(",") if (text := item_value(misc, item)) is not None else ():
        value, _, number = pair.rpartition(":")
        total += (probability := float(number))
        if not (value and probability >= 0 and total < 1.01):
            raise ValueError("these are no probabilities")
        yield value, probability
