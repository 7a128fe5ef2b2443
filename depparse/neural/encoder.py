"""The BiLSTM encoder: a contextual vector for each word, which the tagger and the parser share."""

from collections.abc import Callable
from itertools import pairwise
from typing import Generic, TypeVar

import numpy as np

from depparse.batch.batch import Batch
from depparse.batch.column import Column, Rows
from depparse.files.archive import State
from depparse.neural.embeddings import scaled_table, with_float_layers
from depparse.neural.kernels.arithmetic import sum_embeddings
from depparse.neural.layers import Int8Linear, Linear, Matrix, Weights
from depparse.neural.lstm import BiLstm, schedules
from depparse.neural.vocabulary import Vocabulary
from depparse.tagger.tagger import forms_to_tag

Result = TypeVar("Result")


class LastBatchCache(Generic[Result]):
    """Remembers a function's result for the last batch, which several components ask for."""

    def __init__(self, function: Callable[[Batch], Result]) -> None:
        self._function = function
        self._last: tuple[Column[str], Result] | None = None

    def __call__(self, batch: Batch) -> Result:
        if not (last := self._last) or last[0] is not batch.forms:
            self._last = last = batch.forms, self._function(batch)
        return last[1]


class Encoder:
    """A stack of bidirectional LSTMs with residual connections, over word and affix embeddings.

    `weights` holds the whole network, output layers included. With `is_int8` its matrices are
    quantised to 8 bits on loading, and otherwise multiplied as floats.
    """

    has_outliers = False  # among the first layer's inputs, which must then stay floats

    def __init__(self, vocabulary: Vocabulary, weights: Weights, is_int8: bool = False) -> None:
        self._stored, weights = weights, with_float_layers(weights)
        self.vocabulary, self.weights, self.is_int8 = vocabulary, weights, is_int8
        if (len(weights["words.weight"]), len(weights["parts.weight"])) != (
            len(vocabulary.words) + 1,
            len(vocabulary.parts) + 1,
        ):
            raise ValueError("the embeddings do not fit the vocabulary")
        self._words, self._parts = scaled_table(weights, "words"), scaled_table(weights, "parts")
        self._linear = linear = Int8Linear if is_int8 else Linear
        first = Linear if self.has_outliers else linear
        self.depth = sum(name.endswith(".weight_hh_l0") for name in weights) // 2
        self._layers = [
            BiLstm(weights, layer, linear, linear if layer else first)
            for layer in range(self.depth)
        ]
        self.state_width = self._layers[0].size
        self._encoded = LastBatchCache(self._encode)

    def encode(self, batch: Batch) -> Matrix:
        """The (words, 2 * state width) vectors of a batch, or of the one it was selected from."""
        if batch.selected_from:
            whole, rows = batch.selected_from
            return self._encoded(whole)[rows]
        return self._encoded(batch)

    def output(self, name: str) -> Linear:
        """A layer that a task has put on the encoder."""
        bias = self.weights.get(f"{name}.bias", 0.0)
        return self._linear.named(self.weights, f"{name}.weight", bias)

    def _encode(self, batch: Batch) -> Matrix:
        result = np.empty((len(batch.forms), 2 * self.state_width), np.float32)
        if len(result):
            inputs, distinct = self._inputs(forms_to_tag(batch), batch.lengths)
            first, *others = self._layers
            gates = [layer(inputs) for layer in first.incoming]  # once for each distinct form
            for rows, edges in schedules(batch.lengths, batch.starts):
                # Between layers the vectors stay in the order of the schedule.
                in_order, shape = np.arange(len(rows)), (len(rows), result.shape[1])
                targets = [(np.empty(shape, np.float32), in_order) for _ in others]
                targets.append((result, rows))
                first.fill_from_gates(gates, distinct[rows], edges, *targets[0])
                for layer, ((vectors, _), target) in zip(others, pairwise(targets), strict=True):
                    layer.fill(vectors, edges, *target)
        return result

    def _inputs(self, forms: Column[str], lengths: Rows) -> tuple[Matrix, Rows]:
        """The first layer's distinct inputs, and which of them each word has."""
        return self._embed(forms.values), forms.codes

    def _embed(self, forms: list[str]) -> Matrix:
        words, parts = self.vocabulary.rows(forms)
        width = self._words[0].shape[1]
        vectors = np.empty((len(forms), width + self._parts[0].shape[1]), np.float32)
        sum_embeddings(*self._words, words[:, None], vectors, 0)
        sum_embeddings(*self._parts, parts, vectors, width)
        return vectors

    def to_state(self) -> State:
        state = {"words": self.vocabulary.words, "parts": self.vocabulary.parts}
        return {**state, "weights": self._stored, "in_bytes": self.is_int8}
