"""The Penn Treebank's notation, `(S (NP Ada) (VP sang))`, apart from any class of tree."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeVar

from depparse.errors import InputError

Node = TypeVar("Node")

NO_PARSE = "NONE"
MAX_DEPTH = 2_000
_WRAPPERS = ("", "ROOT", "TOP")  # labels that stand above a whole sentence and nowhere else
_NEVER_CLOSED = "unbalanced brackets: the tree is never closed"
_SPACE = re.compile(r"[ \t\r\n\f\v]")
_TOKEN = re.compile(r"[()]|[^() \t\f\v]+")
_OPENING = re.compile(r"([ \t]*)\([ \t]*([^() \t\f\v]*)")
# Lines that may stand between trees: comments, the Treebank's copyright banner, and weights.
_BETWEEN_TREES = re.compile(r"\s*(#.*|\*x\*.*|-?[0-9]+\.[0-9]+\s*)?")


def escape(word: str) -> str:
    """A word as the notation writes it. It has no way to write a space, so that becomes `_`."""
    return _SPACE.sub("_", word).replace("(", "-LRB-").replace(")", "-RRB-")


def unescape(word: str) -> str:
    return word.replace("-LRB-", "(").replace("-RRB-", ")")


def parse_brackets(
    lines: Iterable[str],
    build: Callable[[str, list[Node | str]], Node],
    source: str | None = None,
    start: int = 1,
) -> Iterator[tuple[Node | None, int]]:
    """Each tree with the number of its first line. A line that says NONE gives None."""
    labels: list[str] = []
    children: list[list[Node | str]] = []
    first_line, wants_label = 0, False
    for number, line in enumerate(lines, start):
        if not labels and line.strip() == NO_PARSE:
            yield None, number
            continue
        if not labels and _BETWEEN_TREES.fullmatch(line):
            continue
        if labels and labels[0] in _WRAPPERS and _wraps_another_tree(line, labels[0]):
            raise InputError(_NEVER_CLOSED, source, first_line)
        for token in _TOKEN.findall(line):
            if token == "(":
                if not labels:
                    first_line = number
                elif len(labels) == MAX_DEPTH:
                    cause = f"the tree is deeper than the limit of {MAX_DEPTH:,}, or lacks a ')'"
                    raise InputError(cause, source, first_line)
                labels.append("")
                children.append([])
            elif not labels:
                if token == ")":
                    cause = f"unbalanced brackets: line {number} has one ')' too many"
                    raise InputError(cause, source, first_line or number)
                raise InputError(f"{token[:40]!r} stands outside any tree", source, number)
            elif token == ")":
                node = build(labels.pop(), children.pop())
                if labels:
                    children[-1].append(node)
                else:
                    yield node, first_line
            elif wants_label:
                labels[-1] = token
            else:
                children[-1].append(unescape(token))
            wants_label = token == "("
    if labels:
        raise InputError(_NEVER_CLOSED, source, first_line)


def _wraps_another_tree(line: str, wrapper: str) -> bool:
    """Whether another tree starts inside this one.

    Otherwise a `)` too many further down would close the two as one.
    """
    return line.startswith("(") and _TOKEN.findall(line)[1:2] == [wrapper or "("]


def opens_with_tree(lines: Iterable[str]) -> bool:
    """Whether the first line that says anything could start a tree, which `(c) 1999` cannot."""
    for line in lines:
        if not _BETWEEN_TREES.fullmatch(line):
            tokens = _TOKEN.findall(line)
            return tokens == [NO_PARSE] or (tokens[:1] == ["("] and tokens[2:3] != [")"])
    return False


class Stretch(NamedTuple):
    """Lines that were meant as one tree. `start` is the number of the first."""

    start: int
    lines: list[str]


def stretches(lines: Iterable[str]) -> Iterator[Stretch]:
    """Cuts a file between its trees, so that a fault in one does not spoil the next.

    Where the brackets do not balance, the layout decides: a tree starts at the margin.
    """
    held: list[Stretch] = []  # one for each line at the margin; several if a tree may go on there
    depth, margin, top = 0, 0, ""
    for number, line in enumerate(lines, 1):
        if depth <= 0 and _BETWEEN_TREES.fullmatch(line):
            if held:
                held[-1].lines.append("")
            continue
        opening = _OPENING.match(line)
        if depth <= 0 and not line.lstrip().startswith(("(", ")")):
            yield from _settled(held, depth, top)
            yield Stretch(number, [line])
            held, depth = [], 0
            continue
        label = opening[2] if opening and len(opening[1]) <= margin else None
        if not held or label == top or (label is not None and depth <= 0):
            yield from _settled(held, depth, top)
            held, depth = [Stretch(number, [])], 0
            margin, top = (len(opening[1]), opening[2]) if opening else (len(line), "")
        elif label is not None:
            held.append(Stretch(number, []))
        held[-1].lines.append(line)
        depth += line.count("(") - line.count(")")
    yield from _settled(held, depth, top)


def _settled(held: list[Stretch], depth: int, top: str) -> list[Stretch]:
    """The trees among lines at the margin.

    Lines at the margin were one tree if they balance, or if only the first has the wrapper.
    """
    if held and (depth == 0 or top in _WRAPPERS):
        return [Stretch(held[0].start, [line for stretch in held for line in stretch.lines])]
    return held
