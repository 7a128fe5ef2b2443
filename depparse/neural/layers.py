"""The network's layers for parsing, in numpy and the compiled kernels."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from depparse.neural.arithmetic import PANEL_WIDTH, add_product, step_cell

Matrix: TypeAlias = NDArray[np.float32]
Rows: TypeAlias = NDArray[np.intp]
Weights: TypeAlias = Mapping[str, NDArray[Any]]  # under PyTorch's names

_CACHED_ROWS = 192  # worked on at a time, so that they stay in the processor's cache


class Affine:
    def __init__(self, weight: NDArray[Any], bias: NDArray[Any] | float = 0.0) -> None:
        self.outputs, inputs = weight.shape
        padded = np.zeros((self.outputs + -self.outputs % PANEL_WIDTH, inputs), np.float32)
        padded[: self.outputs] = weight
        self.panels = _aligned(len(padded) // PANEL_WIDTH, inputs, PANEL_WIDTH)
        self.panels[:] = padded.reshape(-1, PANEL_WIDTH, inputs).transpose(0, 2, 1)
        self._bias = np.zeros(len(padded), np.float32)
        self._bias[: self.outputs] = bias

    @classmethod
    def named(cls, weights: Weights, name: str) -> "Affine":
        return cls(weights[f"{name}.weight"], weights.get(f"{name}.bias", 0.0))

    def __call__(self, inputs: Matrix) -> Matrix:
        sums = _aligned(len(inputs), len(self._bias))
        for start in range(0, len(inputs), _CACHED_ROWS):
            rows = slice(start, start + _CACHED_ROWS)
            sums[rows] = self._bias
            add_product(inputs[rows], self.panels, sums[rows])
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
        self.input = Affine(weights[f"{name}.weight_ih_l0"], bias)
        self._recurrent = Affine(weights[f"{name}.weight_hh_l0"]).panels
        self.size = self.input.outputs // 4
        if weights[f"{name}.weight_hh_l0"].shape != (self.input.outputs, self.size):
            raise ValueError("an LSTM's weights do not fit together")

    def __call__(
        self,
        gates_of: Callable[[Rows], Matrix],
        order: Rows,
        running: Sequence[int],
        outputs: Matrix,
    ) -> None:
        """Fill `outputs`. `order` has `running[t]` words for step t, and `gates_of` gives some
        words' `input`."""
        memory, hidden = np.zeros((2, max(running, default=0), self.size), np.float32)
        gates, start = np.empty((0, 0), np.float32), 0
        for count in running:
            if len(gates) < count:
                gates = gates_of(order[start : start + count * (_CACHED_ROWS // count or 1)])
            if start:
                add_product(hidden[:count], self._recurrent, gates[:count])
            step_cell(gates[:count], memory[:count], hidden[:count])
            outputs[order[start : start + count]] = hidden[:count]
            gates, start = gates[count:], start + count


def _aligned(*shape: int) -> Matrix:
    """Starts on a cache line, so that no vector load straddles two."""
    size = math.prod(shape)
    memory = np.empty(size + 16, np.float32)
    skip = -memory.ctypes.data % 64 // memory.itemsize
    return memory[skip : skip + size].reshape(shape)
