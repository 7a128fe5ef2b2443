"""Scores for moves and labels from the encoder's vectors."""

import numpy as np

from depparse.batch.batch import Batch
from depparse.features.extractor import Extractor
from depparse.features.program import Program
from depparse.features.templates import FeatureSet
from depparse.files.archive import State
from depparse.neural.encoder import Encoder
from depparse.neural.parser.beliefs import HeadBeliefs
from depparse.neural.parser.guide import SPECIAL_ROWS, NeuralGuide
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
_ATOMS = [*(f"{position}.form" for position in POSITIONS), *FACTS]
_PROGRAM = Program(FeatureSet.parse(_ATOMS, "neural").templates, ["form"])


def row_extractor(words: int) -> Extractor:
    """The ordinary extractor, over a column that holds each word's row instead of its form."""
    return Extractor(_PROGRAM, np.arange(words, dtype=np.uint32).reshape(-1, 1))


class NeuralScorers:
    def __init__(self, encoder: Encoder) -> None:
        self.encoder, weights = encoder, encoder.weights
        self._layers = [encoder.output(name) for name in ("positions", "ends", "arcs")]
        self._special, self._facts, self._moves = (
            weights[name].astype(np.float32) for name in ("special", "facts", "moves.weight")
        )
        self._labels = np.vstack(
            [weights["labels.weight"].T, weights["labels.bias"]], dtype=np.float32
        ).copy()

    def guide(self, batch: Batch, scheme: Scheme) -> NeuralGuide:
        vectors = np.vstack([self._special, self.encoder.encode(batch)])
        positions, ends, arcs = (
            np.ascontiguousarray(layer(vectors)).reshape(len(vectors), parts, -1)
            for layer, parts in zip(self._layers, (len(POSITIONS), 2, 2), strict=True)
        )
        guide = NeuralGuide(
            scheme.allowed_labels,
            row_extractor(len(vectors) - SPECIAL_ROWS),
            positions,
            self._facts,
            self._moves,
            ends,
            self._labels,
        )
        guide.beliefs = HeadBeliefs(arcs[SPECIAL_ROWS:])
        return guide

    def to_state(self) -> State:
        return {"kind": "network", **self.encoder.to_state()}
