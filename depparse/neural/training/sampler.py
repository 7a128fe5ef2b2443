"""Minibatches: which sentences each one has, and how its gradient is computed.

A minibatch is two shards, which run side by side. The result does not depend on the threads.
"""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor, nn

from depparse.batch.column import Rows

SHARDS = 2


@contextmanager
def shard_threads(jobs: int | None, seed: int) -> Iterator[ThreadPoolExecutor]:
    """A thread for each shard.

    Each operation keeps to one thread: with more, sums would depend on the machine.
    """
    threads = torch.get_num_threads()
    count = SHARDS if jobs and jobs < 0 else min(jobs or 1, SHARDS)
    _prepare_thread()
    try:
        with (
            torch.random.fork_rng(devices=[]),
            ThreadPoolExecutor(count, initializer=_prepare_thread) as pool,
        ):
            torch.manual_seed(seed)
            yield pool
    finally:
        torch.set_num_threads(threads)
        torch.set_flush_denormal(False)


def set_gradients(
    pool: ThreadPoolExecutor,
    parameters: Sequence[nn.Parameter],
    losses: Sequence[Callable[[], Tensor]],
) -> None:
    """Sets each parameter's gradient to the sum of the losses'.

    An embedding table's arrives as the few rows that were read, which spares much memory traffic.
    """

    def gradients(loss: Callable[[], Tensor]) -> Sequence[Tensor | None]:
        return torch.autograd.grad(loss(), parameters, allow_unused=True)

    for parameter, *parts in zip(parameters, *pool.map(gradients, losses), strict=True):
        total = torch.zeros_like(parameter) if parameter.grad is None else parameter.grad.zero_()
        for part in parts:
            if part is not None:
                # A GPU would add the repeats of a sparse gradient's row in any order.
                total.add_(part.coalesce() if part.is_sparse and part.is_cuda else part)
        parameter.grad = total


def _prepare_thread() -> None:
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)  # the optimizer's averages for rare words fade that far


_MIN_SHARDS, _MIN_SHARD_SIZE = 100, 50  # a small treebank needs small shards to get enough steps


@dataclass(frozen=True)
class BatchSampler:
    """Draws each epoch's minibatches.

    `sizes` has each sentence's words or pieces. The first `gold` sentences are gold.

    An epoch has all the gold sentences and the next share of the silver. The run ends on gold.
    """

    sizes: Rows
    gold: int
    epochs: int
    shard_size: int
    seed: int
    silver_passes: int = 1

    def steps(self, epoch: int, random: np.random.Generator) -> list[list[Rows]]:
        gold, silver = np.arange(self.gold), self._silver(epoch)
        parts = [silver, gold] if epoch == self.epochs - 1 else [np.concatenate([silver, gold])]
        total = self.sizes[gold].sum() + self.sizes[silver].sum()
        size = int(np.clip(total // _MIN_SHARDS, _MIN_SHARD_SIZE, self.shard_size))
        shards = [shard for part in parts if len(part) for shard in self._cut(part, size, random)]
        return [shards[start : start + SHARDS] for start in range(0, len(shards), SHARDS)]

    def _silver(self, epoch: int) -> Rows:
        count = len(self.sizes) - self.gold
        share = min(count, max(self.gold, -(-self.silver_passes * count // self.epochs)))
        order = self.gold + np.random.default_rng(self.seed).permutation(count)
        return np.roll(order, -epoch * share)[:share]

    def _cut(self, sentences: Rows, size: int, random: np.random.Generator) -> list[Rows]:
        """Shuffled shards, each with sentences of about one length, to save on padding."""
        blurred = self.sizes[sentences] * random.uniform(0.96, 1.04, len(sentences))
        order = sentences[np.argsort(blurred)]
        numbers = np.cumsum(self.sizes[order]) // size
        shards = np.split(order, np.flatnonzero(np.diff(numbers)) + 1)
        return [shards[number] for number in random.permutation(len(shards))]
