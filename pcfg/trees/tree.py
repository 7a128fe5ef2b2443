"""A constituency tree. Nothing here recurses, so depth is no danger."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

from depparse.errors import InputError
from pcfg.trees import drawing
from pcfg.trees.brackets import escape, parse_brackets, unescape

Result = TypeVar("Result")


class Tree:
    """A label over words and subtrees. `source` and `line` say where a whole tree was read."""

    __slots__ = ("children", "label", "line", "source")

    def __init__(self, label: str, children: Iterable[Tree | str] = ()) -> None:
        self.label, self.children = label, list(children)
        self.source: str | None = None
        self.line: int | None = None

    @classmethod
    def from_string(cls, text: str) -> Tree:
        trees = list(parse_brackets(text.split("\n"), Tree))
        if len(trees) != 1 or (tree := trees[0][0]) is None:
            raise InputError(f"expected one tree but found {len(trees)}")
        tree.line = trees[0][1]
        return tree

    @classmethod
    def from_nltk(cls, tree: Any) -> Tree:
        """Converts an NLTK tree. A (word, tag) leaf becomes a tag over its word."""
        root = cls(str(tree.label()))
        stack = [(tree, root)]
        while stack:
            theirs, ours = stack.pop()
            for child in theirs:
                if hasattr(child, "label"):
                    ours.children.append(copy := cls(str(child.label())))
                    stack.append((child, copy))
                elif isinstance(child, tuple | list) and len(child) > 1:
                    word, tag = unescape(str(child[0])), child[1]
                    is_tagged = tag is None or (len(theirs) == 1 and tag == ours.label)
                    ours.children.append(word if is_tagged else cls(str(tag), [word]))
                else:
                    ours.children.append(unescape(str(child)))
        return root

    def to_nltk(self) -> Any:
        """An `nltk.Tree`, with brackets escaped so that its printed form reads back."""
        import nltk

        return self.fold(lambda node, children: nltk.Tree(escape(node.label), children), escape)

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
        """All the nodes, parents first and left to right."""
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
        return drawing.to_text(self)

    def to_svg(self) -> str:
        root = self.fold(lambda node, parts: drawing.node_box(node.label, parts), drawing.word_box)
        return drawing.to_svg(root)

    _repr_svg_ = to_svg


def as_tree(tree: Any) -> Tree:
    """The tree itself, or one of NLTK's converted."""
    if isinstance(tree, Tree):
        return tree
    if not callable(getattr(tree, "label", None)):
        hint = "; Tree.from_string reads one, and read_trees a file" * isinstance(tree, str)
        raise TypeError(f"expected a tree, not {type(tree).__name__}{hint}")
    return Tree.from_nltk(tree)


def as_trees(trees: Iterable[Any]) -> Iterator[Tree]:
    """Converts each tree. One of NLTK's given alone is a list, but is not taken for many."""
    return map(as_tree, [trees] if hasattr(trees, "label") else trees)
