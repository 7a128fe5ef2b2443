"""A trained model, as the library's users see it, and its file."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeAlias

from depparse.corpus.batches import batches
from depparse.corpus.sentence import Sentence
from depparse.corpus.tokenlists import SentenceLike, as_sentence, is_sentence, like
from depparse.corpus.word import Word
from depparse.files.archive import ArchiveFormat, State
from depparse.files.bundled import locate
from depparse.files.reading import StrPath
from depparse.model.inputs import InputReader, Part
from depparse.model.pipeline import Pipeline
from depparse.parser.guided import Search

MODEL_FORMAT = ArchiveFormat("depparse model", version=1)
DEFAULT_MODEL = "en"

Source: TypeAlias = "str | SentenceLike | Iterable[SentenceLike | Sequence[str]]"


class Model:
    """Made by `depparse.load` or `depparse.train`. `info` says how it was trained."""

    def __init__(self, pipeline: Pipeline, info: State) -> None:
        self._pipeline, self.info = pipeline, info

    def parse(
        self,
        source: Source,
        *,
        kind: str = "text",
        retag: bool = False,
        beam: int = 1,
        confidence: bool = False,
    ) -> list[Any]:
        """Parse a text, or sentences given as Sentences, TokenLists or lists of words.

        A text's `kind` is `text`, `lines`, `tokens`, `conll` or `auto`. The input is not changed.
        The result holds a TokenList for each TokenList, and otherwise Sentences.
        """
        parts, given = self._parts(source, kind)
        search = Search(beam, None, confidence)
        parsed = [each for part in parts for each in self._pipeline.analyse(part, retag, search)]
        return list(map(like, given, parsed)) if given else parsed

    def nbest(
        self,
        source: Source,
        k: int,
        *,
        kind: str = "text",
        retag: bool = False,
        beam: int = 1,
        confidence: bool = False,
    ) -> list[list[Sentence]]:
        """For each sentence, up to `k` parses with different heads, each with its `logprob`."""
        pipeline, search = self._pipeline, Search(beam, k, confidence)
        return [
            parses
            for part in self._parts(source, kind)[0]
            for parses in pipeline.parser.search(pipeline.tagged(part, retag), search)
        ]

    def parse_file(
        self,
        path: StrPath,
        *,
        kind: str = "auto",
        retag: bool = False,
        beam: int = 1,
        confidence: bool = False,
        encoding: str | None = None,
        skip_invalid: bool = False,
    ) -> Iterator[Sentence]:
        """Stream the parses of a file, a folder or standard input (`-`), in constant memory."""
        reader = InputReader(self._pipeline.splitter, kind, encoding, skip_invalid)
        for part in reader.read([path]):
            yield from self._pipeline.analyse(part, retag, Search(beam, None, confidence))

    def tokenize(self, text: str, *, kind: str = "text") -> list[Sentence]:
        """Split into sentences and words, and no more."""
        parts = InputReader(self._pipeline.splitter, kind).read([], text)
        return [sentence for part in parts for sentence in self._pipeline.words(part)]

    def save(self, path: StrPath) -> None:
        MODEL_FORMAT.save({"info": self.info, **self._pipeline.to_state()}, path)

    def _parts(self, source: Source, kind: str) -> tuple[Iterable[Part], list[SentenceLike]]:
        """The input in batches, and its sentences as they were given, unless it is a text."""
        if isinstance(source, str):
            return InputReader(self._pipeline.splitter, kind).read([], source), []
        items: Any = [source] if is_sentence(source) else source
        given = [item if is_sentence(item) else Sentence.from_words(item) for item in items]
        return batches(map(as_sentence, given)), given


def load(name: StrPath = DEFAULT_MODEL) -> Model:
    """Open a bundled model by its name, or a model file by its path."""
    return MODEL_FORMAT.load(locate(name, ".model"), _from_state)


def load_pipeline(name: StrPath = DEFAULT_MODEL) -> Pipeline:
    return load(name)._pipeline


def _from_state(state: State) -> Model:
    json.dumps(info := dict(state["info"]))
    pipeline = Pipeline.from_state(state)
    # A trial run, so that parts which do not fit together show now and not in mid-parse.
    sentence = Sentence([Word(1, "A", xpos="X"), Word(2, "b")])
    pipeline.analyse([sentence])
    return Model(pipeline, info)
