"""Tags from the encoder's vectors."""

from collections.abc import Sequence

import numpy as np

from depparse.corpus.sentence import EMPTY, Sentence
from depparse.files.archive import State
from depparse.neural.encoder import Encoder
from depparse.neural.layers import Affine, Matrix
from depparse.text.tags import Tag
from depparse.text.wordwise import given_tags


class NeuralTagger:
    """A joint tag scores the sum of its own output and those of its UPOS, XPOS and features."""

    def __init__(self, encoder: Encoder, tags: list[Tag]) -> None:
        self.encoder, self.tags = encoder, tags
        self._output = Affine.named(encoder.weights, "tags")
        if self._output.outputs != len(tags):
            raise ValueError("the tagger's output does not fit its tags")

    def scores(self, sentences: Sequence[Sentence]) -> Matrix:
        return self._output(self.encoder.encode(sentences))

    def predict(self, sentences: Sequence[Sentence]) -> list[Tag]:
        scores = self.scores(sentences)
        for pair, rows in given_tags(sentences).items():
            if any(allowed := [tag.agrees_with(Tag(*pair, EMPTY)) for tag in self.tags]):
                scores[rows] = np.where(allowed, scores[rows], -np.inf)
        return [self.tags[number] for number in scores.argmax(axis=1).tolist()]

    def to_state(self) -> State:
        return {"kind": "neural", "tags": self.tags}
