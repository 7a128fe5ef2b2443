"""Reads files and folders of bracketed trees, as in the Penn Treebank."""

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from pathlib import Path

from depparse.errors import InputError, collecting_warnings, warn
from depparse.files.reading import (
    StrPath,
    expand_folders,
    read_chunks,
    read_lines,
    source_name,
    split_lines,
)
from pcfg.trees.brackets import Stretch, opens_with_tree, parse_brackets, stretches
from pcfg.trees.lemmas import drop_lemmas, have_lemmas, word_pair
from pcfg.trees.tree import Tree

# A tree, None for a line that says NONE, or the fault of a tree that was skipped.
Entry = Tree | InputError | None

_TREE_SUFFIXES = {".mrg", ".ptb", ".penn", ".psd", ".tbf", ".tree", ".trees", ".parse"}
_PAPERWORK = re.compile(r"readme|licen[cs]e|copying", re.IGNORECASE)
_SAMPLE = 20  # trees that show whether a file's leaves have lemmas


def read_trees(
    path: StrPath, *, encoding: str | None = None, skip_invalid: bool = False
) -> Iterator[Tree]:
    """Stream the trees of a file, a folder or standard input (`-`), as they are written.

    An unbalanced tree raises InputError; with `skip_invalid` it is counted in a warning.
    """
    return TreeReader(encoding, skip_invalid).trees([path])


@dataclass
class TreeReader:
    """Reads files of trees, and warns of each matter once, at the end."""

    encoding: str | None = None
    skip_invalid: bool = False
    _invalid: list[InputError] = field(default_factory=list, init=False)
    _other_files: list[str] = field(default_factory=list, init=False)
    _files_by_remark: dict[str, list[str]] = field(default_factory=dict, init=False)

    def trees(self, paths: Iterable[StrPath], text: str | None = None) -> Iterator[Tree]:
        return (entry for entry in self.entries(paths, text) if isinstance(entry, Tree))

    def entries(self, paths: Iterable[StrPath], text: str | None = None) -> Iterator[Entry]:
        """The trees of `text` if there is one, else of the files."""
        try:
            if text is not None:
                yield from self._entries(split_lines([text]), None)
            for file in self._files(paths if text is None else []):
                source = source_name(file)
                yield from self._entries(split_lines(self._chunks(file), source), source)
        except InputError:
            self._report()  # a wrong guess at the encoding may be the cause
            raise
        self._report()

    def reject(self, fault: InputError) -> None:
        """Raise the fault, or count its tree as skipped."""
        if not self.skip_invalid:
            raise fault
        self._invalid.append(fault)

    def _files(self, paths: Iterable[StrPath]) -> Iterator[StrPath]:
        for path in paths:
            for file in expand_folders([path]):
                if file is path or self._holds_trees(Path(file)):
                    yield file
                else:
                    self._other_files.append(os.fspath(file))

    def _holds_trees(self, file: Path) -> bool:
        """Whether to read a file of a folder.

        A file that is named as trees, or cannot be opened, gets its error from being read.
        """
        if _TREE_SUFFIXES & set(map(str.lower, file.suffixes)) or not os.access(file, os.R_OK):
            return True
        try:
            with collecting_warnings():
                lines = read_lines(file, self.encoding)
                return not _PAPERWORK.match(file.name) and opens_with_tree(lines)
        except InputError:
            return False

    def _chunks(self, file: StrPath) -> Iterator[str]:
        chunks = read_chunks(file, self.encoding)
        while True:
            with collecting_warnings() as messages:
                chunk = next(chunks, None)
            for message in messages:
                place, _, remark = message.removeprefix(source_name(file)).partition(": ")
                self._remark(remark, source_name(file) + place)
            if chunk is None:
                return
            yield chunk

    def _entries(self, lines: Iterable[str], source: str | None) -> Iterator[Entry]:
        entries = self._recovered(lines, source) if self.skip_invalid else _parsed(lines, source)
        sample = list(islice(entries, 1))
        if any(word_pair(n) for t in sample if isinstance(t, Tree) for n in t.subtrees()):
            sample += islice(entries, _SAMPLE)
        if lemmas := have_lemmas(entry for entry in sample if isinstance(entry, Tree)):
            self._remark("each leaf is read as (tag word lemma), without the lemma", source or "")
        for entry in chain(sample, entries):
            if lemmas and isinstance(entry, Tree):
                drop_lemmas(entry)
            yield entry

    def _recovered(self, lines: Iterable[str], source: str | None) -> Iterator[Entry]:
        for stretch in stretches(lines):
            try:
                entries: list[Entry] = list(_parsed(stretch.lines, source, stretch.start))
            except InputError as fault:
                self.reject(fault)
                entries = [fault] if _is_meant_as_tree(stretch) else []
            yield from entries

    def _remark(self, remark: str, place: str) -> None:
        self._files_by_remark.setdefault(remark, []).append(place)

    def _report(self) -> None:
        if others := self._other_files:
            names = ", ".join(others[:3]) + (", ..." if len(others) > 3 else "")
            warn(f"skipped {counted(len(others), 'file')} with no trees: {names}")
        for remark, (first, *rest) in self._files_by_remark.items():
            warn(remark, f"{first}, and {counted(len(rest), 'more file')}" if rest else first)
        if faults := self._invalid:
            warn(f"skipped {counted(len(faults), 'invalid tree')}; the first: {faults[0]}")


def _parsed(lines: Iterable[str], source: str | None, start: int = 1) -> Iterator[Tree | None]:
    for tree, line in parse_brackets(lines, Tree, source, start):
        if tree:
            tree.source, tree.line = source, line
        yield tree


def _is_meant_as_tree(stretch: Stretch) -> bool:
    """Whether skipped lines stand for a sentence, unlike stray text."""
    return stretch.lines[0].lstrip().startswith("(")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"
