"""The words of each sentence, from any kind of input."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from depparse.files.reading import StrPath, expand_folders, read_lines, source_name, split_lines
from depparse.inputs.reader import InputReader
from depparse.pipeline.pipeline import Pipeline
from depparse.tokenizer.tokenizer import Tokenizer
from pcfg.trees.normalise import normalise
from pcfg.trees.penn import TreeReader

_TOKEN = re.compile(r"[^\s\x00-\x1f]+")


class Words(NamedTuple):
    """The words of one sentence, and where they were read."""

    words: list[str]
    source: str | None
    line: int | None


def read_sentences(
    paths: Sequence[StrPath],
    text: str | None,
    kind: str,
    encoding: str | None,
    tokenizer: Callable[[], Pipeline],
    skip_invalid: bool = False,
) -> Iterator[Words]:
    """The sentences of `text`, or else of the files. `tokenizer` loads a model to split text."""
    if kind in ("text", "lines"):
        pipeline = tokenizer().only(Tokenizer)
        reader = InputReader(pipeline.splitter, kind, encoding)
        for part in reader.read(paths, text):
            for sentence in pipeline.analyse(part):
                yield Words([word.form for word in sentence], sentence.source, sentence.line)
    elif kind == "trees":
        for tree in TreeReader(encoding, skip_invalid).trees(paths, text):
            yield Words(normalise(tree).words(), tree.source, tree.line)
    elif text is not None:
        yield from _tokens(split_lines([text]), None)
    else:
        for path in expand_folders(paths):
            yield from _tokens(read_lines(path, encoding), source_name(path))


def _tokens(lines: Iterable[str], source: str | None) -> Iterator[Words]:
    for number, line in enumerate(lines, 1):
        if words := _TOKEN.findall(line):
            yield Words(words, source, number)
