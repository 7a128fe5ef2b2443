"""Trees from any input: those that it has are used as they are, and the rest is parsed."""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from depparse.corpus.sentence import Sentence
from depparse.files.records import Columns
from depparse.model.inputs import InputReader, Part, sentences_of
from depparse.model.language_check import known_words
from depparse.model.model import load_pipeline
from depparse.model.pipeline import Pipeline
from depparse.parser.guided import Search
from depparse.tokenizer.passages import Passage
from depparse.tokenizer.splitter import Splitter


@dataclass
class TreeSource:
    """Opens its model only if some input has no tree."""

    model: str
    search: Search

    def __getstate__(self) -> dict[str, Any]:
        """Another machine may not have the model's file."""
        return {**vars(self), "_pipeline": self._pipeline}

    @cached_property
    def _pipeline(self) -> Pipeline:
        return load_pipeline(self.model)

    def splitter(self) -> Splitter:
        return self._pipeline.splitter()

    def reader(
        self, kind: str, encoding: str | None, skip_invalid: bool, columns: Columns
    ) -> InputReader:
        vocabulary = cache(lambda: known_words(self._pipeline.lemmatizer))
        return InputReader(self.splitter, kind, encoding, skip_invalid, True, columns, vocabulary)

    def trees(self, part: Part) -> list[Sentence]:
        if isinstance(part, Passage):
            return self._pipeline.analyse(part, search=self.search)
        sentences = sentences_of(part)
        bare = [sentence for sentence in sentences if sentence.words[0].head is None]
        parsed = iter(self._pipeline.analyse(bare, search=self.search) if bare else [])
        return [next(parsed) if each.words[0].head is None else each for each in sentences]
