"""Reads bracketed trees, as in the Penn Treebank."""

import re
from collections.abc import Iterable, Iterator

from depparse.errors import InputError
from depparse.files.reading import StrPath, expand_folders, read_lines, source_name
from pcfg.trees.tree import Tree, unescape

NO_PARSE = "NONE"
MAX_DEPTH = 2_000
_TOKEN = re.compile(r"[()]|[^() \t\f\v]+")
# Lines that may stand between trees: comments, the Treebank's copyright banner, and weights.
_BETWEEN_TREES = re.compile(r"\s*(#.*|\*x\*.*|-?[0-9]+\.[0-9]+\s*)")


def read_trees(path: StrPath, *, encoding: str | None = None) -> Iterator[Tree]:
    """Stream the trees of a file, a folder or standard input (`-`), as they are written."""
    return (tree for tree in read_parses(path, encoding) if tree is not None)


def read_parses(path: StrPath, encoding: str | None = None) -> Iterator[Tree | None]:
    """As `read_trees`, with None for each line that says NONE."""
    for file in expand_folders([path]):
        yield from parse_trees(read_lines(file, encoding), source_name(file))


def parse_trees(lines: Iterable[str], source: str | None = None) -> Iterator[Tree | None]:
    open_nodes: list[Tree] = []
    first_line, wants_label = 0, False
    for number, line in enumerate(lines, 1):
        if not open_nodes and line.strip() == NO_PARSE:
            yield None
            continue
        if not open_nodes and _BETWEEN_TREES.fullmatch(line):
            continue
        for token in _TOKEN.findall(line):
            if token == "(":
                if not open_nodes:
                    first_line = number
                elif len(open_nodes) == MAX_DEPTH:
                    cause = f"the tree is deeper than the limit of {MAX_DEPTH:,}, or lacks a ')'"
                    raise InputError(cause, source, first_line)
                open_nodes.append(Tree(""))
            elif not open_nodes:
                if token == ")":
                    cause = f"unbalanced brackets: line {number} has one ')' too many"
                    raise InputError(cause, source, first_line or number)
                raise InputError(f"{token[:40]!r} stands outside any tree", source, number)
            elif token == ")":
                node = open_nodes.pop()
                if open_nodes:
                    open_nodes[-1].children.append(node)
                else:
                    node.source, node.line = source, first_line
                    yield node
            elif wants_label:
                open_nodes[-1].label = token
            else:
                open_nodes[-1].children.append(unescape(token))
            wants_label = token == "("
    if open_nodes:
        raise InputError("unbalanced brackets: the tree is never closed", source, first_line)
