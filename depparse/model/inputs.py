"""Reads any kind of input as parts that can be analysed one by one."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

from depparse.corpus.batches import batches
from depparse.corpus.reader import ConllBatch, conll_batches, looks_like_conll, parse_lines
from depparse.corpus.sentence import Sentence
from depparse.files.reading import StrPath, expand_folders, read_chunks, source_name, split_lines
from depparse.text.passages import Origin, Passage, passages
from depparse.text.splitter import Splitter

INPUT_KINDS = ("auto", "text", "lines", "tokens", "conll")
_CONLL_NAME = re.compile(r"\.conll[ux]?(\.gz|\.bz2|\.xz)?$", re.IGNORECASE)

Part = Passage | ConllBatch | list[Sentence]


def sentences_of(part: ConllBatch | list[Sentence]) -> list[Sentence]:
    return part if isinstance(part, list) else part.sentences()


@dataclass(frozen=True)
class InputReader:
    """`splitter` is called only if there is text to split."""

    splitter: Callable[[], Splitter]
    kind: str = "auto"
    encoding: str | None = None
    skip_invalid: bool = False
    check_trees: bool = False

    def __post_init__(self) -> None:
        if self.kind not in INPUT_KINDS:
            raise ValueError(f"unknown kind {self.kind!r}; choose from {', '.join(INPUT_KINDS)}")

    def read(self, paths: Iterable[StrPath], text: str | None = None) -> Iterator[Part]:
        """The parts of `text` if there is one, else of the files."""
        if text is not None:
            yield from self._parts([text], Origin())
            return
        files = list(expand_folders(paths))
        for number, file in enumerate(files, 1):
            origin = Origin(source_name(file), number if len(files) > 1 else None)
            yield from self._parts(read_chunks(file, self.encoding), origin)

    def _parts(self, chunks: Iterable[str], origin: Origin) -> Iterator[Part]:
        chunks, kind = filter(None, chunks), self.kind
        if not (start := next(chunks, "")):
            return
        chunks = chain([start], chunks)
        if kind == "auto":
            named = _CONLL_NAME.search(origin.source or "")
            kind = "conll" if named or looks_like_conll(split_lines([start[:65536]])) else "text"
        lines, source = split_lines(chunks, origin.source), origin.source
        if kind == "conll" and self.skip_invalid:  # which counts its skips over the whole file
            yield from batches(
                parse_lines(lines, source, skip_invalid=True, check_trees=self.check_trees)
            )
        elif kind == "conll":
            yield from conll_batches(lines, source, self.check_trees)
        else:
            yield from passages(chunks, kind, None if kind == "tokens" else self.splitter(), origin)
