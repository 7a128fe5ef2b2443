"""Turns each word into a vector that knows its sentence. The tagger and the parser share it."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from depparse.corpus.sentence import Sentence
from depparse.files.archive import State
from depparse.neural.extras import require_extra
from depparse.neural.layers import Affine, Lstm, Matrix, Rows, Schedule, Weights
from depparse.neural.vocabulary import Vocabulary
from depparse.text.tags import forms_to_tag


class Encoder:
    """`weights` holds the whole network, heads included, as 16-bit floats."""

    def __init__(self, vocabulary: Vocabulary, weights: Weights) -> None:
        self.vocabulary, self.weights = vocabulary, weights
        if (len(weights["words.weight"]), len(weights["parts.weight"])) != (
            len(vocabulary.words) + 1,
            len(vocabulary.parts) + 1,
        ):
            raise ValueError("the embeddings do not fit the vocabulary")
        self._parts = weights["parts.weight"].astype(np.float32)
        depth = sum(name.startswith("forwards.") for name in weights) // 4
        self._layers = [
            (Lstm(weights, f"forwards.{layer}"), Lstm(weights, f"backwards.{layer}"))
            for layer in range(depth)
        ]
        self._last: tuple[object, Matrix] | None = None

    def encode(self, sentences: Sequence[Sentence]) -> Matrix:
        """(words, width). The last batch is remembered: the parser asks right after the tagger."""
        batch, last = (forms_to_tag(sentences), list(map(len, sentences))), self._last
        if not last or last[0] != batch:
            self._last = last = batch, self._run(*batch)
        return last[1]

    def _run(self, forms: list[str], lengths: list[int]) -> Matrix:
        if not forms:
            return np.empty((0, 2 * self._layers[0][0].size), np.float32)
        (vectors, distinct), schedule = self._inputs(forms, lengths), Schedule(lengths)
        for depth, pair in enumerate(self._layers):
            outputs = np.empty((len(forms), 2 * pair[0].size), np.float32)
            orders = schedule.forwards, schedule.backwards
            for lstm, order, half in zip(pair, orders, np.hsplit(outputs, 2), strict=True):
                gates_of = (
                    partial(_project, lstm.input, vectors)
                    if depth
                    else partial(_look_up, lstm.input(vectors), distinct)
                )
                lstm(gates_of, order, schedule.running, half)
            if depth:
                outputs += vectors
            vectors = outputs
        return vectors

    def _inputs(self, forms: list[str], lengths: list[int]) -> tuple[Matrix, Rows]:
        """The first layer's distinct inputs, and which of them each word has."""
        numbers = {form: number for number, form in enumerate(dict.fromkeys(forms))}
        return self._embed(list(numbers)), np.array(list(map(numbers.__getitem__, forms)), np.intp)

    def _embed(self, forms: list[str]) -> Matrix:
        words, parts = self.vocabulary.rows(forms)
        spelled = self._parts[parts[:, 0]]
        for column in parts.T[1:]:
            spelled += self._parts[column]
        return np.hstack([self.weights["words.weight"][words], spelled], dtype=np.float32)

    def to_state(self) -> State:
        vocabulary = self.vocabulary
        return {"words": vocabulary.words, "parts": vocabulary.parts, "weights": self.weights}


def load_encoder(state: State) -> Encoder:
    vocabulary = Vocabulary(state["words"], state["parts"])
    if not state.get("transformer"):
        return Encoder(vocabulary, state["weights"])
    require_extra("encoder", "a model with a pretrained encoder")
    from depparse.neural.pretrained.encoder import PretrainedEncoder

    return PretrainedEncoder(vocabulary, state["weights"], state["transformer"])


def _project(layer: Affine, vectors: Matrix, words: Rows) -> Matrix:
    return layer(vectors[words])


def _look_up(projected: Matrix, distinct: Rows, words: Rows) -> Matrix:
    return projected[distinct[words]]
