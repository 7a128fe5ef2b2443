"""The network's layers for parsing, in numpy and the compiled kernels."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from depparse.neural.arithmetic import PANEL_WIDTH, add_product, step_cell

Matrix: TypeAlias = NDArray[np.float32]
Weights: TypeAlias = Mapping[str, NDArray[Any]]  # under PyTorch's names


class Affine:
    def __init__(self, weight: NDArray[Any], bias: NDArray[Any] | float = 0.0) -> None:
        self.outputs, inputs = weight.shape
        padded = np.zeros((self.outputs + -self.outputs % PANEL_WIDTH, inputs), np.float32)
        padded[: self.outputs] = weight
        self.panels = padded.reshape(-1, PANEL_WIDTH, inputs).transpose(0, 2, 1).copy()
        self._bias = np.zeros(len(padded), np.float32)
        self._bias[: self.outputs] = bias

    @classmethod
    def named(cls, weights: Weights, name: str) -> "Affine":
        return cls(weights[f"{name}.weight"], weights.get(f"{name}.bias", 0.0))

    def __call__(self, inputs: Matrix) -> Matrix:
        sums = np.empty((len(inputs), len(self._bias)), np.float32)
        sums[:] = self._bias
        add_product(inputs, self.panels, sums)
        return np.ascontiguousarray(sums[:, : self.outputs])


class Schedule:
    """Orders a batch's words by time step, with the longest sentences first in each step."""

    def __init__(self, lengths: Sequence[int]) -> None:
        sizes = np.array(lengths, np.intp)
        longest_first = np.argsort(-sizes, kind="stable")
        starts, sizes = (np.cumsum(sizes) - sizes)[longest_first], sizes[longest_first]
        self.running = (len(sizes) - np.cumsum(np.bincount(sizes))[:-1]).tolist()
        step = np.repeat(np.arange(len(self.running)), self.running)
        sentence = np.arange(len(step)) - np.searchsorted(step, step)
        self.forwards = starts[sentence] + step
        self.backwards = starts[sentence] + sizes[sentence] - 1 - step


class Lstm:
    def __init__(self, weights: Weights, name: str) -> None:
        bias = np.add(
            weights[f"{name}.bias_ih_l0"], weights[f"{name}.bias_hh_l0"], dtype=np.float32
        )
        self._input = Affine(weights[f"{name}.weight_ih_l0"], bias)
        self._recurrent = Affine(weights[f"{name}.weight_hh_l0"]).panels
        self.size = self._input.outputs // 4

    def __call__(self, inputs: Matrix, running: Sequence[int]) -> Matrix:
        """`inputs` has `running[t]` rows for step t."""
        gates, outputs = self._input(inputs), np.empty((len(inputs), self.size), np.float32)
        memory = np.zeros((max(running, default=0), self.size), np.float32)
        start = previous = 0
        for count in running:
            now = slice(start, start + count)
            if start:
                add_product(outputs[previous : previous + count], self._recurrent, gates[now])
            step_cell(gates[now], memory[:count], outputs[now])
            previous, start = start, start + count
        return outputs


def log_softmax(scores: Matrix) -> Matrix:
    shifted = scores - scores.max(axis=-1, keepdims=True)
    return np.asarray(shifted - np.log(np.exp(shifted).sum(axis=-1, keepdims=True)), np.float32)
