"""The tables of word and affix embeddings, which are stored as bytes with a scale for each row."""

import numpy as np

from depparse.batch.column import Rows
from depparse.neural.layers import Matrix, Weights

_TABLES = ("words", "parts")
_LARGEST = np.iinfo(np.int8).max


def embeddings(weights: Weights, table: str, rows: Rows) -> Matrix:
    """Some rows of a table, as floats. An older file has floats, and no scales."""
    vectors = weights[f"{table}.weight"].take(rows, 0).astype(np.float32)
    if (scales := weights.get(f"{table}.scales")) is not None:
        vectors *= scales.take(rows)[..., None]
    return vectors


def with_int8_embeddings(weights: Weights) -> Weights:
    result = dict(weights)
    for table in _TABLES:
        vectors = embeddings(weights, table, np.arange(len(weights[f"{table}.weight"])))
        scales = np.abs(vectors).max(axis=1, initial=1e-12) / _LARGEST
        result[f"{table}.weight"] = np.rint(vectors / scales[:, None]).astype(np.int8)
        result[f"{table}.scales"] = scales
    return result
