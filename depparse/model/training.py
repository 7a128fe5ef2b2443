"""Trains a model from a treebank."""

from collections.abc import Iterable
from typing import Any

from depparse.corpus.tokenlists import SentenceLike, as_sentence
from depparse.features.sets import load_features
from depparse.files.reading import StrPath
from depparse.model.pipeline import Model
from depparse.model.provenance import describe_classifier, describe_training
from depparse.parser.examples import TrainingSet
from depparse.parser.training import default_rounds, train_parser


def train(
    sentences: Iterable[SentenceLike],
    *,
    features: StrPath = "rich",
    classifier: Any = "svm",
    rounds: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Model:
    """The same sentences and seed give the same model, whatever `jobs` is."""
    templates = load_features(features)
    rounds = default_rounds(classifier) if rounds is None else rounds
    treebank = [as_sentence(sentence) for sentence in sentences]
    parser = train_parser(TrainingSet(treebank, templates), classifier, rounds, seed, jobs)
    info = describe_training(
        treebank,
        features=templates.name,
        classifier=describe_classifier(classifier),
        rounds=rounds,
        seed=seed,
    )
    return Model(info, parser)
