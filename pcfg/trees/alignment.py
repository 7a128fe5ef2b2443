"""Pairs gold trees with parses, where one of the files has gaps."""

from collections.abc import Iterable, Iterator, Sequence

from depparse.errors import InputError
from pcfg.trees.normalise import normalise
from pcfg.trees.penn import Entry
from pcfg.trees.tree import Tree


def paired(gold: Iterable[Entry], system: Iterable[Entry]) -> Iterator[tuple[Tree, Tree | None]]:
    """Pairs gold trees with parses.

    A sentence is left out if either of its trees was skipped as invalid.

    The parse of a skipped gold tree may be there or not, and the words show which.
    """
    parses, spare, end = iter(system), 0, Tree("")
    for ours in gold:
        if not isinstance(ours, Tree):
            spare += ours is not None
            continue
        theirs = next(parses, end)
        while spare and theirs is not end and not _same_words(ours, theirs):
            theirs, spare = next(parses, end), spare - 1
        spare = 0
        if theirs is end:
            raise ours.error("the parses end before this gold tree")
        if not isinstance(theirs, InputError):
            yield ours, theirs
    for number, theirs in enumerate(parses):
        if number == spare:
            cause = "the gold trees end before this parse"
            raise theirs.error(cause) if isinstance(theirs, Tree) else InputError(cause)


def with_empty_lines(gold: Sequence[Entry], system: Sequence[Entry]) -> Sequence[Entry]:
    """Reads an empty line as a failed parse, as EVALB does in files of a tree a line."""
    by_line = {entry.line: entry for entry in system if entry and entry.line}
    lines = range(1, len(gold) + 1)
    is_line_for_line = all(entry and entry.line == n for n, entry in enumerate(gold, 1))
    fits = len(by_line) == sum(map(bool, system)) and max(by_line, default=0) <= len(gold)
    if len(system) < len(gold) and is_line_for_line and fits:
        return [by_line.get(line) for line in lines[: max(by_line, default=0) + 1]]
    return system


def _same_words(gold: Tree, parse: Entry) -> bool:
    return isinstance(parse, Tree) and normalise(gold).words() == normalise(parse).words()
