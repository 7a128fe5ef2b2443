"""A trained model, as the library's users see it, and its file."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import count, pairwise
from typing import Any, TypeAlias

import numpy as np

from depparse.corpus.batches import batches
from depparse.corpus.comments import opened_once
from depparse.corpus.document import Document
from depparse.corpus.sentence import Sentence
from depparse.corpus.tokenlists import SentenceLike, like
from depparse.corpus.word import Word
from depparse.files.archive import ArchiveFormat, State
from depparse.files.bundled import locate
from depparse.files.reading import StrPath
from depparse.files.records import NO_COLUMNS, Columns
from depparse.model.collections import records_of, sentences_given
from depparse.model.documents import Records, batched, document_passages
from depparse.model.inputs import InputReader, Part
from depparse.model.language_check import LanguageCheck, Vocabulary, known_words
from depparse.model.pipeline import Pipeline
from depparse.parser.guided import Search
from depparse.workers.streams import Workers

MODEL_FORMAT = ArchiveFormat("depparse model", version=4)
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

    def parse_documents(
        self,
        texts: Iterable[Any],
        *,
        kind: str = "text",
        beam: int = 1,
        confidence: bool = False,
        jobs: int = 1,
    ) -> Iterator[Document]:
        """Stream a Document for each of some strings or (id, text) pairs, a mapping or a Series.

        Ids become text, and default to the numbers from 1. An empty or missing text gives a
        document with no sentences. `kind` is `text`, `lines` or `tokens`.
        """
        if kind not in ("text", "lines", "tokens"):
            raise ValueError(f"unknown kind {kind!r}; choose from text, lines, tokens")
        if jobs < 1:
            raise ValueError(f"jobs should be at least 1, not {jobs}")
        work = partial(_parse_batch, self._pipeline, kind, Search(beam, None, confidence))
        results = Workers(jobs).map(work, batched(records_of(texts), count(1)))
        check = LanguageCheck(lambda: self._known_words)
        return (document for batch in results for document in check.documents(batch))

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
        search, lists = Search(beam, k, confidence), []
        for part in self._parts(source, kind)[0]:
            trees, owners = self._pipeline.parse(part, retag, search)
            sentences, firsts = trees.sentences(), np.unique(owners, return_index=True)[1].tolist()
            lists += [opened_once(sentences[a:b]) for a, b in pairwise([*firsts, len(owners)])]
        return lists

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
        column: str | None = None,
        id_column: str | None = None,
    ) -> Iterator[Sentence]:
        """Stream the parses of a file, a folder or standard input (`-`), in constant memory.

        For CSV, TSV or JSON Lines, `column` names the texts and `id_column` their ids.
        """
        reader = self._reader(kind, encoding, skip_invalid, Columns(column, id_column))
        for part in reader.read([path]):
            yield from self._pipeline.analyse(part, retag, Search(beam, None, confidence))

    def tokenize(self, text: str, *, kind: str = "text") -> list[Sentence]:
        """Split into sentences and words, and no more."""
        parts = InputReader(self._pipeline.splitter, kind).read([], text)
        return [sentence for part in parts for sentence in self._pipeline.words(part).sentences()]

    def save(self, path: StrPath) -> None:
        MODEL_FORMAT.save({"info": self.info, **self._pipeline.to_state()}, path)

    def _parts(self, source: Source, kind: str) -> tuple[Iterable[Part], list[SentenceLike]]:
        """The input in batches, and its sentences as they were given, unless it is a text."""
        if isinstance(source, str):
            return self._reader(kind).read([], source), []
        given, sentences = sentences_given(source)
        return batches(sentences), given

    def _reader(
        self,
        kind: str,
        encoding: str | None = None,
        skip_invalid: bool = False,
        columns: Columns = NO_COLUMNS,
    ) -> InputReader:
        splitter, vocabulary = self._pipeline.splitter, lambda: self._known_words
        return InputReader(splitter, kind, encoding, skip_invalid, False, columns, vocabulary)

    @cached_property
    def _known_words(self) -> Vocabulary | None:
        return known_words(self._pipeline.lemmatizer)


def load(name: StrPath = DEFAULT_MODEL) -> Model:
    """Open a bundled model by its name, or a model file by its path."""
    return MODEL_FORMAT.load(locate(name, ".model"), _from_state)


def load_pipeline(name: StrPath = DEFAULT_MODEL) -> Pipeline:
    return load(name)._pipeline


def _parse_batch(pipeline: Pipeline, kind: str, search: Search, batch: Records) -> list[Document]:
    # A sentence's id starts with its document's number, which unlike the id is never repeated.
    documents = {str(number): Document(record.id, record.text) for number, record in batch}
    splitter = None if kind == "tokens" else pipeline.splitter()
    for passage in document_passages(batch, kind, splitter, pad=False):
        for sentence in pipeline.analyse(passage, search=search):
            documents[(sentence.id or "").partition("-")[0]].sentences.append(sentence)
    return list(documents.values())


def _from_state(state: State) -> Model:
    json.dumps(info := dict(state["info"]))
    pipeline = Pipeline.from_state(state)
    # A trial run, so that parts which do not fit together show now and not in mid-parse.
    sentence = Sentence([Word(1, "A", xpos="X"), Word(2, "b")])
    pipeline.analyse([sentence])
    return Model(pipeline, info)
