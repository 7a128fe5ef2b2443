"""The training loop."""

import hashlib
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
import torch
from torch import Tensor

from depparse.corpus.batches import batches
from depparse.corpus.sentence import Sentence
from depparse.files.reading import StrPath
from depparse.neural.encoder import load_encoder
from depparse.neural.layers import Matrix, Rows, Weights
from depparse.neural.noise import noisy
from depparse.neural.scorers import NeuralScorers
from depparse.neural.tagger import NeuralTagger
from depparse.neural.training.checkpoints import Checkpoint
from depparse.neural.training.inheritance import Parent
from depparse.neural.training.lessons import Lessons
from depparse.neural.training.network import Network
from depparse.neural.training.recipes import Recipe
from depparse.neural.training.shards import find_device, set_gradients, shard_threads
from depparse.neural.training.timetable import Timetable
from depparse.neural.training.vectors import read_vectors
from depparse.parser.guided import GuidedParser
from depparse.progress import logger, track

if TYPE_CHECKING:
    from depparse.neural.pretrained.transformer import Transformer

_VECTOR_SCALE = 0.3
_OUTPUT_HASTE = 5  # a tag or relation that is new to a parent has far to go


@dataclass(frozen=True)
class Settings:
    """`identity` names the data."""

    identity: str
    recipe: Recipe
    seed: int = 0
    vectors: StrPath | None = None
    encoding: str | None = None
    encoder: StrPath | None = None
    checkpoint: StrPath | None = None
    device: str = "cpu"
    jobs: int | None = None
    parent: Parent | None = None


def train_network(
    gold: Sequence[Sentence],
    silver: Sequence[Sentence],
    dev: Sequence[Sentence],
    settings: Settings,
) -> tuple[NeuralTagger, GuidedParser]:
    """With the best epoch's weights on `dev`, or else the last's."""
    with shard_threads(settings.jobs, settings.seed) as pool:
        run = _Run(gold, silver, settings, pool)
        run.progress.resume()
        for epoch in range(run.progress.epochs_done, settings.recipe.epochs):
            run.train_epoch(epoch)
            run.keep_if_best(dev)
            run.progress.save()
        return run.components(run.progress.best)


