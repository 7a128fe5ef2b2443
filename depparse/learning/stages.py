"""Divides a large treebank into training stages, each of which fits in memory."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress, pairwise

import numpy as np
from numpy.typing import NDArray

from depparse.corpus.sentence import Sentence

SILVER_WEIGHT = 0.5
ONE_STAGE_WORDS = 330_000  # as many as can be learned at once, with every example in memory
_GROWTH = 3  # a model finds the hard examples in this many times its own training data
_RUN = 50  # sentences that stay together, as a document's rare words do


@dataclass(frozen=True)
class TrainingStages:
    """Training sentences, gold before silver, with a weight and a stage for each."""

    sentences: Sequence[Sentence]
    weights: NDArray[np.float32]
    stages: NDArray[np.intp]

    @classmethod
    def of(cls, gold: Sequence[Sentence], silver: Sequence[Sentence] = ()) -> "TrainingStages":
        weights = np.repeat(np.array([1, SILVER_WEIGHT], np.float32), [len(gold), len(silver)])
        gold_words, words = sum(map(len, gold)), sum(map(len, (*gold, *silver)))
        if words <= ONE_STAGE_WORDS:
            return cls([*gold, *silver], weights, np.zeros(len(weights), np.intp))
        sentences = [*_shuffled(gold), *_shuffled(silver)]
        first = np.clip(gold_words, 0.75 * ONE_STAGE_WORDS, ONE_STAGE_WORDS)
        count = int(np.ceil(np.log(words / first) / np.log(_GROWTH)))
        ends = np.geomspace(first, words, count + 1)[:-1].round()
        lengths = np.array(list(map(len, sentences)))
        return cls(sentences, weights, np.searchsorted(ends, lengths.cumsum() - lengths, "right"))

    def where(self, chosen: Sequence[bool]) -> "TrainingStages":
        """The stages for the chosen sentences alone."""
        if all(chosen):
            return self
        is_gold = self.weights == 1
        parts = (list(compress(self.sentences, part & chosen)) for part in (is_gold, ~is_gold))
        return TrainingStages.of(*parts)

    def spans(self) -> list[range]:
        """The numbers of each stage's sentences."""
        edges = [0, *(np.flatnonzero(np.diff(self.stages)) + 1).tolist(), len(self.stages)]
        return [range(*pair) for pair in pairwise(edges)]


def _shuffled(sentences: Sequence[Sentence]) -> list[Sentence]:
    """The sentences in shuffled runs, so that each stage has every kind of text."""
    starts = np.random.default_rng(0).permutation(np.arange(0, len(sentences), _RUN))
    return [sentence for start in starts.tolist() for sentence in sentences[start : start + _RUN]]
