"""A trained model, as the library's users see it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import count, pairwise
from typing import Any, TypeAlias

from depparse.batch.batch import batches
from depparse.batch.component import Options
from depparse.corpus.document import Document, entities_of
from depparse.corpus.sentence import Sentence
from depparse.corpus.tokenlists import SentenceLike, like
from depparse.files.archive import State
from depparse.files.reading import StrPath
from depparse.files.records import NO_COLUMNS, Columns
from depparse.inputs.collections import records_of, sentences_given
from depparse.inputs.documents import Records, batched, document_passages
from depparse.inputs.language_check import LanguageCheck
from depparse.inputs.reader import InputReader, Part, batch_of
from depparse.pipeline.model_file import load_model, save_model
from depparse.pipeline.pipeline import Pipeline
from depparse.tokenizer.tokenizer import Tokenizer
from depparse.workers.streams import Workers

DEFAULT_MODEL = "en"

Source: TypeAlias = "str | SentenceLike | Iterable[SentenceLike | Sequence[str]]"


class Model:
    """A trained pipeline, from `depparse.load` or `depparse.train`. `info` says how it was made."""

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
        entities: bool = False,
        clean: bool = True,
    ) -> list[Any]:
        """Parse a text, or sentences given as Sentences, TokenLists or lists of words.

        A text's `kind` is `text`, `lines`, `tokens`, `conll` or `auto`. The input is not changed.
        The result holds a TokenList for each TokenList, and otherwise Sentences.
        With `entities`, each has its `mentions`. Without `clean`, markup is taken for words.
        """
        parts, given = self._parts(source, kind, clean)
        options = Options(retag=retag, beam=beam, confidence=confidence)
        parsed = list(_sentences(self._pipeline, parts, options, entities))
        return list(map(like, given, parsed)) if given else parsed

    def parse_documents(
        self,
        texts: Iterable[Any],
        *,
        kind: str = "text",
        beam: int = 1,
        confidence: bool = False,
        entities: bool = False,
        jobs: int = 1,
        clean: bool = True,
    ) -> Iterator[Document]:
        """Stream a Document for each of some strings or (id, text) pairs, a mapping or a Series.

        Ids become text, and default to the numbers from 1. An empty or missing text gives a
        document with no sentences. `kind` is `text`, `lines` or `tokens`. With `entities`, each
        document has its names and pronouns linked into entities.
        """
        if kind not in ("text", "lines", "tokens"):
            raise ValueError(f"unknown kind {kind!r}; choose from text, lines, tokens")
        if jobs < 1:
            raise ValueError(f"jobs should be at least 1, not {jobs}")
        if entities:
            self._pipeline.with_entities([])  # so that a model with none says so at once
        options = Options(beam=beam, confidence=confidence)
        work = partial(_parse_batch, self._pipeline, kind, options, entities, clean)
        results = Workers(jobs).map(work, batched(records_of(texts), count(1)))
        check = LanguageCheck(lambda: self._pipeline.vocabulary)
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
        clean: bool = True,
    ) -> list[list[Sentence]]:
        """For each sentence, up to `k` parses with different heads, each with its `logprob`."""
        options, lists = Options(retag=retag, beam=beam, nbest=k, confidence=confidence), []
        for part in self._parts(source, kind, clean)[0]:
            trees = self._pipeline(batch_of(part), options)
            firsts = [number for number, each in enumerate(trees.info) if each.rank == 1]
            sentences = trees.sentences()
            lists += [sentences[a:b] for a, b in pairwise([*firsts, len(sentences)])]
        return lists

    def parse_file(
        self,
        path: StrPath,
        *,
        kind: str = "auto",
        retag: bool = False,
        beam: int = 1,
        confidence: bool = False,
        entities: bool = False,
        encoding: str | None = None,
        skip_invalid: bool = False,
        column: str | None = None,
        id_column: str | None = None,
        quoting: bool | None = None,
        clean: bool = True,
    ) -> Iterator[Sentence]:
        """Stream the parses of a file, a folder or standard input (`-`), in constant memory.

        For CSV, TSV or JSON Lines, `column` names the texts and `id_column` their ids.
        `quoting` says whether TSV has quoted cells, where its rows do not show that.
        """
        reader = self._reader(
            kind, encoding, skip_invalid, Columns(column, id_column, (), quoting), clean
        )
        options = Options(retag=retag, beam=beam, confidence=confidence)
        yield from _sentences(self._pipeline, reader.read([path]), options, entities)

    def tokenize(self, text: str, *, kind: str = "text", clean: bool = True) -> list[Sentence]:
        """Split into sentences and words, and no more."""
        parts = InputReader(self._pipeline.splitter, kind, clean=clean).read([], text)
        words = map(self._pipeline.only(Tokenizer), map(batch_of, parts))
        return [sentence for batch in words for sentence in batch.without_trees().sentences()]

    def save(self, path: StrPath) -> None:
        save_model(self._pipeline, self.info, path)

    def _parts(
        self, source: Source, kind: str, clean: bool
    ) -> tuple[Iterable[Part], list[SentenceLike]]:
        """The input in batches, and its sentences as they were given, unless it is a text."""
        if isinstance(source, str):
            return self._reader(kind, clean=clean).read([], source), []
        given, sentences = sentences_given(source)
        return batches(sentences), given

    def _reader(
        self,
        kind: str,
        encoding: str | None = None,
        skip_invalid: bool = False,
        columns: Columns = NO_COLUMNS,
        clean: bool = True,
    ) -> InputReader:
        pipeline = self._pipeline
        return InputReader(
            pipeline.splitter,
            kind,
            encoding,
            skip_invalid,
            columns,
            lambda: pipeline.vocabulary,
            clean=clean,
        )


def load(name: StrPath = DEFAULT_MODEL) -> Model:
    """Open a bundled model by its name, or a model file by its path."""
    return Model(*load_model(name))


def load_pipeline(name: StrPath = DEFAULT_MODEL) -> Pipeline:
    return load(name)._pipeline


def _sentences(
    pipeline: Pipeline, parts: Iterable[Part], options: Options, entities: bool
) -> Iterator[Sentence]:
    trees = (pipeline(batch_of(part), options) for part in parts)
    for batch in pipeline.with_entities(trees) if entities else trees:
        yield from batch.sentences()


def _parse_batch(
    pipeline: Pipeline, kind: str, options: Options, entities: bool, clean: bool, batch: Records
) -> list[Document]:
    documents = {number: Document(record.id, record.text) for number, record in batch}
    splitter = InputReader(pipeline.splitter, clean=clean).splitter_for(kind)
    parts = document_passages(batch, kind, splitter, pad=False)
    trees = [pipeline(batch_of(part), options) for part in parts]
    if entities:
        numbers = (_number(info.sentence([])) for each in trees for info in each.info)
        trees = list(pipeline.with_entities(trees, iter(dict.fromkeys(numbers))))
    for sentence in (sentence for each in trees for sentence in each.sentences()):
        documents[_number(sentence)].sentences.append(sentence)
    for document in documents.values() if entities else ():
        document.entities = entities_of(document)
    return list(documents.values())


def _number(sentence: Sentence) -> int:
    """A sentence's id starts with its document's number, which unlike the id is never repeated."""
    return int((sentence.id or "").partition("-")[0])
