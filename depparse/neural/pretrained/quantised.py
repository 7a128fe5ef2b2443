"""A transformer's linear layers in int8, and low-rank adapters that fine-tune them as they are.

The adapters are LoRA (Hu and others 2022). The frozen weights need no gradient and multiply in int8
both ways, so on a CPU a step takes under half the time of full fine-tuning.
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from depparse.neural.layers import Int8Linear

_ADAPTER_ALPHA = 32  # over the rank, it scales an adapter, so that one rate suits any rank
_SMOOTHING = 0.5  # the exponent of an input's spread that moves into the weights


class QuantisedLinear(nn.Module):
    """A linear layer that multiplies in int8 while its weight is frozen.

    A few of a transformer's inputs are far larger than the rest, and would leave those no
    precision. So each has its `centre` subtracted and is divided by its `spread`, and the weights
    make up for that (SmoothQuant, Xiao and others 2023).
    """

    def __init__(self, layer: nn.Linear) -> None:
        super().__init__()
        self.weight, self.bias = layer.weight, layer.bias
        self.centre = nn.Parameter(torch.zeros(layer.in_features), requires_grad=False)
        self.spread = nn.Parameter(torch.ones(layer.in_features), requires_grad=False)
        self.down: nn.Parameter | None = None
        self.up: nn.Parameter | None = None

    def calibrate(self, inputs: Tensor) -> None:
        deviations = inputs.std(dim=0, correction=0) + 1e-6
        self.centre.copy_(inputs.mean(dim=0))
        self.spread.copy_((deviations / deviations.median()).clamp(min=1) ** _SMOOTHING)

    def add_adapter(self, rank: int) -> None:
        """Freezes the layer, and adds two narrow matrices whose product starts as zero."""
        self.requires_grad_(False)
        outputs, inputs = self.weight.shape
        self.down = nn.Parameter(torch.empty(rank, inputs).uniform_(-1, 1) / inputs**0.5)
        self.up = nn.Parameter(torch.zeros(outputs, rank))

    def forward(self, inputs: Tensor) -> Tensor:
        is_int8 = inputs.is_cpu and not self.weight.requires_grad
        if not is_int8 and self.down is None:
            return functional.linear(inputs, self.weight, self.bias)
        rows = torch.addcmul(self._shift, inputs.flatten(0, -2), self._factor)
        if is_int8:
            outputs = _Int8Product.apply(rows, self)  # type: ignore[no-untyped-call]
        else:
            outputs = functional.linear(inputs.flatten(0, -2), self.weight, self.bias)
        if self.down is not None and self.up is not None:
            narrow = functional.linear(rows, self.down) * (_ADAPTER_ALPHA / len(self.down))
            outputs = torch.addmm(outputs, narrow, self.up.T)
        return torch.unflatten(outputs, 0, inputs.shape[:-1])

    def merged(self) -> dict[str, Tensor]:
        """The weights of an equal layer that has no adapter."""
        weights: dict[str, Tensor] = dict(self.named_parameters())
        if "down" in weights:
            down, up = weights.pop("down"), weights.pop("up")
            change = up @ down * (_ADAPTER_ALPHA / len(down)) / self.spread
            weights |= {"weight": self.weight + change, "bias": self.bias - change @ self.centre}
        return weights

    @cached_property
    def product(self) -> Int8Linear:
        bias = self.bias + self.weight @ self.centre
        return Int8Linear((self.weight * self.spread).numpy(), bias.numpy())

    @cached_property
    def transposed_product(self) -> Int8Linear:
        return Int8Linear((self.weight * self.spread).numpy().T, 0.0)

    @cached_property
    def _factor(self) -> Tensor:
        return self.spread.reciprocal()

    @cached_property
    def _shift(self) -> Tensor:
        return -self.centre / self.spread


class _Int8Product(torch.autograd.Function):
    @staticmethod
    def forward(context: Any, rows: Tensor, layer: QuantisedLinear) -> Tensor:
        context.layer = layer
        return _through(layer.product, rows)

    @staticmethod
    def backward(context: Any, gradient: Tensor) -> tuple[Tensor, None]:
        return _through(context.layer.transposed_product, gradient), None


def _through(layer: Int8Linear, rows: Tensor) -> Tensor:
    return torch.from_numpy(layer(np.ascontiguousarray(rows.numpy(force=True))))


def quantised_layers(model: nn.Module) -> Iterator[tuple[str, QuantisedLinear]]:
    return ((n, each) for n, each in model.named_modules() if isinstance(each, QuantisedLinear))


def quantise(model: nn.Module, run: Callable[[], object] | None = None) -> None:
    """Replaces the model's linear layers, and calibrates them on what they read during `run`."""
    linears = {
        name: each
        for name, each in model.named_modules()
        if type(each) is nn.Linear and each.bias is not None and "pooler" not in name
    }
    seen: dict[nn.Module, list[Tensor]] = {each: [] for each in linears.values()}
    for layer in linears.values():
        layer.register_forward_pre_hook(
            lambda own, given: seen[own].append(given[0].flatten(0, -2))
        )
    with torch.no_grad():
        if run:
            run()
        for name, layer in linears.items():
            model.set_submodule(name, new := QuantisedLinear(layer))
            if seen[layer]:
                new.calibrate(torch.cat(seen.pop(layer)))
