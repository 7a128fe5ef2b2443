"""The training loop, for any task on the encoder."""

import hashlib
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, Protocol, TypeVar

import numpy as np
import torch
from torch import Tensor

from depparse.batch.column import Rows
from depparse.files.reading import StrPath
from depparse.neural.dropout import seeded_dropout
from depparse.neural.layers import Weights
from depparse.neural.precision import mixed_precision
from depparse.neural.training.checkpoints import Checkpoint
from depparse.neural.training.device import deterministic, find_device
from depparse.neural.training.encoder import TrainableEncoder
from depparse.neural.training.muon import Optimizer
from depparse.neural.training.recipes import Recipe
from depparse.neural.training.sampler import BatchSampler, set_gradients, shard_threads
from depparse.neural.training.words import TrainingWords
from depparse.progress import track

# Older checkpoints lack it. They still resume, as it comes last and is no part of a run's identity.
_LATER_PARAMETER = "distances"
_ADAPTER_RATE = 1e-3


@dataclass(frozen=True)
class LoopSettings:
    """How a run is carried out. `identity` is a digest of its data."""

    identity: str
    recipe: Recipe
    seed: int = 0
    checkpoint: StrPath | None = None
    device: str = "cpu"
    jobs: int | None = None


class ParameterGroup(NamedTuple):
    """Parameters with a learning rate and a weight decay of their own."""

    parameters: Sequence[Tensor]
    rate: float
    decay: float
    is_orthogonal: bool = False


class Task(Protocol):
    """What the loop trains: a network, its sentences and its loss.

    The first `gold` of the sentences are gold, and the rest silver.
    """

    gold: int
    words: TrainingWords

    @property
    def network(self) -> TrainableEncoder: ...

    def groups(self) -> list[ParameterGroup]:
        """The parameters that learn at another rate than the layers and the transformer."""

    def loss(self, shard: Rows, random: np.random.Generator, epoch: int) -> Tensor:
        """The loss, summed over the shard's words."""

    def score(self, weights: Weights) -> float:
        """The score of these weights on the dev set, or 0 if there is none."""


AnyTask = TypeVar("AnyTask", bound=Task)


def train(make_task: Callable[[], AnyTask], settings: LoopSettings) -> tuple[AnyTask, Weights]:
    """Trains a task, and gives it with the weights of its best epoch, the later of equals.

    The task is made here, so that the seed decides its first weights too.
    """
    device = find_device(settings.device)
    with deterministic(device), shard_threads(settings.jobs, settings.seed) as pool:
        task = make_task()
        run = _Run(task, settings, pool, device)
        (progress := run.progress).resume()
        for epoch in range(progress.epochs_done, settings.recipe.epochs):
            run.train_epoch(epoch)
            weights = task.network.export()
            if (score := task.score(weights)) >= progress.best_score:
                progress.best_score, progress.best = score, weights
            progress.save()
        return task, progress.best


class _Run:
    """The optimizer, sampler and checkpoint of one run."""

    def __init__(
        self, task: Task, settings: LoopSettings, pool: ThreadPoolExecutor, device: torch.device
    ) -> None:
        self.task, self.settings, self.pool = task, settings, pool
        network, recipe, start = task.network, settings.recipe, hashlib.sha256()
        for name, parameter in network.named_parameters():
            if name != _LATER_PARAMETER:
                start.update(parameter.numpy(force=True).tobytes())
        self.optimizer = _optimizer(network.to(device), task.groups())
        identity = [settings.identity, repr(recipe), settings.seed, start.hexdigest()]
        self.progress = Checkpoint(settings.checkpoint, identity, network, self.optimizer)
        sizes = task.words.sizes(network)
        self.sampler = BatchSampler(
            sizes, task.gold, recipe.epochs, recipe.shard_size, settings.seed, recipe.silver_passes
        )

    def train_epoch(self, epoch: int) -> None:
        """One epoch, under a learning-rate schedule that warms up and cools down linearly.

        Its randomness depends on its number alone, so a resumed run ends the same.
        """
        recipe, random = self.settings.recipe, np.random.default_rng([self.settings.seed, epoch])
        steps, groups = self.sampler.steps(epoch, random), self.optimizer.param_groups
        parameters = [parameter for group in groups for parameter in group["params"]]
        title = f"Neural network: epoch {epoch + 1} of {recipe.epochs}"
        later = recipe.epochs - epoch - 1
        for number, shards in enumerate(track(steps, title, len(steps), later)):
            done = (epoch + (number + 0.5) / len(steps)) / recipe.epochs
            rate_factor = min(done / recipe.warm_up, 1, (1 - done) / recipe.cool_down)
            for group in groups:
                group["lr"] = group["full_rate"] * rate_factor
            words = sum(int(self.task.words.lengths[shard].sum()) for shard in shards)
            losses = [
                partial(self._loss, shard, int(random.integers(1 << 62)), epoch, words)
                for shard in shards
            ]
            set_gradients(self.pool, parameters, losses)
            torch.nn.utils.clip_grad_norm_(parameters, max_norm=2.0)
            self.optimizer.update(self.pool)
        self.progress.epochs_done = epoch + 1

    def _loss(self, shard: Rows, seed: int, epoch: int, words: int) -> Tensor:
        device = self.task.network.device
        with seeded_dropout(seed, device), mixed_precision(device):
            return self.task.loss(shard, np.random.default_rng(seed), epoch) / words


def _optimizer(network: TrainableEncoder, groups: list[ParameterGroup]) -> Optimizer:
    recipe, transformer = network.recipe, network.transformer
    pretrained = list(transformer.model.parameters()) if transformer else []
    pretrained_rate = recipe.transformer_rate * (transformer.rate_factor if transformer else 1)
    adapters = transformer.adapters() if transformer else []
    later = [each for name, each in network.named_parameters() if name == _LATER_PARAMETER]
    matrices = network.hidden_matrices() if recipe.matrix_rate else []
    grouped = (each for group in groups for each in group.parameters)
    taken, adapted = (
        set(map(id, [*grouped, *pretrained, *later, *matrices])),
        set(map(id, adapters)),
    )
    groups = [
        ParameterGroup(
            [each for each in network.parameters() if id(each) not in taken],
            recipe.rate,
            decay=0.05,
        ),
        *groups,
        ParameterGroup(
            [each for each in pretrained if each.requires_grad and id(each) not in adapted],
            pretrained_rate,
            decay=0.01,
        ),
        ParameterGroup(adapters, _ADAPTER_RATE, decay=0.01),
        ParameterGroup(later, recipe.rate, decay=0.05),
        ParameterGroup(matrices, recipe.matrix_rate, decay=0.05, is_orthogonal=True),
    ]
    return Optimizer(
        [
            {
                "params": own,
                "full_rate": rate,
                "weight_decay": decay,
                "is_orthogonal": is_orthogonal,
            }
            for own, rate, decay, is_orthogonal in groups
        ],
        betas=(0.9, 0.97),
        fused=True,
    )
