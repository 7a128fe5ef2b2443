"""Hints: a teacher's own vector for each word, which a student learns to predict.

They tell it far more for each word than the tree does (Romero and others 2015). A hint has the
vector's principal components, each as one character of the MISC item `Hint`.
"""

from collections.abc import Sequence
from dataclasses import replace
from string import ascii_letters, digits

import numpy as np
from numpy.typing import NDArray

from depparse.batch.batch import Batch
from depparse.corpus.sentence import Sentence
from depparse.corpus.spacing import with_item
from depparse.corpus.word import item_value
from depparse.errors import ModelError
from depparse.neural.encoder import Encoder
from depparse.neural.layers import Linear, Matrix, Weights

HINT_ITEM = "Hint"
WIDTH = 96
STEP = 1 / 6  # of the components' usual size, between one character and the next
_LEVELS = np.frombuffer(f"{digits}{ascii_letters}-.".encode(), np.uint8)
_MIDDLE, _INVALID = len(_LEVELS) // 2, np.iinfo(np.int8).min


def hint_layer(vectors: Matrix) -> Weights:
    """The layer that makes hints, from a sample of an encoder's vectors.

    It shrinks the large components half-way towards the small ones, so that all of them count.
    """
    centred = (vectors - (mean := vectors.mean(axis=0))).astype(np.float64)
    variances, axes = np.linalg.eigh(centred.T @ centred / len(centred))
    basis = (axes / np.maximum(variances, 1e-6) ** 0.25)[:, ::-1][:, :WIDTH]
    basis /= (centred @ basis).std() + 1e-6
    layer = {"hints.weight": basis.T, "hints.bias": -mean @ basis}
    return {name: np.ascontiguousarray(each, np.float16) for name, each in layer.items()}


def with_hints(batch: Batch, encoder: Encoder) -> Batch:
    if "hints.weight" not in (weights := encoder.weights):
        raise ModelError("only a teacher that was trained with --encoder has hints to give")
    hints = Linear(weights["hints.weight"], weights["hints.bias"])(encoder.encode(batch))
    levels = np.nan_to_num(np.rint(hints / STEP) + _MIDDLE).clip(0, len(_LEVELS) - 1)
    texts = (row.tobytes().decode() for row in _LEVELS[levels.astype(np.intp)])
    return replace(batch, miscs=list(map(with_item, batch.miscs, [HINT_ITEM] * len(levels), texts)))


def read_hints(sentences: Sequence[Sentence]) -> tuple[NDArray[np.int32], NDArray[np.int8]]:
    """Each word's row in a table of hints, or -1; and that table, in steps."""
    values = np.full(256, _INVALID, np.int8)
    values[_LEVELS] = np.arange(len(_LEVELS)) - _MIDDLE
    translation, table, has_hint, width = values.tobytes(), bytearray(), bytearray(), 0
    for sentence in sentences:
        for word in sentence.words:
            has_hint.append((text := item_value(word.misc, HINT_ITEM)) is not None)
            if text is not None:
                row = text.encode(errors="replace").translate(translation)
                if not row or len(row) != (width := width or len(row)) or _INVALID % 256 in row:
                    cause = "is damaged, or from another teacher than the first"
                    raise sentence.error(f"the hint of word {word.id} {cause}")
                table += row
    flags = np.frombuffer(has_hint, bool)
    rows = np.where(flags, np.cumsum(flags) - 1, -1).astype(np.int32)
    return rows, np.frombuffer(table, np.int8).reshape(int(flags.sum()), width)
