"""Matrices as bytes with a scale for each row: the embeddings, and a compact network's layers."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from depparse.batch.column import Rows
from depparse.neural.layers import Matrix, Weights

_TABLES = ("words", "parts")
_LARGEST = np.iinfo(np.int8).max
_LEAST_LAYER = 10_000  # weights. Smaller layers save too little
_ROW_SCALES = ".row_scales"


def embeddings(weights: Weights, table: str, rows: Rows) -> Matrix:
    """Some rows of a table, as floats."""
    vectors, scales = scaled_table(weights, table)
    return np.asarray(vectors.take(rows, 0) * scales.take(rows)[..., None])


def scaled_table(weights: Weights, table: str) -> tuple[NDArray[Any], Matrix]:
    """A whole table in bytes or 32-bit floats, and each row's scale. An older file has none."""
    vectors = weights[f"{table}.weight"]
    scales = weights.get(f"{table}.scales", np.ones(len(vectors), np.float32))
    if vectors.ndim != 2 or scales.shape != (len(vectors),):
        raise ValueError("the embeddings do not fit their scales")
    kind = np.int8 if vectors.dtype == np.int8 else np.float32
    return np.ascontiguousarray(vectors, kind), np.ascontiguousarray(scales, np.float32)


def with_int8_embeddings(weights: Weights) -> Weights:
    result = dict(weights)
    for table in _TABLES:
        vectors = embeddings(weights, table, np.arange(len(weights[f"{table}.weight"])))
        result[f"{table}.weight"], result[f"{table}.scales"] = _quantised(vectors)
    return result


def with_int8_layers(weights: Weights) -> Weights:
    result = dict(weights)
    for name, array in weights.items():
        if array.dtype.kind == "f" and array.ndim == 2 and array.size >= _LEAST_LAYER:
            result[name], result[name + _ROW_SCALES] = _quantised(array.astype(np.float32))
    return result


def with_float_layers(weights: Weights) -> Weights:
    """The inverse of `with_int8_layers`, but for its rounding."""
    result = dict(weights)
    for name in filter(lambda name: name + _ROW_SCALES in weights, weights):
        result[name] = weights[name] * result.pop(name + _ROW_SCALES).reshape(len(weights[name]), 1)
    return result


def _quantised(matrix: Matrix) -> tuple[NDArray[np.int8], Matrix]:
    scales = np.abs(matrix).max(axis=1, initial=1e-12) / _LARGEST
    return np.rint(matrix / scales[:, None]).astype(np.int8), scales
