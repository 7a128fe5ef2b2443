"""What every parser gives, and how a tree is read out of a chart."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from pcfg.grammar.grammar import Grammar
from pcfg.learning.annotation import unannotate
from pcfg.parsers.base import Chart
from pcfg.rules.rule import Terminal
from pcfg.trees.tree import Tree

NONE = -1
FLAT = "NOPARSE"


@dataclass(frozen=True)
class Parse:
    """The result for one sentence.

    True if the grammar derives the sentence. If not, `logprob` is None and `failure` says why;
    `tree` is then None, or under a learned grammar a flat tree flagged NOPARSE.
    """

    tree: Tree | None
    logprob: float | None
    failure: str | None = None

    def __bool__(self) -> bool:
        return self.logprob is not None

    @property
    def weight(self) -> float | None:
        """The negative log probability, in bits."""
        return None if self.logprob is None else abs(self.logprob) / math.log(2)

    def _repr_svg_(self) -> str | None:
        return self.tree.to_svg() if self.tree else None


def no_parse(grammar: Grammar, words: Sequence[str], failure: str) -> Parse:
    if not grammar.lexicon or not words:
        return Parse(None, None, failure)
    tagged = [Tree(grammar.lexicon.likeliest_tag(word), [word]) for word in words]
    return Parse(unannotate(Tree(grammar.start, [Tree(FLAT, tagged)])), None, failure)


def read_tree(
    chart: Chart,
    grammar: Grammar,
    words: Sequence[str],
    parts_of: Callable[[int], tuple[int, int]] | None = None,
) -> Tree:
    """Follow the back-pointers, or the parts that `parts_of` names, left before right."""
    top = Tree("")
    stack = [(chart.goal, top)]
    while stack:
        number, parent = stack.pop()
        state, start, _, left, right, _ = chart.item(number)
        if parts_of:
            left, right = parts_of(number)
        if state < chart.symbols:
            symbol = grammar.table.symbols[state]
            if isinstance(symbol, Terminal):
                word = words[start]
                parent.children.append(Tree(symbol.word, [word]) if grammar.lexicon else word)
            else:
                parent.children.append(parent := Tree(symbol))
        stack += [(part, parent) for part in (right, left) if part != NONE]
    (tree,) = top.children
    assert isinstance(tree, Tree)
    return unannotate(tree) if grammar.lexicon else tree
