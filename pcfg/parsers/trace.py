"""The chart as a student would fill it in: for each span, its dotted rules."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from pcfg.grammar.grammar import Grammar
from pcfg.grammar.integers import Sharing
from pcfg.parsers.base import Chart
from pcfg.parsers.parsing import Refusal, Search
from pcfg.rules.rule import Terminal

Item = tuple[tuple[int, int, int], float]  # a state over a span, and its score


def trace_lines(grammar: Grammar, words: Sequence[str], search: Search) -> Iterator[str]:
    """The chart as text.

    Spans come column by column, short before long. A finished rule shows its best weight.
    """
    try:
        chart = search.fill(grammar, words, tracing=True)
        items = _weighed(chart, grammar, words) if search.algorithm == "chart" else _items(chart)
    except Refusal:
        return
    dotted = grammar.trie(Sharing.NONE).dotted
    spans: dict[tuple[int, int], list[str]] = defaultdict(list)
    for (state, start, end), score in items:
        if state >= chart.symbols:
            (lhs, rhs, probability), dot = dotted[state - chart.symbols]
            names = [symbol.word if isinstance(symbol, Terminal) else symbol for symbol in rhs]
            line = " ".join([lhs, "→", *names[:dot], "•", *names[dot:]])
            if dot == len(rhs):
                line += f"  [{abs(score + math.log(probability)) / math.log(2):.5f}]"
            spans[start, end].append(line)
    for start, end in sorted(spans, key=lambda span: (span[1], span[0] == span[1], -span[0])):
        yield f"[{start}, {end}] {' '.join(words[start:end])}".rstrip() + "\n"
        yield from (f"    {line}\n" for line in spans[start, end])


def _items(chart: Chart) -> list[Item]:
    return [(item[:3], item[-1]) for item in map(chart.item, range(len(chart)))]


def _weighed(forest: Chart, grammar: Grammar, words: Sequence[str]) -> list[Item]:
    """The chart to take weights from.

    A forest weighs only the edges of whole parses. CKY weighs every finished rule.
    """
    best = dict(_items(Search("cky").fill(grammar, words, tracing=True)))
    return [(edge, best.get(edge, score)) for edge, score in _items(forest)]
