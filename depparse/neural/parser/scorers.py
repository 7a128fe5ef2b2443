"""Scores for moves and labels from the encoder's vectors."""

from functools import partial

import numpy as np

from depparse.batch.batch import Batch
from depparse.features.extractor import Extractor
from depparse.features.program import Program
from depparse.features.templates import FeatureSet
from depparse.files.archive import State
from depparse.neural.encoder import Encoder
from depparse.neural.layers import Affine, Matrix
from depparse.neural.parser.beliefs import HeadBeliefs
from depparse.neural.parser.guide import NeuralGuide
from depparse.parser.scheme import Scheme

POSITIONS = ("s0", "s1", "s2", "q0", "s0.left", "s0.right", "q0.left")
FACTS = (
    "can_la",
    "distance",
    "s0.head.rvalency",
    "s1.head.rvalency",
    "s0.lvalency",
    "s0.rvalency",
    "q0.lvalency",
)
FACT_VALUES = 13
_STRETCH = 126  # words that are projected at a time
_ATOMS = [*(f"{position}.form" for position in POSITIONS), *FACTS]
_PROGRAM = Program(FeatureSet.parse(_ATOMS, "neural").templates, ["form"])


def row_extractor(words: int) -> Extractor:
    """The ordinary extractor, over a column that holds each word's row instead of its form."""
    return Extractor(_PROGRAM, np.arange(words, dtype=np.uint32).reshape(-1, 1))


class NeuralScorers:
    def __init__(self, encoder: Encoder) -> None:
        self.encoder, weights = encoder, encoder.weights
        self._positions, self._ends, self._arcs = map(encoder.output, ("positions", "ends", "arcs"))
        self._special, self._facts, self._moves = (
            weights[name].astype(np.float32) for name in ("special", "facts", "moves.weight")
        )
        self._labels = np.vstack(
            [weights["labels.weight"].T, weights["labels.bias"]], dtype=np.float32
        ).copy()

    def guide(self, batch: Batch, scheme: Scheme) -> NeuralGuide:
        vectors = self.encoder.encode(batch)
        features, project = row_extractor(len(vectors)), partial(self._project, vectors)
        weights = self._facts, self._moves, self._labels
        guide = NeuralGuide(scheme.allowed_labels, features, project, *weights)
        guide.beliefs = HeadBeliefs(_in_parts(self._arcs, vectors, 2))
        return guide

    def _project(self, vectors: Matrix, first: int, least: int) -> tuple[Matrix, Matrix]:
        own = np.concatenate([self._special, vectors[first : first + max(least, _STRETCH)]])
        return _in_parts(self._positions, own, len(POSITIONS)), _in_parts(self._ends, own, 2)

    def to_state(self) -> State:
        return {"kind": "network", **self.encoder.to_state()}


def _in_parts(layer: Affine, vectors: Matrix, parts: int) -> Matrix:
    return np.ascontiguousarray(layer(vectors)).reshape(len(vectors), parts, layer.outputs // parts)
