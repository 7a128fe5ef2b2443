"""A constituency tree. Nothing here recurses, so depth is no danger."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

from depparse.errors import InputError

Result = TypeVar("Result")

_SPACE = re.compile(r"[ \t\r\n\f\v]")


class Tree:
    """A label over words and subtrees. `source` and `line` say where a whole tree was read."""

    __slots__ = ("children", "label", "line", "source")

    def __init__(self, label: str, children: Iterable[Tree | str] = ()) -> None:
        self.label, self.children = label, list(children)
        self.source: str | None = None
        self.line: int | None = None

    @classmethod
    def from_string(cls, text: str) -> Tree:
        from pcfg.trees.penn import parse_trees

        trees = list(parse_trees(text.split("\n")))
        if len(trees) != 1 or trees[0] is None:
            raise InputError(f"expected one tree but found {len(trees)}")
        return trees[0]

    @classmethod
    def from_nltk(cls, tree: Any) -> Tree:
        root = cls(str(tree.label()))
        stack = [(tree, root)]
        while stack:
            theirs, ours = stack.pop()
            for child in theirs:
                copy = cls(str(child.label())) if hasattr(child, "label") else str(child)
                ours.children.append(copy)
                if isinstance(copy, Tree):
                    stack.append((child, copy))
        return root

    def to_nltk(self) -> Any:
        import nltk

        return self.fold(lambda node, children: nltk.Tree(node.label, children), str)

    @property
    def is_tag(self) -> bool:
        return len(self.children) == 1 and isinstance(self.children[0], str)

    def fold(
        self, node: Callable[[Tree, list[Result]], Result], word: Callable[[str], Result]
    ) -> Result:
        """Combine the results of each node's children, from the bottom up and left to right."""
        stack: list[tuple[Tree, list[Result]]] = [(self, [])]
        while True:
            tree, done = stack[-1]
            if len(done) == len(tree.children):
                result = node(*stack.pop())
                if not stack:
                    return result
                stack[-1][1].append(result)
            elif isinstance(child := tree.children[len(done)], str):
                done.append(word(child))
            else:
                stack.append((child, []))

    def subtrees(self) -> Iterator[Tree]:
        """Parents first, left to right."""
        stack = [self]
        while stack:
            yield (tree := stack.pop())
            stack += (child for child in reversed(tree.children) if isinstance(child, Tree))

    def tagged_words(self) -> list[tuple[str, str]]:
        """Each word with the label above it."""
        pairs = []
        stack: list[tuple[Tree | str, str]] = [(self, "")]
        while stack:
            item, label = stack.pop()
            if isinstance(item, str):
                pairs.append((item, label))
            else:
                stack += ((child, item.label) for child in reversed(item.children))
        return pairs

    def words(self) -> list[str]:
        return [word for word, _ in self.tagged_words()]

    def spans(self) -> list[tuple[Tree, int, int]]:
        """Each node with the positions before its first word and after its last."""
        spans: list[tuple[Tree, int, int]] = []
        position = 0

        def word(_: str) -> int:
            nonlocal position
            position += 1
            return 1

        def node(tree: Tree, sizes: list[int]) -> int:
            spans.append((tree, position - sum(sizes), position))
            return sum(sizes)

        self.fold(node, word)
        return spans

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.source, self.line)

    def __str__(self) -> str:
        return self.fold(lambda tree, parts: f"({' '.join([escape(tree.label), *parts])})", escape)

    def __repr__(self) -> str:
        return f"Tree.from_string({str(self)!r})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Tree) and str(self) == str(other)

    def draw(self) -> str:
        """The tree as text, for a terminal."""
        from pcfg.trees.drawing import to_text

        return to_text(self)

    def to_svg(self) -> str:
        from pcfg.trees.drawing import to_svg

        return to_svg(self)

    _repr_svg_ = to_svg


def escape(word: str) -> str:
    """The Penn Treebank's notation has no way to write a space, so that becomes `_`."""
    return _SPACE.sub("_", word).replace("(", "-LRB-").replace(")", "-RRB-")


def unescape(word: str) -> str:
    return word.replace("-LRB-", "(").replace("-RRB-", ")")
