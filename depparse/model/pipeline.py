"""A trained model: its components, how they are applied in turn, and its file."""

from collections.abc import Iterable, Iterator
from typing import Any

from depparse.corpus.batches import batches
from depparse.corpus.sentence import Sentence
from depparse.corpus.tokenlists import SentenceLike, as_sentence, like
from depparse.files.archive import ArchiveFormat, State
from depparse.files.reading import StrPath
from depparse.parser.guided import GuidedParser

MODEL_FORMAT = ArchiveFormat("depparse model", version=1)


class Model:
    """Made by `depparse.load` or `depparse.train`. `info` says how it was trained."""

    def __init__(self, info: State, parser: GuidedParser) -> None:
        self.info, self._parser = info, parser

    def parse(self, sentences: Iterable[SentenceLike]) -> list[Any]:
        """Parsed copies of the sentences, each of the type that it came as."""
        given = list(sentences)
        return list(map(like, given, self.stream(map(as_sentence, given))))

    def stream(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        for batch in batches(sentence.without_tree() for sentence in sentences):
            self._parser.annotate(batch)
            yield from batch

    def save(self, path: StrPath) -> None:
        MODEL_FORMAT.save({"info": self.info, "parser": self._parser.to_state()}, path)


def load(path: StrPath) -> Model:
    return MODEL_FORMAT.load(
        path, lambda state: Model(state["info"], GuidedParser.from_state(state["parser"]))
    )
