"""A tree as labelled spans, and back. Nodes over the same words are one span, with a chain."""

from collections.abc import Iterable, Sequence
from functools import cache

import numpy as np

from depparse.batch.column import Rows
from pcfg.trees.tree import Tree

Chain = tuple[str, ...]  # labels from the top down
Span = tuple[int, int]


def chains_of(tree: Tree) -> dict[Span, Chain]:
    """The chain of labels over each span, tags aside."""
    chains: dict[Span, Chain] = {}
    for node, start, end in tree.spans():
        if not node.is_tag:
            chains[start, end] = (node.label, *chains.get((start, end), ()))
    return chains


def build_tree(brackets: Iterable[tuple[int, int, Chain]], leaves: Sequence[Tree]) -> Tree:
    """The tree of these brackets.

    `brackets` come parents first and left to right. The first one covers all the leaves.
    """
    top, position = Tree(""), 0
    stack = [(top, len(leaves) + 1)]
    for start, end, chain in [*brackets, (len(leaves), len(leaves), ())]:
        while stack[-1][1] <= start:
            node, stop = stack.pop()
            node.children += leaves[position:stop]
            position = stop
        node = stack[-1][0]
        node.children += leaves[position:start]
        for label in chain:
            node.children.append(node := Tree(label))
        position = start
        stack.append((node, end))
    (tree,) = top.children
    assert isinstance(tree, Tree)
    return tree


@cache
def all_spans(length: int) -> tuple[Rows, Rows]:
    """The starts and ends of all spans, narrowest first, so the whole sentence is last."""
    starts, ends = np.triu_indices(length + 1, 1)
    order = np.argsort(ends - starts, kind="stable")
    return starts[order], ends[order]


def span_number(start: int, end: int, length: int) -> int:
    """A span's place in `all_spans`."""
    narrower = end - start - 1
    return narrower * length - narrower * (narrower - 1) // 2 + start
