"""Trains the network. This is the only part of the product that needs PyTorch."""

import hashlib
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from depparse.corpus.batches import batches
from depparse.corpus.sentence import Sentence
from depparse.errors import InputError, warn
from depparse.files.archive import ArchiveFormat, State
from depparse.files.reading import StrPath
from depparse.neural.encoder import Encoder
from depparse.neural.layers import Matrix, Weights
from depparse.neural.scorers import NeuralScorers
from depparse.neural.tagger import NeuralTagger
from depparse.neural.vectors import read_vectors
from depparse.parser.guided import GuidedParser
from depparse.progress import logger, track

try:
    import torch
except ImportError as error:
    raise InputError(
        "training a neural model needs PyTorch: run `pip install torch`, or in a checkout of "
        "depparse `pip install '.[neural]'`"
    ) from error

from depparse.neural.lessons import Lessons
from depparse.neural.network import WORD_WIDTH, Network

_CHECKPOINT = ArchiveFormat("checkpoint", version=1)
_RATE, _EMBEDDING_RATE, _WEIGHT_DECAY = 4e-3, 1.5e-2, 0.05
_WARM_UP, _COOL_DOWN = 0.01, 0.7  # shares of the run
_VECTOR_SCALE = 0.3


@dataclass(frozen=True)
class Settings:
    """`identity` names the data, so that a checkpoint of another run is never taken up."""

    identity: str
    epochs: int
    seed: int = 0
    vectors: StrPath | None = None
    checkpoint: StrPath | None = None


def train_network(
    sentences: Sequence[Sentence], dev: Sequence[Sentence], settings: Settings
) -> NeuralTagger:
    """The tagger, whose encoder has all the weights: the best epoch's on `dev`, or the last."""
    with _seeded_on_one_thread(settings.seed):
        run = _Run(sentences, settings)
        run.resume()
        for epoch in range(run.epochs_done, settings.epochs):
            run.train_epoch(epoch)
            run.keep_if_best(dev)
            run.save()
        return run.components(run.best)[0]


@contextmanager
def _seeded_on_one_thread(seed: int) -> Iterator[None]:
    """More threads would add in another order, and make the model depend on the machine."""
    threads = torch.get_num_threads()
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)  # the optimizer's averages for rare words fade that far
    try:
        with torch.random.fork_rng(devices=[]):
            torch.manual_seed(seed)
            yield
    finally:
        torch.set_num_threads(threads)
        torch.set_flush_denormal(False)


class _Run:
    def __init__(self, sentences: Sequence[Sentence], settings: Settings) -> None:
        forms = (word.form for sentence in sentences for word in sentence)
        vectors = read_vectors(settings.vectors, forms, WORD_WIDTH) if settings.vectors else {}
        self.settings, self.lessons = settings, Lessons(sentences, vectors)
        lessons = self.lessons
        self.network = Network(lessons.vocabulary, lessons.tags, len(lessons.scheme.labels))
        self._start_from(vectors)
        tables = [self.network.words.weight, self.network.parts.weight]
        layers = [p for p in self.network.parameters() if all(p is not table for table in tables)]
        groups: list[dict[str, Any]] = [
            {"params": layers},
            {"params": tables, "weight_decay": 0.0 if vectors else 0.02},
        ]
        self.optimizer = torch.optim.AdamW(
            groups, betas=(0.9, 0.97), weight_decay=_WEIGHT_DECAY, fused=True
        )
        start = hashlib.sha256(self.network.words.weight.detach().numpy().tobytes()).hexdigest()
        self.identity = [settings.identity, settings.epochs, settings.seed, start]
        self.epochs_done, self.best_score, self.best = 0, -1.0, self.network.export()

    def train_epoch(self, epoch: int) -> None:
        """Its randomness depends on its number alone, so a resumed run ends the same."""
        epochs, random = self.settings.epochs, np.random.default_rng([self.settings.seed, epoch])
        torch.manual_seed(int(random.integers(1 << 62)))
        order = self.lessons.batches(random)
        title = f"Neural network: epoch {epoch + 1} of {epochs}"
        for step, batch in enumerate(track(order, title, len(order))):
            done = (epoch + (step + 0.5) / len(order)) / epochs
            pace = min(done / _WARM_UP, 1, (1 - done) / _COOL_DOWN)
            for group, rate in zip(
                self.optimizer.param_groups, (_RATE, _EMBEDDING_RATE), strict=True
            ):
                group["lr"] = rate * pace
            self.optimizer.zero_grad()
            torch.autograd.backward(self.lessons.loss(self.network, batch, random, stray=epoch > 0))
            torch.nn.utils.clip_grad_norm_(self.network.parameters(), 2.0)
            self.optimizer.step()
        self.epochs_done = epoch + 1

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
        if parsed >= self.best_score:
            self.best_score, self.best = parsed, weights

    def components(self, weights: Weights) -> tuple[NeuralTagger, GuidedParser]:
        encoder = Encoder(self.lessons.vocabulary, weights)
        parser = GuidedParser(self.lessons.scheme, NeuralScorers(encoder))
        return NeuralTagger(encoder, self.lessons.tags), parser

    def save(self) -> None:
        if path := self.settings.checkpoint:
            moments = self.optimizer.state_dict()["state"]
            state = {
                "identity": self.identity,
                "epochs_done": self.epochs_done,
                "best_score": self.best_score,
                "best": self.best,
                "network": _arrays(self.network.state_dict()),
                "optimizer": {number: _arrays(values) for number, values in moments.items()},
            }
            _CHECKPOINT.save(state, path)

    def resume(self) -> None:
        path = self.settings.checkpoint
        if not path or not os.path.exists(path):
            return
        state = _CHECKPOINT.load(path, dict)
        if state["identity"] != self.identity:
            warn("it is from a run with other data or options, and will be replaced", str(path))
            return
        self.network.load_state_dict(_tensors(state["network"]))
        moments = {int(number): _tensors(values) for number, values in state["optimizer"].items()}
        self.optimizer.load_state_dict({**self.optimizer.state_dict(), "state": moments})
        self.epochs_done, self.best_score = state["epochs_done"], state["best_score"]
        self.best = state["best"]
        logger.info("Resuming from %s after epoch %d", path, self.epochs_done)

    def _start_from(self, vectors: dict[str, Matrix]) -> None:
        if vectors:
            rows, _ = self.lessons.vocabulary.rows(list(vectors))
            table = self.network.words.weight.detach().numpy()
            table[rows] = _VECTOR_SCALE * np.array(list(vectors.values()))


def _arrays(tensors: dict[str, Any]) -> State:
    return {name: tensor.numpy() for name, tensor in tensors.items()}


def _tensors(arrays: State) -> dict[str, torch.Tensor]:
    return {name: torch.tensor(array) for name, array in arrays.items()}
