"""The training words as rows of the encoder's tables."""

from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np
import torch
from torch import Tensor

from depparse.batch.batch import Batch
from depparse.batch.column import Rows, ranges
from depparse.batch.loops import numbered
from depparse.corpus.sentence import Sentence
from depparse.neural.training.encoder import TrainableEncoder
from depparse.neural.vocabulary import MAX_WORDS, Vocabulary
from depparse.tagger.tagger import forms_to_tag

_PART_DROPOUT = 0.1
_INHERITED_COUNT = 20


class TrainingWords:
    """The embedding rows of all training words. A shard is an array of sentence numbers."""

    def __init__(
        self,
        sentences: Sequence[Sentence],
        extra_words: Iterable[str] = (),
        inherited: Vocabulary | None = None,
        max_words: int = MAX_WORDS,
    ) -> None:
        self.forms = forms_to_tag(Batch.of(sentences)).tolist()
        self.vocabulary = Vocabulary.learn(self.forms, extra_words, max_words)
        if inherited:
            self.vocabulary = self.vocabulary.including(inherited)
        distinct, self._types = numbered(self.forms)
        self._words, self._parts = self.vocabulary.rows(distinct)
        self._frequencies = np.bincount(self._words[self._types])
        if inherited:
            known_words = inherited.rows(distinct)[0] > 0
            self._frequencies[self._words[known_words]] += _INHERITED_COUNT
        self.lengths = np.array(list(map(len, sentences)))
        self.starts = np.cumsum(self.lengths) - self.lengths

    def rows(self, shard: Rows) -> Rows:
        return ranges(self.starts[shard], self.lengths[shard])

    def encode(self, network: TrainableEncoder, shard: Rows, random: np.random.Generator) -> Tensor:
        """The vectors of a shard, with word dropout that hides rare words most often."""
        rows, tensor = self.rows(shard), partial(torch.as_tensor, device=network.device)
        words, parts = self._words[self._types[rows]], self._parts[self._types[rows]]
        drop_rates = network.recipe.word_dropout + 1 / (self._frequencies[words] + 2)
        words = words * (random.random(len(rows)) > drop_rates)
        parts = parts * (random.random(parts.shape) > _PART_DROPOUT)
        forms = [self.forms[row] for row in rows.tolist()]
        return network.encode(tensor(words), tensor(parts), tensor(self.lengths[shard]), forms)

    def sizes(self, network: TrainableEncoder) -> Rows:
        """Each sentence's words, or its pieces if a transformer reads it."""
        if not (transformer := network.transformer):
            return self.lengths
        pieces = np.add.reduceat(list(map(len, transformer.cutter(self.forms))), self.starts)
        return np.asarray(pieces + transformer.window - transformer.room)
