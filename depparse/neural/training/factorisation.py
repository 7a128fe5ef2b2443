"""Low-rank factorisation, for `--slim`: two narrow matrices take the place of a wide one.

A plain SVD would keep what is large. Here the gradients on a treebank weigh each direction of a
matrix's inputs and outputs, so that what is kept is what the loss would miss. For the same speed
that loses less accuracy than removing a layer does.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import chain, islice
from typing import NamedTuple, Protocol

import numpy as np
import torch
from torch import Tensor

from depparse.neural.dropout import seeded_dropout
from depparse.neural.kernels.arithmetic import PANEL_WIDTH
from depparse.neural.layers import Weights, basis_name
from depparse.neural.loading import load_encoder
from depparse.neural.training.inheritance import Parent
from depparse.neural.training.loop import LoopSettings, Task
from depparse.neural.training.low_rank import multiplied_out
from depparse.neural.training.network import Network
from depparse.neural.training.sampler import BatchSampler, shard_threads
from depparse.progress import logger, track

# Those that multiply once a word. The first layer's inputs do so only once for each form.
_MATRICES = re.compile(
    r"\w+\.\d+\.weight_hh_l0|\w+\.[1-9]\d*\.weight_ih_l0|(positions|ends|arcs|tags)\.weight"
)
_SHARDS_READ = 150
_DAMPING = 0.01  # of the mean variance: for directions that the sample hardly shows


class _ParsingTask(Task, Protocol):
    """A task whose network tags and parses."""

    @property
    def network(self) -> Network: ...


class _Spectrum(NamedTuple):
    """A matrix as `left @ right`, with components in order of falling importance (`worth`)."""

    left: Tensor
    right: Tensor
    worth: Tensor

    def cost(self, rank: int) -> int:
        """Multiplications, with two narrow matrices or if that is cheaper with the whole one."""
        outputs, inputs = len(self.left), self.right.shape[1]
        return min(rank * (outputs + inputs), outputs * inputs)


def factorised(
    parent: Parent,
    make_task: Callable[[Parent], _ParsingTask],
    share: float,
    settings: LoopSettings,
) -> Parent:
    """The parent with that share of its multiplications, or as near as it can come."""
    with shard_threads(jobs=1, seed=settings.seed):
        weights = multiplied_out(parent.encoder.weights)
        moments = _moments(weights, make_task(_with_weights(parent, weights)), settings)
        spectra = {
            name: _spectrum(torch.tensor(weights[name]).double(), *pair)
            for name, pair in moments.items()
        }
        for name, rank in _ranks(spectra, share).items():
            left, right, worth = spectra[name]
            if rank < len(worth):
                weight, basis = _evened(left[:, :rank] @ right[:rank], rank)
                weights[name], weights[basis_name(name)] = weight.numpy(), basis.numpy()
    return _with_weights(parent, weights)


def _with_weights(parent: Parent, weights: Weights) -> Parent:
    return replace(parent, encoder=load_encoder({**parent.encoder.to_state(), "weights": weights}))


def _moments(
    weights: Weights, task: _ParsingTask, settings: LoopSettings
) -> dict[str, list[Tensor]]:
    """For each matrix, the second moments of its gradients: among outputs, and among inputs."""
    network = task.network
    tensors: dict[str, Tensor] = dict(network.named_parameters())
    tensors["tags.weight"] = network.inherited_tags.requires_grad_()
    shapes = {n: each.shape for n, each in weights.items() if _MATRICES.fullmatch(n)}
    moments = {name: [torch.zeros(n, n) for n in shape] for name, shape in shapes.items()}
    random, sizes = np.random.default_rng(settings.seed), task.words.sizes(network)
    steps = BatchSampler(
        sizes, len(sizes), epochs=1, shard_size=settings.recipe.shard_size, seed=settings.seed
    ).steps(0, random)
    shards = list(islice(chain(*steps), _SHARDS_READ))
    for shard in track(shards, "Neural network: slimming", len(shards)):
        with seeded_dropout(int(random.integers(1 << 62)), network.device):
            loss = task.loss(shard, random, epoch=1)  # in which the network explores
        gradients = torch.autograd.grad(loss, [tensors[name] for name in shapes])
        for (outputs, inputs), gradient in zip(moments.values(), gradients, strict=True):
            own = gradient[: len(outputs), : len(inputs)]  # without new tags, or the tags' bias
            outputs.addmm_(own, own.T)
            inputs.addmm_(own.T, own)
    return moments


def _spectrum(matrix: Tensor, outputs: Tensor, inputs: Tensor) -> _Spectrum:
    # Each moment has the whole size of the gradients, which should count once.
    above, below = _root(outputs / (outputs.trace() + 1e-20)), _root(inputs)
    left, values, right = torch.linalg.svd(above.T @ matrix @ below, full_matrices=False)
    return _Spectrum(above.T.inverse() @ (left * values), right @ below.inverse(), values**2)


def _root(moment: Tensor) -> Tensor:
    floor = _DAMPING * moment.diagonal().mean() + 1e-20
    root: Tensor = torch.linalg.cholesky(moment.double() + floor * torch.eye(len(moment)))
    return root


def _ranks(spectra: dict[str, _Spectrum], share: float) -> dict[str, int]:
    """The rank of each matrix, by greedy cuts that lose least for what they save.

    Ranks fill whole panels of the kernels.
    """
    ranks = {name: len(spectrum.worth) for name, spectrum in spectra.items()}
    full = left = sum(spectra[name].cost(rank) for name, rank in ranks.items())
    while left > share * full:
        cuts = [
            (float(spectrum.worth[rank : ranks[name]].sum()) / saved, saved, name, rank)
            for name, spectrum in spectra.items()
            for rank in range(PANEL_WIDTH, ranks[name], PANEL_WIDTH)
            if (saved := spectrum.cost(ranks[name]) - spectrum.cost(rank))
        ]
        if not cuts:
            break
        _, saved, name, ranks[name] = min(cuts)
        left -= saved
    logger.info("  %.0f%% of the multiplications are left", 100 * left / full)
    return ranks


def _evened(matrix: Tensor, rank: int) -> tuple[Tensor, Tensor]:
    """Factors in which no dimension stands out, so that they lose little when rounded to bytes."""
    left, values, right = torch.linalg.svd(matrix, full_matrices=False)
    roots = values[:rank].sqrt()
    turn, _ = torch.linalg.qr(torch.randn(rank, rank).double())
    return (left[:, :rank] * roots @ turn).float(), (turn.T * roots @ right[:rank]).float()
