"""All the parses of a sentence: how many, how probable together, and the best few."""

import heapq
import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import count, islice

from pcfg.grammar.grammar import Grammar, as_grammar
from pcfg.parsers.packed import PackedForest
from pcfg.parsers.parsing import UNGRAMMATICAL, Refusal, Search, span_parses
from pcfg.parsers.result import NONE, Parse, read_tree
from pcfg.spans.model import SpanModel

_DERIVATIONS_PER_TREE = 200  # how far to look for trees that differ once annotation is undone


class Forest:
    """All the parses of a sentence. If there is none, `failure` says why."""

    def __init__(self, grammar: Grammar, words: Sequence[str]) -> None:
        self._grammar, self._words = as_grammar(grammar), words
        self._chart: PackedForest | None = None
        self.failure: str | None = UNGRAMMATICAL
        try:
            chart = Search("chart").fill(self._grammar, words)
        except Refusal as refusal:
            self.failure = str(refusal)
        else:
            if isinstance(chart, PackedForest) and chart.goal != NONE:
                self._chart, self.failure = chart, None

    def count(self) -> int | float:
        """The number of derivations, which is `math.inf` if one can go round a cycle."""
        return self._chart.count() if self._chart else 0

    def total_logprob(self) -> float:
        """The log of their summed probability. With cycles it is the series' limit, or `inf`."""
        return self._chart.total_logprob() if self._chart else -math.inf

    def best(self, k: int) -> list[Parse]:
        """Up to `k` distinct trees, the most probable first."""
        found: dict[str, Parse] = {}
        if chart := self._chart:
            for logprob, parts in islice(_derivations(chart), k * _DERIVATIONS_PER_TREE):
                chosen = iter(parts)
                tree = read_tree(chart, self._grammar, self._words, lambda _: next(chosen))  # noqa: B023
                found.setdefault(str(tree), Parse(tree, logprob))
                if len(found) == k:
                    break
        return list(found.values())


def nbest(grammar: Grammar | SpanModel, words: Sequence[str], k: int) -> list[Parse]:
    """Up to `k` distinct trees, the most probable first."""
    if isinstance(grammar, SpanModel):
        return list(filter(None, next(span_parses(grammar, [words], max(k, 0)))))
    return Forest(grammar, words).best(k)


def _derivations(chart: PackedForest) -> Iterator[tuple[float, list[tuple[int, int]]]]:
    """Each derivation, best first, as the parts chosen for its edges in `read_tree`'s order.

    A candidate fixes its first choices and takes the best way from there on, so its score is
    known at once, and even a cyclic forest gives finite trees (after Lawler 1972).
    """

    @cache
    def ways(edge: int) -> list[tuple[float, int, int]]:
        best = chart.item(edge)[3:5]
        return sorted(chart.alternatives(edge), key=lambda way: (way[1:] != best, -way[0]))

    order = count()
    # The loss against the best derivation, then ranks[:position] and a rank to put after them.
    heap: list[tuple[float, int, list[int], int, int]] = [(0.0, next(order), [], 0, 0)]
    while heap:
        loss, _, earlier, fixed, rank = heapq.heappop(heap)
        ranks, stack = [*earlier[:fixed], rank], [chart.goal]
        parts: list[tuple[int, int]] = []
        while stack:
            options, position = ways(stack.pop()), len(parts)
            if position == len(ranks):
                ranks.append(0)
            rank = ranks[position]
            score, left, right = options[rank]
            if position >= fixed and rank + 1 < len(options):
                worse = loss + score - options[rank + 1][0]
                heapq.heappush(heap, (worse, next(order), ranks, position, rank + 1))
            parts.append((left, right))
            stack += [part for part in (right, left) if part != NONE]
        yield chart.item(chart.goal)[-1] - loss, parts