class _Run:
    def __init__(
        self,
        gold: Sequence[Sentence],
        silver: Sequence[Sentence],
        settings: Settings,
        pool: ThreadPoolExecutor,
    ) -> None:
        self.settings, self.pool, recipe = settings, pool, settings.recipe
        device, transformer = find_device(settings.device), _transformer(settings)
        forms = (word.form for sentence in (*gold, *silver) for word in sentence)
        vectors = (
            read_vectors(settings.vectors, forms, recipe.word_width, settings.encoding)
            if settings.vectors
            else {}
        )
        self.lessons = lessons = Lessons(gold, silver, vectors, settings.parent)
        self.network = Network(
            recipe, lessons.vocabulary, lessons.tags, len(lessons.scheme.labels), transformer
        )
        if parent := settings.parent:
            parent.hand_down(self.network, lessons.vocabulary, lessons.tags, lessons.scheme.labels)
        self._start_from(vectors)
        start = hashlib.sha256()
        for parameter in self.network.parameters():
            start.update(parameter.numpy(force=True).tobytes())
        self.optimizer = _optimizer(self.network.to(device), bool(vectors), bool(parent))
        identity = [settings.identity, repr(recipe), settings.seed, start.hexdigest()]
        self.progress = Checkpoint(settings.checkpoint, identity, self.network, self.optimizer)
        sizes = lessons.lengths
        if transformer:
            sizes = np.add.reduceat(
                list(map(len, transformer.cutter(lessons.forms))), lessons.starts
            )
            sizes += transformer.window - transformer.room
        self.timetable = Timetable(
            sizes, len(gold), recipe.epochs, recipe.shard_size, settings.seed
        )

    def train_epoch(self, epoch: int) -> None:
        """Its randomness depends on its number alone, so a resumed run ends the same."""
        recipe, random = self.settings.recipe, np.random.default_rng([self.settings.seed, epoch])
        steps, groups = self.timetable.steps(epoch, random), self.optimizer.param_groups
        parameters = [parameter for group in groups for parameter in group["params"]]
        title = f"Neural network: epoch {epoch + 1} of {recipe.epochs}"
        later = recipe.epochs - epoch - 1
        for number, shards in enumerate(track(steps, title, len(steps), later)):
            done = (epoch + (number + 0.5) / len(steps)) / recipe.epochs
            pace = min(done / recipe.warm_up, 1, (1 - done) / recipe.cool_down)
            for group in groups:
                group["lr"] = group["full_rate"] * pace
            words = sum(int(self.lessons.lengths[shard].sum()) for shard in shards)
            losses = [
                partial(self._loss, shard, int(random.integers(1 << 62)), epoch > 0, words)
                for shard in shards
            ]
            set_gradients(self.pool, parameters, losses)
            torch.nn.utils.clip_grad_norm_(parameters, 2.0)
            self.optimizer.step()
        self.progress.epochs_done = epoch + 1

    def keep_if_best(self, dev: Sequence[Sentence]) -> None:
        weights = self.network.export()
        (tagger, parser), tagged, parsed = self.components(weights), 0, 0
        for gold in batches(dev):
            found = [Sentence.from_words(word.form for word in sentence) for sentence in gold]
            tags = tagger.predict(found)
            parser.annotate(found)
            pairs = [
                pair for a, b in zip(gold, found, strict=True) for pair in zip(a, b, strict=True)
            ]
            tagged += sum(a.pos == tag.pos for (a, _), tag in zip(pairs, tags, strict=True))
            parsed += sum((a.head, a.relation) == (b.head, b.relation) for a, b in pairs)
        if words := sum(map(len, dev)):
            logger.info("  dev: pos %.2f, las %.2f", 100 * tagged / words, 100 * parsed / words)
        if parsed >= self.progress.best_score:
            self.progress.best_score, self.progress.best = parsed, weights

    def components(self, weights: Weights) -> tuple[NeuralTagger, GuidedParser]:
        transformer = self.network.transformer
        encoder = load_encoder(
            {
                **vars(self.lessons.vocabulary),
                "weights": weights,
                "transformer": transformer and transformer.to_state(),
            }
        )
        parser = GuidedParser(self.lessons.scheme, NeuralScorers(encoder))
        return NeuralTagger(encoder, self.lessons.tags), parser

    def _loss(self, shard: Rows, seed: int, stray: bool, words: int) -> Tensor:
        with noisy(seed, self.network.device):
            total = self.lessons.loss(self.network, shard, np.random.default_rng(seed), stray)
        return total / words

    def _start_from(self, vectors: dict[str, Matrix]) -> None:
        if vectors:
            rows, _ = self.lessons.vocabulary.rows(list(vectors))
            table = self.network.words.weight.detach().numpy()
            table[rows] = _VECTOR_SCALE * np.array(list(vectors.values()))


def _transformer(settings: Settings) -> "Transformer | None":
    inherited = settings.parent and settings.parent.encoder.to_state().get("transformer")
    if not settings.encoder and not inherited:
        return None
    from depparse.neural.pretrained.loading import from_folder, from_state

    width = settings.recipe.word_width + settings.recipe.part_width
    return (
        from_folder(settings.encoder, width) if settings.encoder else from_state(inherited, width)
    )


def _optimizer(network: Network, has_vectors: bool, has_parent: bool) -> torch.optim.AdamW:
    recipe, tables = network.recipe, [network.words.weight, network.parts.weight]
    pretrained = list(network.transformer.model.parameters()) if network.transformer else []
    outputs = [*network.piece_scores.parameters(), *network.labels.parameters()] * has_parent
    if has_parent:
        tables.pop()  # an affix serves the parent's words too, so it moves as slowly as a layer
    taken = set(map(id, tables + pretrained + outputs))
    layers = [each for each in network.parameters() if id(each) not in taken]
    groups = [
        (layers, recipe.rate, 0.05),
        (tables, recipe.embedding_rate, 0.0 if has_vectors or has_parent else 0.02),
        ([each for each in pretrained if each.requires_grad], recipe.transformer_rate, 0.01),
        *[(outputs, _OUTPUT_HASTE * recipe.rate, 0.0)] * has_parent,
    ]
    return torch.optim.AdamW(
        [{"params": own, "full_rate": rate, "weight_decay": decay} for own, rate, decay in groups],
        betas=(0.9, 0.97),
        fused=True,
    )
