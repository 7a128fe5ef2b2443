"""Corrects a trained linear parser on new trees."""

from collections.abc import Sequence
from dataclasses import replace

from depparse.corpus.sentence import Sentence
from depparse.errors import ModelError
from depparse.learning.linear import LinearScorer
from depparse.learning.updating import updated
from depparse.parser.examples import TrainingSet
from depparse.parser.scheme import Scheme
from depparse.parser.scorers import FeatureScorers


def update_parser(
    parent: FeatureScorers, scheme: Scheme, sentences: Sequence[Sentence], seed: int
) -> tuple[Scheme, FeatureScorers]:
    """It learns from the oracle's way, and from where the parent goes astray."""
    moves, labels = parent.moves, parent.labels
    if not isinstance(moves, LinearScorer) or not isinstance(labels, LinearScorer):
        raise ModelError("only a linear or neural model can go on learning")
    data = TrainingSet(sentences, parent.features.templates, scheme)
    numbers = range(len(data.sentences))
    moved, labelled = data.follow_gold(numbers, labels)
    labels = updated(labels, labelled.keys, labelled.targets, len(data.scheme.labels), seed)
    moved = moved.extended(data.explore(numbers, moves, labels))
    moves = updated(moves, moved.keys, moved.targets, moves.width, seed)
    return data.scheme, replace(parent, moves=moves, labels=labels)
