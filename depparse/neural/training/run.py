"""Trains the tagger and the parser, which share one network."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np
from torch import Tensor

from depparse.batch.batch import Batch
from depparse.batch.column import Rows
from depparse.corpus.batches import batches
from depparse.corpus.sentence import Sentence
from depparse.files.reading import StrPath
from depparse.neural.layers import Weights
from depparse.neural.parser.scorers import NeuralScorers
from depparse.neural.tagger import NeuralTagger
from depparse.neural.training.encoder import starting_transformer
from depparse.neural.training.inheritance import Parent
from depparse.neural.training.lessons import Lessons
from depparse.neural.training.loop import Group, Plan, train
from depparse.neural.training.network import Network
from depparse.neural.training.recipes import Recipe
from depparse.neural.training.slimming import slimmed
from depparse.neural.training.vectors import read_vectors
from depparse.parser.guided import GuidedParser
from depparse.progress import logger

_VECTOR_SCALE = 0.3
_OUTPUT_HASTE = 5  # a tag or relation that is new to a parent has far to go


@dataclass(frozen=True)
class Start:
    """What the network knows before training. `encoding` is that of the `vectors`."""

    vectors: StrPath | None = None
    encoding: str | None = None
    encoder: StrPath | None = None
    parent: Parent | None = None
    slim: float | None = None


def train_network(
    gold: Sequence[Sentence],
    silver: Sequence[Sentence],
    dev: Sequence[Sentence],
    start: Start,
    plan: Plan,
) -> tuple[NeuralTagger, GuidedParser]:
    def on_gold(parent: Parent) -> _Course:
        return _Course(gold, (), (), Start(parent=parent), plan.recipe)

    if start.parent and start.slim:
        start = replace(start, parent=slimmed(start.parent, on_gold, start.slim, plan))
    course, weights = train(lambda: _Course(gold, silver, dev, start, plan.recipe), plan)
    return course.components(weights)


class _Course:
    def __init__(
        self,
        gold: Sequence[Sentence],
        silver: Sequence[Sentence],
        dev: Sequence[Sentence],
        start: Start,
        recipe: Recipe,
    ) -> None:
        self.gold, self.dev, self.start = len(gold), dev, start
        inherited = start.parent.encoder if start.parent else None
        transformer, vectors = starting_transformer(start.encoder, inherited, recipe), {}
        if start.vectors:
            forms = (word.form for sentence in (*gold, *silver) for word in sentence)
            vectors = read_vectors(start.vectors, forms, recipe.word_width, start.encoding)
        self.lessons = lessons = Lessons(gold, silver, vectors, start.parent)
        self.words, labels = lessons.words, lessons.scheme.labels
        self.network = Network(
            recipe, self.words.vocabulary, lessons.tags, len(labels), transformer
        )
        if start.parent:
            start.parent.hand_down(self.network, lessons.tags, labels)
        if vectors:
            rows, _ = self.words.vocabulary.rows(list(vectors))
            table = self.network.words.weight.detach().numpy()
            table[rows] = _VECTOR_SCALE * np.array(list(vectors.values()))

    def groups(self) -> list[Group]:
        network, recipe = self.network, self.network.recipe
        if not self.start.parent:
            tables = [network.words.weight, network.parts.weight]
            return [Group(tables, recipe.embedding_rate, 0.0 if self.start.vectors else 0.02)]
        # An affix serves the parent's words too, so it moves as slowly as a layer.
        outputs = [*network.piece_scores.parameters(), *network.labels.parameters()]
        return [
            Group([network.words.weight], recipe.embedding_rate, 0.0),
            Group(outputs, _OUTPUT_HASTE * recipe.rate, 0.0),
        ]

    def loss(self, shard: Rows, random: np.random.Generator, epoch: int) -> Tensor:
        return self.lessons.loss(self.network, shard, random, stray=epoch > 0)

    def score(self, weights: Weights) -> float:
        (tagger, parser), tagged, parsed = self.components(weights), 0, 0
        for gold in batches(self.dev):
            bare = Batch.of([Sentence.from_words(word.form for word in each) for each in gold])
            found = parser.parse(replace(bare, tags=tagger.predict(bare))).trees.sentences()
            pairs = list(zip(chain(*gold), chain(*found), strict=True))
            tagged += sum(a.pos == b.pos for a, b in pairs)
            parsed += sum((a.head, a.relation) == (b.head, b.relation) for a, b in pairs)
        if words := sum(map(len, self.dev)):
            logger.info("  dev: pos %.2f, las %.2f", 100 * tagged / words, 100 * parsed / words)
        return parsed

    def components(self, weights: Weights) -> tuple[NeuralTagger, GuidedParser]:
        encoder = self.network.compiled(weights)
        parser = GuidedParser(self.lessons.scheme, NeuralScorers(encoder))
        return NeuralTagger(encoder, self.lessons.tags), parser
