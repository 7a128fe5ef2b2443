"""Reads any kind of input as parts that can be analysed one by one."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

from depparse.corpus.batches import batches
from depparse.corpus.reader import looks_like_conll, parse_lines
from depparse.corpus.sentence import Sentence
from depparse.files.reading import StrPath, expand_folders, read_chunks, source_name, split_lines
from depparse.text.passages import Origin, Passage, passages
from depparse.text.splitter import Splitter

INPUT_KINDS = ("auto", "text", "lines", "tokens", "conll")
_CONLL_NAME = re.compile(r"\.conll[ux]?(\.gz|\.bz2|\.xz)?$", re.IGNORECASE)

Part = Passage | list[Sentence]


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

    def read_text(self, text: str) -> Iterator[Part]:
        return self._parts([text], Origin())

    def read_files(self, paths: Iterable[StrPath]) -> Iterator[Part]:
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
        if kind == "conll":
            lines = split_lines(chunks, origin.source)
            yield from batches(
                parse_lines(
                    lines,
                    origin.source,
                    skip_invalid=self.skip_invalid,
                    check_trees=self.check_trees,
                )
            )
        else:
            yield from passages(chunks, kind, None if kind == "tokens" else self.splitter(), origin)
