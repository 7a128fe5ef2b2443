"""Reduces a treebank's tree to what a parser is trained and scored on."""

import re
from collections.abc import Callable

from pcfg.trees.tree import Tree

ROOT = "ROOT"
TRACE = "-NONE-"
_FUNCTION_TAGS = re.compile(r"(?<=.)[-=].*")


def category(label: str) -> str:
    """A label without function tags or indices: `NP` for `NP-SBJ-1`. `-LRB-` stays whole."""
    return label if label.startswith("-") else _FUNCTION_TAGS.sub("", label)


def normalise(tree: Tree, relabel: Callable[[str], str] = category) -> Tree:
    """The tree without traces, the nodes that held only traces, function tags and indices."""

    def node(old: Tree, children: list[Tree | str | None]) -> Tree | str | None:
        kept = [child for child in children if child is not None]
        return Tree(relabel(old.label), kept) if kept and old.label != TRACE else None

    result = tree.fold(node, lambda word: word)
    result = result if isinstance(result, Tree) else Tree(ROOT)
    result.label = result.label or ROOT
    result.source, result.line = tree.source, tree.line
    return result
