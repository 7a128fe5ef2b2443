"""The words of each sentence, from any kind of input."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from depparse.errors import InputError, collecting_warnings
from depparse.files.reading import (
    StrPath,
    expand_folders,
    read_chunks,
    read_lines,
    source_name,
    split_lines,
)
from depparse.inputs.kinds import detect_kind, markup_language
from depparse.inputs.reader import InputReader
from depparse.pipeline.pipeline import Pipeline
from depparse.tokenizer.tokenizer import Tokenizer
from pcfg.trees.normalise import normalise
from pcfg.trees.penn import TreeReader

_TOKEN = re.compile(r"[^\s\x00-\x1f]+")
_NOT_PROSE = {"conll": "CoNLL", "csv": "a CSV table", "tsv": "a TSV table", "jsonl": "JSON"}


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


def check_prose(paths: Sequence[StrPath], encoding: str | None) -> None:
    """Refuses a file in a format whose markup would be parsed as words. Streams go unchecked."""
    for path in filter(os.path.isfile, expand_folders(paths)):
        with collecting_warnings():  # which come again when the file is read
            start, source = next(filter(None, read_chunks(path, encoding)), ""), source_name(path)
            is_trees = source.endswith(".mrg") or start.lstrip().startswith("(")
            kind = "text" if is_trees else detect_kind(start, source, has_column=False)
        if source.endswith(".mrg"):
            raise InputError("this is a file of bracketed trees; give --from trees", source)
        if what := _NOT_PROSE.get(kind) or markup_language(start, source):
            cause = f"this is {what}, and pcfg reads plain text; extract that, or give --from text"
            raise InputError(cause, source)


def _tokens(lines: Iterable[str], source: str | None) -> Iterator[Words]:
    for number, line in enumerate(lines, 1):
        if words := _TOKEN.findall(line):
            yield Words(words, source, number)
