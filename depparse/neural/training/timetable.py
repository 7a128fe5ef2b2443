"""Which sentences the network sees in each epoch, and in what order."""

from dataclasses import dataclass

import numpy as np

from depparse.batch.column import Rows
from depparse.neural.training.shards import SHARDS

_SILVER_PASSES = 3
_MIN_SHARDS, _MIN_SHARD_SIZE = 100, 50  # a small treebank needs small shards to get enough steps


@dataclass(frozen=True)
class Timetable:
    """`sizes` has each sentence's words or pieces. The first `gold` sentences are gold.

    An epoch has all the gold sentences and the next share of the silver. The run ends on gold.
    """

    sizes: Rows
    gold: int
    epochs: int
    shard_size: int
    seed: int

    def steps(self, epoch: int, random: np.random.Generator) -> list[list[Rows]]:
        gold, silver = np.arange(self.gold), self._silver(epoch)
        parts = [silver, gold] if epoch == self.epochs - 1 else [np.concatenate([silver, gold])]
        total = self.sizes[gold].sum() + self.sizes[silver].sum()
        size = int(np.clip(total // _MIN_SHARDS, _MIN_SHARD_SIZE, self.shard_size))
        shards = [shard for part in parts if len(part) for shard in self._cut(part, size, random)]
        return [shards[start : start + SHARDS] for start in range(0, len(shards), SHARDS)]

    def _silver(self, epoch: int) -> Rows:
        count = len(self.sizes) - self.gold
        share = min(count, max(self.gold, -(-_SILVER_PASSES * count // self.epochs)))
        order = self.gold + np.random.default_rng(self.seed).permutation(count)
        return np.roll(order, -epoch * share)[:share]

    def _cut(self, sentences: Rows, size: int, random: np.random.Generator) -> list[Rows]:
        """Sentences of about the same length go together, to save on padding."""
        blurred = self.sizes[sentences] * random.uniform(0.96, 1.04, len(sentences))
        order = sentences[np.argsort(blurred)]
        numbers = np.cumsum(self.sizes[order]) // size
        shards = np.split(order, np.flatnonzero(np.diff(numbers)) + 1)
        return [shards[number] for number in random.permutation(len(shards))]
