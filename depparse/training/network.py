"""Trains the tagger and the parser, which share one network."""

from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path

import numpy as np
from torch import Tensor

from depparse.batch.batch import Batch, batches
from depparse.batch.column import Rows
from depparse.batch.component import RETAG
from depparse.files.archive import State
from depparse.learning.vectors import read_vectors
from depparse.neural.embeddings import with_int8_layers
from depparse.neural.hints import hint_layer
from depparse.neural.layers import Weights
from depparse.neural.parser.models import NetworkModel
from depparse.neural.tagger import NeuralTagger
from depparse.neural.training import recipes
from depparse.neural.training.dataset import Dataset
from depparse.neural.training.encoder import starting_transformer
from depparse.neural.training.factorisation import factorised
from depparse.neural.training.inheritance import Parent
from depparse.neural.training.loop import LoopSettings, ParameterGroup, train
from depparse.neural.training.network import Network
from depparse.neural.training.recipes import Recipe
from depparse.parser.parser import Parser
from depparse.progress import logger
from depparse.training.data import TrainingData
from depparse.training.options import TrainingOptions
from depparse.training.provenance import digest_sentences

_VECTOR_SCALE = 0.3
_CALIBRATION_SENTENCES, _HINT_SENTENCES = 100, 600
_OUTPUT_RATE_FACTOR = 5  # a tag or relation that is new to a parent has far to go


def train_network(
    data: TrainingData, options: TrainingOptions, parent: Parent | None = None
) -> tuple[NeuralTagger, Parser, State]:
    """The tagger and the parser of a new or continued network, and the settings to record."""
    recipe = _recipe(data, options, parent)
    recipe = replace(recipe, epochs=options.epochs or recipe.epochs)
    identity = "".join(map(digest_sentences, (data.gold, data.silver, data.dev.gold)))
    settings = LoopSettings(
        identity, recipe, options.seed, options.checkpoint, options.device, options.jobs
    )
    if parent and options.slim:
        on_gold = partial(_ParsingTask, replace(data, silver=[]), options, recipe)
        parent = factorised(parent, on_gold, options.slim, settings)
    task, weights = train(partial(_ParsingTask, data, options, recipe, parent), settings)
    if task.network.transformer:
        sample = Batch.of(data.gold[:: len(data.gold) // _HINT_SENTENCES + 1])
        weights = {**weights, **hint_layer(task.network.compiled(weights).encode(sample))}
    if options.compact:
        weights = with_int8_layers(weights)
    recorded = {
        "epochs": recipe.epochs,
        "pretrained_vectors": bool(options.vectors),
        "encoder": Path(options.encoder).resolve().name if options.encoder else None,
    }
    chosen = {
        name: getattr(options, name) for name in ("slim", "layers", "lora", "large", "compact")
    }
    return *task.components(weights), recorded | {n: each for n, each in chosen.items() if each}


def _recipe(data: TrainingData, options: TrainingOptions, parent: Parent | None) -> Recipe:
    if parent:
        return parent.recipe(
            sum(map(len, data.gold)), sum(map(len, data.silver)), data.is_finishing
        )
    if options.encoder:
        return recipes.PRETRAINED
    if options.large:
        return recipes.LARGE
    if options.compact:
        return recipes.COMPACT_DISTILLATION if data.silver else recipes.COMPACT
    return recipes.DISTILLATION if data.silver else recipes.GOLD_ALONE


class _ParsingTask:
    """The task of tagging and parsing, as the training loop sees it."""

    def __init__(
        self, data: TrainingData, options: TrainingOptions, recipe: Recipe, parent: Parent | None
    ) -> None:
        self.gold, self.dev, self.parent = len(data.gold), data.dev.gold, parent
        inherited, self.has_vectors = parent.encoder if parent else None, bool(options.vectors)
        transformer = starting_transformer(options.encoder, inherited, recipe, options.layers)
        if transformer and options.encoder:
            sample = data.gold[:: -(-len(data.gold) // _CALIBRATION_SENTENCES)]
            transformer.quantise([[word.form for word in each] for each in sample], options.lora)
        vectors = {}
        if options.vectors:
            forms = (word.form for sentence in (*data.gold, *data.silver) for word in sentence)
            vectors = read_vectors(options.vectors, forms, recipe.word_width, options.encoding)
        self.dataset = dataset = Dataset(data.gold, data.silver, vectors, parent, recipe)
        self.words, labels = dataset.words, dataset.scheme.labels
        self.network = Network(
            recipe,
            self.words.vocabulary,
            dataset.tags,
            len(labels),
            transformer,
            dataset.hints.shape[1],
        )
        if parent:
            parent.initialise(self.network, dataset.tags, labels)
        if vectors:
            rows, _ = self.words.vocabulary.rows(list(vectors))
            table = self.network.words.weight.detach().numpy()
            table[rows] = _VECTOR_SCALE * np.array(list(vectors.values()))

    def groups(self) -> list[ParameterGroup]:
        network, recipe = self.network, self.network.recipe
        if not self.parent:
            tables = [network.words.weight, network.parts.weight]
            return [
                ParameterGroup(
                    tables, recipe.embedding_rate, decay=0.0 if self.has_vectors else 0.02
                )
            ]
        # An affix serves the parent's words too, so it moves as slowly as a layer.
        outputs = [*network.piece_scores.parameters(), *network.labels.parameters()]
        return [
            ParameterGroup([network.words.weight], recipe.embedding_rate, decay=0.0),
            ParameterGroup(outputs, _OUTPUT_RATE_FACTOR * recipe.rate, decay=0.0),
        ]

    def loss(self, shard: Rows, random: np.random.Generator, epoch: int) -> Tensor:
        return self.dataset.loss(self.network, shard, random, exploration=epoch > 0)

    def score(self, weights: Weights) -> float:
        (tagger, parser), tagged, parsed = self.components(weights), 0, 0
        for gold in batches(self.dev):
            found = parser(tagger(Batch.of(gold), RETAG)).sentences()
            pairs = list(zip(chain(*gold), chain(*found), strict=True))
            tagged += sum(a.pos == b.pos for a, b in pairs)
            parsed += sum((a.head, a.relation) == (b.head, b.relation) for a, b in pairs)
        if words := sum(map(len, self.dev)):
            logger.info("  dev: pos %.2f, las %.2f", 100 * tagged / words, 100 * parsed / words)
        return parsed

    def components(self, weights: Weights) -> tuple[NeuralTagger, Parser]:
        encoder = self.network.compiled(weights)
        parser = Parser(self.dataset.scheme, NetworkModel(encoder))
        return NeuralTagger(encoder, self.dataset.tags), parser
