"""The chart as a student would fill it in: for each span, its dotted rules."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from pcfg.grammar.grammar import Grammar
from pcfg.grammar.integers import Sharing
from pcfg.grammar.rules import Terminal
from pcfg.parsers.parsing import Refusal, Search


def trace_lines(grammar: Grammar, words: Sequence[str], search: Search) -> Iterator[str]:
    """Spans come column by column, short before long. A finished rule shows its best weight."""
    try:
        chart = search.fill(grammar, words, tracing=True)
    except Refusal:
        return
    dotted = grammar.trie(Sharing.NONE).dotted
    spans: dict[tuple[int, int], list[str]] = defaultdict(list)
    for state, start, end, _, _, score in map(chart.item, range(len(chart))):
        if state >= chart.symbols:
            (lhs, rhs, probability), dot = dotted[state - chart.symbols]
            names = [symbol.word if isinstance(symbol, Terminal) else symbol for symbol in rhs]
            line = " ".join([lhs, "→", *names[:dot], "•", *names[dot:]])
            if dot == len(rhs) and search.algorithm != "chart":  # which fills in no weights
                line += f"  [{abs(score + math.log(probability)) / math.log(2):.5f}]"
            spans[start, end].append(line)
    for start, end in sorted(spans, key=lambda span: (span[1], span[0] == span[1], -span[0])):
        yield f"[{start}, {end}] {' '.join(words[start:end])}".rstrip() + "\n"
        yield from (f"    {line}\n" for line in spans[start, end])
