"""A trained model, as the library's users see it, and its file."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from depparse.corpus.batches import batches
from depparse.corpus.sentence import Sentence
from depparse.corpus.tokenlists import SentenceLike, as_sentence, is_sentence, like
from depparse.files.archive import ArchiveFormat, State
from depparse.files.bundled import locate
from depparse.files.reading import StrPath
from depparse.model.inputs import InputReader
from depparse.model.pipeline import Pipeline

MODEL_FORMAT = ArchiveFormat("depparse model", version=1)
DEFAULT_MODEL = "en"


class Model:
    """Made by `depparse.load` or `depparse.train`. `info` says how it was trained."""

    def __init__(self, pipeline: Pipeline, info: State) -> None:
        self._pipeline, self.info = pipeline, info

    def parse(
        self,
        source: str | SentenceLike | Iterable[SentenceLike | Sequence[str]],
        *,
        kind: str = "text",
        retag: bool = False,
    ) -> list[Any]:
        """Parse a text, or sentences given as Sentences, TokenLists or lists of words.

        A text's `kind` is `text`, `lines`, `tokens`, `conll` or `auto`. The input is not changed.
        The result holds a TokenList for each TokenList, and otherwise Sentences.
        """
        pipeline = self._pipeline
        if isinstance(source, str):
            parts = InputReader(pipeline.splitter, kind).read_text(source)
            return [sentence for part in parts for sentence in pipeline.analyse(part, retag)]
        items: Any = [source] if is_sentence(source) else source
        given = [item if is_sentence(item) else Sentence.from_words(item) for item in items]
        parsed = (
            sentence
            for batch in batches(map(as_sentence, given))
            for sentence in pipeline.analyse(batch, retag)
        )
        return list(map(like, given, parsed))

    def parse_file(
        self,
        path: StrPath,
        *,
        kind: str = "auto",
        retag: bool = False,
        encoding: str | None = None,
        skip_invalid: bool = False,
    ) -> Iterator[Sentence]:
        """Stream the parses of a file, a folder or standard input (`-`), in constant memory."""
        reader = InputReader(self._pipeline.splitter, kind, encoding, skip_invalid)
        for part in reader.read_files([path]):
            yield from self._pipeline.analyse(part, retag)

    def tokenize(self, text: str, *, kind: str = "text") -> list[Sentence]:
        """Split into sentences and words, and no more."""
        parts = InputReader(self._pipeline.splitter, kind).read_text(text)
        return [sentence for part in parts for sentence in self._pipeline.words(part)]

    def save(self, path: StrPath) -> None:
        MODEL_FORMAT.save({"info": self.info, **self._pipeline.to_state()}, path)


def load(name: StrPath = DEFAULT_MODEL) -> Model:
    """Open a bundled model by its name, or a model file by its path."""
    return MODEL_FORMAT.load(
        locate(name, ".model"), lambda state: Model(Pipeline.from_state(state), dict(state["info"]))
    )


def load_pipeline(name: StrPath = DEFAULT_MODEL) -> Pipeline:
    return load(name)._pipeline
