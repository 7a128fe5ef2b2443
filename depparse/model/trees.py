"""Triples from any input: trees are used as they are, and the rest is parsed first."""

from dataclasses import dataclass
from functools import cached_property

from depparse.corpus.sentence import Sentence
from depparse.model.inputs import Part
from depparse.model.model import load_pipeline
from depparse.model.pipeline import Pipeline
from depparse.text.passages import Passage
from depparse.text.splitter import Splitter


@dataclass
class TreeSource:
    """Opens its model only if some input has no tree."""

    model: str

    @cached_property
    def _pipeline(self) -> Pipeline:
        return load_pipeline(self.model)

    def splitter(self) -> Splitter:
        return self._pipeline.splitter()

    def trees(self, part: Part) -> list[Sentence]:
        if isinstance(part, Passage):
            return self._pipeline.analyse(part)
        bare = [sentence for sentence in part if sentence.words[0].head is None]
        parsed = iter(self._pipeline.analyse(bare) if bare else [])
        return [next(parsed) if each.words[0].head is None else each for each in part]
