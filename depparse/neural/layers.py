"""The network's layers for parsing, in numpy and the compiled kernels."""

import math
from collections.abc import Mapping
from typing import Any, Self, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from depparse.neural.kernels import arithmetic
from depparse.neural.kernels.arithmetic import PANEL_WIDTH, QUAD_DEPTH, RUN_DEPTH, Product

Matrix: TypeAlias = NDArray[np.float32]
Weights: TypeAlias = Mapping[str, NDArray[Any]]  # under PyTorch's names
Number = TypeVar("Number", bound=np.generic)

_FEW = 64  # rows, whose sums take less time than aligning them would
# The most that the weights in one 16-bit sum may add up to, less what rounding may add.
_RUN_LIMIT = np.iinfo(np.int16).max // arithmetic.LARGEST_INPUT - RUN_DEPTH // 4


def basis_name(weight_name: str) -> str:
    return weight_name.replace("weight", "basis")


class Linear:
    """A linear layer with an (outputs, inputs) weight, stored in panels for the kernels.

    A low-rank layer also has a (rank, inputs) `basis`, which is applied first; its weight is then
    (outputs, rank).
    """

    def __init__(
        self,
        weight: NDArray[np.floating],
        bias: NDArray[np.floating] | float,
        basis: NDArray[np.floating] | None = None,
    ) -> None:
        self.outputs, inputs = weight.shape
        if basis is not None and len(basis) != inputs:
            raise ValueError("a layer does not fit its basis")
        padded = np.zeros((self.outputs + -self.outputs % PANEL_WIDTH, inputs), np.float32)
        padded[: self.outputs] = weight
        biases = np.zeros(len(padded), np.float32)
        biases[: self.outputs] = bias
        first = None if basis is None else type(self)(basis, 0.0).product
        panels, units = self._packed(padded)
        self.product: Product = Product(inputs, panels, biases, units, first)

    @classmethod
    def named(cls, weights: Weights, name: str, bias: NDArray[np.floating] | float) -> Self:
        return cls(weights[name], bias, weights.get(basis_name(name)))

    def __call__(self, inputs: Matrix) -> Matrix:
        shape = len(inputs), self.product.width
        sums = _aligned(shape, np.float32) if len(inputs) > _FEW else np.empty(shape, np.float32)
        self.product.fill(inputs, sums)
        return sums[:, : self.outputs]

    @staticmethod
    def _packed(weight: Matrix) -> tuple[NDArray[Any], Matrix | None]:
        """The `panels` and `units` of a Product."""
        return _copied(weight.reshape(-1, PANEL_WIDTH, weight.shape[1]).swapaxes(1, 2)), None


class Int8Linear(Linear):
    """A linear layer with weights and inputs quantised to 8 bits.

    It is several times as fast as one in floats, and off by about 1%.
    """

    @staticmethod
    def _packed(weight: Matrix) -> tuple[NDArray[Any], Matrix | None]:
        weight = np.pad(weight, [(0, 0), (0, -weight.shape[1] % RUN_DEPTH)])
        scales = _scales(np.ascontiguousarray(weight.T))
        rounded = np.rint(weight / scales[:, None]).astype(np.int8)
        units = np.array([scales, scales * rounded.sum(axis=1)], np.float32)
        quads = rounded.view(np.int32).reshape(-1, PANEL_WIDTH, weight.shape[1] // QUAD_DEPTH)
        return _copied(quads.swapaxes(1, 2)).view(np.int8), units


def _scales(weight: Matrix) -> Matrix:
    """Each output's smallest quantisation step under which no 16-bit sum overflows.

    `weight` is (inputs, outputs). Such a sum has the same half of each quad in a run.
    """
    halves = weight.reshape(-1, RUN_DEPTH // QUAD_DEPTH, 2, QUAD_DEPTH // 2, weight.shape[1])
    sizes = np.abs(halves)
    # Of the positive weights' sum and the negative ones', the larger.
    larger = (sizes.sum(axis=(1, 3)) + np.abs(halves.sum(axis=(1, 3)))) / 2
    peaks = sizes.reshape(weight.shape).max(axis=0, initial=1e-12) / np.iinfo(np.int8).max
    return np.asarray(np.maximum(larger.max(axis=(0, 1), initial=0) / _RUN_LIMIT, peaks))


def _aligned(shape: tuple[int, ...], kind: type[Number]) -> NDArray[Number]:
    """An empty array that starts on a cache line, so that no vector load straddles two."""
    size = math.prod(shape)
    memory = np.empty(size + 64, kind)
    skip = -memory.__array_interface__["data"][0] % 64 // memory.itemsize
    return memory[skip : skip + size].reshape(shape)


def _copied(array: NDArray[Number]) -> NDArray[Number]:
    copy = _aligned(array.shape, array.dtype.type)
    copy[:] = array
    return copy
