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
from depparse.neural.layers import Weights
from depparse.neural.noise import noisy
from depparse.neural.training.checkpoints import Checkpoint
from depparse.neural.training.encoder import TrainableEncoder
from depparse.neural.training.recipes import Recipe
from depparse.neural.training.shards import find_device, set_gradients, shard_threads
from depparse.neural.training.timetable import Timetable
from depparse.neural.training.words import TrainingWords
from depparse.progress import track


@dataclass(frozen=True)
class Plan:
    """`identity` names the data."""

    identity: str
    recipe: Recipe
    seed: int = 0
    checkpoint: StrPath | None = None
    device: str = "cpu"
    jobs: int | None = None


class Group(NamedTuple):
    parameters: Sequence[Tensor]
    rate: float
    decay: float


class Course(Protocol):
    """The first `gold` of the sentences are gold, and the rest silver."""

    gold: int
    words: TrainingWords

    @property
    def network(self) -> TrainableEncoder: ...

    def groups(self) -> list[Group]:
        """Those that learn at a rate of their own, unlike the layers and the transformer."""

    def loss(self, shard: Rows, random: np.random.Generator, epoch: int) -> Tensor:
        """Summed over the shard's words."""

    def score(self, weights: Weights) -> float:
        """On the dev set, or 0 if there is none."""


Taught = TypeVar("Taught", bound=Course)


def train(make_course: Callable[[], Taught], plan: Plan) -> tuple[Taught, Weights]:
    """Gives the best epoch's weights, or of equals the last's. The seed decides the start too."""
    with shard_threads(plan.jobs, plan.seed) as pool:
        device, course = find_device(plan.device), make_course()
        run = _Run(course, plan, pool, device)
        (progress := run.progress).resume()
        for epoch in range(progress.epochs_done, plan.recipe.epochs):
            run.train_epoch(epoch)
            weights = course.network.export()
            if (score := course.score(weights)) >= progress.best_score:
                progress.best_score, progress.best = score, weights
            progress.save()
        return course, progress.best


class _Run:
    def __init__(
        self, course: Course, plan: Plan, pool: ThreadPoolExecutor, device: torch.device
    ) -> None:
        self.course, self.plan, self.pool = course, plan, pool
        network, recipe, start = course.network, plan.recipe, hashlib.sha256()
        for parameter in network.parameters():
            start.update(parameter.numpy(force=True).tobytes())
        self.optimizer = _optimizer(network.to(device), course.groups())
        identity = [plan.identity, repr(recipe), plan.seed, start.hexdigest()]
        self.progress = Checkpoint(plan.checkpoint, identity, network, self.optimizer)
        sizes = course.words.sizes(network)
        self.timetable = Timetable(sizes, course.gold, recipe.epochs, recipe.shard_size, plan.seed)

    def train_epoch(self, epoch: int) -> None:
        """Its randomness depends on its number alone, so a resumed run ends the same."""
        recipe, random = self.plan.recipe, np.random.default_rng([self.plan.seed, epoch])
        steps, groups = self.timetable.steps(epoch, random), self.optimizer.param_groups
        parameters = [parameter for group in groups for parameter in group["params"]]
        title = f"Neural network: epoch {epoch + 1} of {recipe.epochs}"
        later = recipe.epochs - epoch - 1
        for number, shards in enumerate(track(steps, title, len(steps), later)):
            done = (epoch + (number + 0.5) / len(steps)) / recipe.epochs
            pace = min(done / recipe.warm_up, 1, (1 - done) / recipe.cool_down)
            for group in groups:
                group["lr"] = group["full_rate"] * pace
            words = sum(int(self.course.words.lengths[shard].sum()) for shard in shards)
            losses = [
                partial(self._loss, shard, int(random.integers(1 << 62)), epoch, words)
                for shard in shards
            ]
            set_gradients(self.pool, parameters, losses)
            torch.nn.utils.clip_grad_norm_(parameters, 2.0)
            self.optimizer.step()
        self.progress.epochs_done = epoch + 1

    def _loss(self, shard: Rows, seed: int, epoch: int, words: int) -> Tensor:
        with noisy(seed, self.course.network.device):
            return self.course.loss(shard, np.random.default_rng(seed), epoch) / words


def _optimizer(network: TrainableEncoder, groups: list[Group]) -> torch.optim.AdamW:
    recipe, transformer = network.recipe, network.transformer
    pretrained = list(transformer.model.parameters()) if transformer else []
    pretrained_rate = recipe.transformer_rate * (transformer.pace if transformer else 1)
    taken = {id(each) for group in groups for each in group.parameters} | set(map(id, pretrained))
    groups = [
        Group([each for each in network.parameters() if id(each) not in taken], recipe.rate, 0.05),
        *groups,
        Group([each for each in pretrained if each.requires_grad], pretrained_rate, 0.01),
    ]
    return torch.optim.AdamW(
        [{"params": own, "full_rate": rate, "weight_decay": decay} for own, rate, decay in groups],
        betas=(0.9, 0.97),
        fused=True,
    )
