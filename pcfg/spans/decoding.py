"""CKY over the scores of labelled spans, and the best trees in order.

Trees need not be binary, and these rules derive each in one way only:

    item  → a label over parts, or a label or none over one word
    parts → item rest
    rest  → item | parts
"""

import heapq
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from depparse.neural.layers import Matrix
from pcfg.spans.brackets import all_spans, span_number

NO_LABEL = 0
_ITEM, _PARTS, _REST = range(3)

Bracket = tuple[int, int, int]  # start, end, label


class _Goal(NamedTuple):
    kind: int
    start: int
    end: int


class SpanChart:
    """The CKY chart of one sentence.

    `scores` has a row of labels for each of `all_spans`; a tree scores the sum of its own.

    The column NO_LABEL is read for single words alone, since a wider span may just be no node.
    """

    def __init__(self, scores: Matrix, length: int) -> None:
        self._scores, self._length = scores, length
        starts, ends = all_spans(length)
        # The first two are by start and width, and the last is by end and width.
        self._items, self._parts, self._rests = np.zeros((3, length + 1, length + 1))
        self._items[starts, ends - starts] = scores[:, NO_LABEL + 1 :].max(axis=1)
        self._items[:length, 1] = self._rests[1:, 1] = scores[:length].max(axis=1)
        for width in range(2, length + 1):
            spans = length - width + 1
            splits = self._items[:spans, 1:width] + self._rests[width:, width - 1 : 0 : -1]
            self._parts[:spans, width] = parts = splits.max(axis=1)
            self._items[:spans, width] += parts
            self._rests[width:, width] = np.maximum(self._items[:spans, width], parts)

    def best(self, wanted: int) -> Iterator[tuple[float, list[Bracket]]]:
        """Up to that many trees with their scores, the best first. Brackets come parents first.

        A candidate fixes its first choices and takes the best from there on (after Lawler 1972).
        """
        top, order = float(self._items[0, self._length]), count()
        # The loss against the best tree, then ranks[:position] and a rank to put after them.
        heap: list[tuple[float, int, list[int], int, int]] = [(0.0, next(order), [], 0, 0)]
        while heap and wanted:
            loss, _, earlier, fixed, rank = heapq.heappop(heap)
            ranks, wanted = [*earlier[:fixed], rank], wanted - 1
            goals, position = [_Goal(_ITEM, 0, self._length)], 0
            brackets: list[Bracket] = []
            while goals:
                options = self._options(goal := goals.pop())
                rank = ranks[position] if position <= fixed else 0
                ranks += [0] * (position > fixed)
                ranked = np.argsort(-options, kind="stable") if wanted or rank else None
                choice = options.argmax() if ranked is None else ranked[rank]
                if ranked is not None and position >= fixed and rank + 1 < len(options):
                    worse = loss + float(options[choice]) - float(options[ranked[rank + 1]])
                    if worse < np.inf:
                        heapq.heappush(heap, (worse, next(order), ranks, position, rank + 1))
                goals += self._take(goal, int(choice), brackets)
                position += 1
            yield top - loss, brackets

    def _options(self, goal: _Goal) -> NDArray[np.floating]:
        """The score of each way to reach the goal, but for what they all share."""
        kind, start, end = goal
        width = end - start
        if kind == _PARTS:
            return self._items[start, 1:width] + self._rests[end, width - 1 : 0 : -1]
        if kind == _REST:
            return np.array([self._items[start, width], self._parts[start, width]])
        row: Matrix = self._scores[span_number(start, end, self._length)]
        return row[int(width > 1) :]

    def _take(self, goal: _Goal, choice: int, brackets: list[Bracket]) -> list[_Goal]:
        """The goals that remain, the leftmost last."""
        kind, start, end = goal
        if kind == _PARTS:
            split = start + choice + 1
            rest = _Goal(_REST if end - split > 1 else _ITEM, split, end)
            return [rest, _Goal(_ITEM, start, split)]
        if kind == _REST:
            return [_Goal((_ITEM, _PARTS)[choice], start, end)]
        is_wide = end - start > 1
        if (label := choice + is_wide) != NO_LABEL:
            brackets.append((start, end, label))
        return [_Goal(_PARTS, start, end)] if is_wide else []
