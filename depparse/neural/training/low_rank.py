"""Low-rank layers in PyTorch: each matrix is a weight times a narrow basis."""

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from torch.nn import functional

from depparse.neural.layers import Weights, basis_name


class _LowRankLayer(nn.Module):
    def __init__(self, weights: Weights) -> None:
        super().__init__()
        for name, array in weights.items():
            self.register_parameter(name, nn.Parameter(torch.tensor(array).float()))


class _LowRankLinear(_LowRankLayer):
    def forward(self, inputs: Tensor) -> Tensor:
        own = dict(self.named_parameters())
        return functional.linear(narrowed(inputs, own["basis"]), own["weight"], own.get("bias"))


class _LowRankLstm(_LowRankLayer):
    def forward(self, inputs: Tensor) -> tuple[Tensor, ...]:
        own = dict(self.named_parameters())
        recurrent: Tensor = own["weight_hh_l0"]
        if "basis_hh_l0" in own:  # PyTorch's fast LSTM takes only the whole matrix
            recurrent = recurrent @ own["basis_hh_l0"]
        weights = [own["weight_ih_l0"], recurrent, own["bias_ih_l0"], own["bias_hh_l0"]]
        start = inputs.new_zeros(1, inputs.shape[1], recurrent.shape[1])
        return torch.lstm(
            narrowed(inputs, own.get("basis_ih_l0")),
            (start, start),
            _in_one_block(weights) if inputs.is_cuda else weights,
            has_biases=True,
            num_layers=1,
            dropout=0.0,
            train=self.training,
            bidirectional=False,
            batch_first=False,
        )


def _in_one_block(tensors: list[Tensor]) -> list[Tensor]:
    """Copies of one type that follow each other in memory, as cuDNN wants an LSTM's weights."""
    block = torch.cat([each.flatten().float() for each in tensors])
    parts = torch.split(block, [each.numel() for each in tensors])
    return [part.view_as(each) for part, each in zip(parts, tensors, strict=True)]


def narrowed(inputs: Tensor, basis: Tensor | None) -> Tensor:
    return inputs if basis is None else functional.linear(inputs, basis)


def install_low_rank_layers(network: nn.Module, weights: Weights, but: str) -> None:
    """Replaces each of the network's layers that has a basis among the weights."""
    layers = dict.fromkeys(name.rpartition(".")[0] for name in weights if ".basis" in name)
    for layer in filter(but.__ne__, layers):
        prefix = f"{layer}."
        own = {
            n.removeprefix(prefix): array for n, array in weights.items() if n.startswith(prefix)
        }
        network.set_submodule(layer, _LowRankLinear(own) if "basis" in own else _LowRankLstm(own))


def multiplied_out(weights: Weights) -> dict[str, NDArray[np.floating]]:
    """The same layers, with no bases."""
    whole = {name: array for name, array in weights.items() if ".basis" not in name}
    for name in whole:
        if "weight" in name and (basis := weights.get(basis_name(name))) is not None:
            whole[name] = (torch.tensor(whole[name]).float() @ torch.tensor(basis).float()).numpy()
    return whole
