"""The parser's neural models, after Kiperwasser and Goldberg (2016).

A hidden layer over the encoder's vectors at a few positions of the stack and queue scores the
moves.
"""

from bisect import bisect_right
from dataclasses import replace
from functools import partial

import numpy as np

from depparse.batch.batch import Batch
from depparse.features.extractor import Extractor
from depparse.features.program import CompiledTemplates
from depparse.features.templates import FeatureSet
from depparse.files.archive import State
from depparse.neural.encoder import Encoder
from depparse.neural.layers import Linear, Matrix
from depparse.neural.parser.ensemble import EnsembleStateScorer
from depparse.neural.parser.head_probabilities import HeadProbabilities
from depparse.neural.parser.state_scorer import LABEL_PADDING, NeuralStateScorer
from depparse.neural.probabilities import HEAD_ITEM, LABEL_ITEM, add_items, escaped, softmax
from depparse.parser.feature_model import FeatureModel
from depparse.parser.scheme import Scheme
from depparse.parser.state_scorer import StateScorer
from depparse.startup import light_dataclass

POSITIONS = ("s0", "s1", "s2", "q0", "s0.left", "s0.right", "q0.left")
STATE_FEATURES = (
    "can_la",
    "distance",
    "s0.head.rvalency",
    "s1.head.rvalency",
    "s0.lvalency",
    "s0.rvalency",
    "q0.lvalency",
)
STATE_FEATURE_VALUES = 13
_BLOCK_WORDS = 126  # words that are projected at a time
_ATOMS = [*(f"{position}.form" for position in POSITIONS), *STATE_FEATURES]
_PROGRAM = CompiledTemplates(FeatureSet.parse(_ATOMS, "neural").templates, ["form"])


def row_extractor(words: int) -> Extractor:
    """The ordinary extractor, over a column that holds each word's row instead of its form."""
    return Extractor(_PROGRAM, np.arange(words, dtype=np.uint32).reshape(-1, 1))


class NetworkModel:
    """The parser's model in the neural tier: the layers that score moves, labels and heads."""

    needs = ("forms",)

    def __init__(self, encoder: Encoder) -> None:
        self.encoder, weights = encoder, encoder.weights
        self._positions, self._ends, self._arcs = map(encoder.output, ("positions", "ends", "arcs"))
        self._distances = Linear(weights["distances"], 0.0) if "distances" in weights else None
        self._special, self._facts, self._moves = (
            weights[name].astype(np.float32) for name in ("special", "facts", "moves.weight")
        )
        self._labels = np.vstack(
            [weights["labels.weight"].T, weights["labels.bias"]], dtype=np.float32
        )
        padding = -self._labels.shape[1] % LABEL_PADDING
        self._padded_labels = np.ascontiguousarray(np.pad(self._labels, [(0, 0), (0, padding)]))

    def scorer(self, batch: Batch, scheme: Scheme) -> NeuralStateScorer:
        if self._labels.shape[1] != len(scheme.labels):
            raise ValueError("the network's layers do not fit together")
        vectors = self.encoder.encode(batch)
        edges = [*batch.starts.tolist(), len(vectors)]
        features, project = row_extractor(len(vectors)), partial(self._project, vectors, edges)
        weights = self._facts, self._moves, self._padded_labels
        scorer = NeuralStateScorer(scheme.allowed_labels, features, project, *weights)
        scorer.head_probabilities = self.head_probabilities(vectors)
        return scorer

    def head_probabilities(self, vectors: Matrix) -> HeadProbabilities:
        distances = self._distances(vectors) if self._distances else None
        return HeadProbabilities(_in_parts(self._arcs, vectors, 2), distances)

    def with_probabilities(self, trees: Batch, scheme: Scheme) -> Batch:
        """The trees with each uncertain word's likely heads, and its labels under its own head."""
        vectors, miscs = self.encoder.encode(trees), list(trees.miscs)
        heads = self.head_probabilities(vectors)
        states = scheme.start(trees.lengths.tolist())
        for first, state in zip(trees.starts.tolist(), states, strict=True):
            if (table := heads.table(state)) is not None:
                add_items(miscs, first, HEAD_ITEM, table, str)
        ends = _in_parts(self._ends, np.concatenate([self._special[:1], vectors]), 2)
        above = ends[np.where(trees.heads, trees.head_rows() + 1, 0), 0]
        scores = np.maximum(above + ends[1:, 1], 0) @ self._labels[:-1] + self._labels[-1]
        add_items(miscs, 0, LABEL_ITEM, softmax(scores), lambda n: escaped(scheme.labels[n]))
        return replace(trees, miscs=miscs)

    def _project(
        self, vectors: Matrix, edges: list[int], first: int, least: int
    ) -> tuple[Matrix, Matrix]:
        """A block of whole sentences, since one that is cut short would be projected again."""
        stop = max(first + least, edges[bisect_right(edges, first + _BLOCK_WORDS) - 1])
        own = np.concatenate([self._special, vectors[first:stop]])
        return _in_parts(self._positions, own, len(POSITIONS)), _in_parts(self._ends, own, 2)

    @classmethod
    def from_state(cls, state: State, scheme: Scheme) -> "NetworkModel":
        return cls(state["encoder"])

    def to_state(self) -> State:
        return {"kind": "network", **self.encoder.to_state()}


def _in_parts(layer: Linear, vectors: Matrix, parts: int) -> Matrix:
    return np.ascontiguousarray(layer(vectors)).reshape(len(vectors), parts, layer.outputs // parts)


@light_dataclass
class EnsembleModel:
    """A network and a linear model whose scores are added, which pays on a small treebank.

    The weights bring an SVM's margins to the scale of the network's log probabilities.
    """

    needs = FeatureModel.needs

    network: NetworkModel
    linear: FeatureModel
    move_weight: float = 5.0
    label_weight: float = 3.0

    def scorer(self, batch: Batch, scheme: Scheme) -> StateScorer:
        network, linear = self.network.scorer(batch, scheme), self.linear.scorer(batch, scheme)
        if not isinstance(linear, StateScorer):
            raise ValueError("only a linear model can be added to a network")
        return EnsembleStateScorer(network, linear, self.move_weight, self.label_weight)

    def with_probabilities(self, trees: Batch, scheme: Scheme) -> Batch:
        return self.network.with_probabilities(trees, scheme)

    @classmethod
    def from_state(cls, state: State, scheme: Scheme) -> "EnsembleModel":
        network = NetworkModel.from_state(state, scheme)
        linear = FeatureModel.from_state(state["linear"], scheme)
        return cls(network, linear, float(state["move_weight"]), float(state["label_weight"]))

    def to_state(self) -> State:
        return {
            "kind": "neural",
            "network": self.network.encoder.to_state(),
            "linear": self.linear.to_state(),
            "move_weight": self.move_weight,
            "label_weight": self.label_weight,
        }


def encoder_of(model: object) -> Encoder | None:
    """The encoder of a parser's model, or None if it is linear."""
    network = model.network if isinstance(model, EnsembleModel) else model
    return network.encoder if isinstance(network, NetworkModel) else None
