"""Trains a tagger and a parser from nothing: with features and classifiers, or as one network."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import cast

from depparse.batch.batch import Tag
from depparse.batch.component import annotate
from depparse.corpus.sentence import Sentence
from depparse.corpus.trees import has_tree
from depparse.errors import require_extra
from depparse.files.archive import State
from depparse.learning.stages import TrainingStages
from depparse.neural.parser.models import EnsembleModel, NetworkModel
from depparse.parser.examples import TrainingSet
from depparse.parser.feature_model import FeatureModel
from depparse.parser.parser import Parser
from depparse.parser.training import default_rounds, train_parser
from depparse.pipeline.pipeline import Pipeline
from depparse.tagger.hmm import train_hmm_tagger
from depparse.tagger.tagger import Tagger, is_tagged, tags_of
from depparse.tagger.training import train_linear_tagger
from depparse.training.data import TrainingData
from depparse.training.options import TrainingOptions


def train_linear_tier(data: TrainingData, options: TrainingOptions) -> tuple[Pipeline, State]:
    """A tagger and a parser with scikit-learn classifiers, and the settings to record."""
    rounds = (
        default_rounds(options.classifier, options.system)
        if options.rounds is None
        else options.rounds
    )
    stages, tagger = TrainingStages.of(data.gold, data.silver), None
    if data.has_tags and not options.only:
        stages = replace(stages, sentences=[each.copy() for each in stages.sentences])
        data.dev.score_tagger(tagger := _train_tagger(stages, options))
    trees = TrainingSet(
        stages.where(list(map(has_tree, stages.sentences))),
        options.templates,
        system=options.system,
    )
    parser = train_parser(trees, options.classifier, rounds, options.seed, options.jobs)
    reads_tags = bool(trees.features.encoder.fields & {"pos", "upos", "xpos"})
    needs_tags = reads_tags and not tagger and all(map(is_tagged, trees.sentences))
    kind = tagger and options.tagger
    recorded = {
        "features": options.templates.name,
        "tagger": kind,
        "rounds": rounds,
        "system": options.system,
    }
    return Pipeline([tagger, replace(parser, needs_tags=needs_tags)]), recorded


def train_neural_tier(data: TrainingData, options: TrainingOptions) -> tuple[Pipeline, State]:
    """A tagger and a parser that share a network, and the settings to record.

    On gold data alone, a linear parser joins the network in an ensemble, unless that is compact.
    """
    require_extra("encoder" if options.encoder else "neural", "training this model")
    from depparse.training.network import train_network

    network, parser, recorded = train_network(data, options)
    if tagger := network if data.has_tags and not options.only else None:
        data.dev.score_tagger(tagger)
    if not (options.encoder or options.compact or data.silver):
        linear = replace(options, only="parser", features="rich", classifier="svm", rounds=None)
        trees = replace(data, gold=annotate(tagger, data.trees))
        parser = train_linear_tier(trees, linear)[0][Parser]
        model = EnsembleModel(NetworkModel(network.encoder), cast(FeatureModel, parser.model))
        parser = replace(parser, model=model, needs_tags=parser.needs_tags and not tagger)
    return Pipeline([tagger, parser]), recorded


def _train_tagger(stages: TrainingStages, options: TrainingOptions) -> Tagger:
    """Trains a tagger, and gives the sentences jack-knifed tags for the parser to learn from."""
    tagged = stages.where(list(map(is_tagged, stages.sentences)))
    untagged = [each for each in stages.sentences if not is_tagged(each)]
    tagger, jackknifed = (
        train_hmm_tagger(tagged.sentences)
        if options.tagger == "hmm"
        else train_linear_tagger(tagged, options.seed, options.jobs)
    )
    _set_tags(untagged, tags_of(annotate(tagger, untagged)))
    _set_tags(tagged.sentences, jackknifed)
    return tagger


def _set_tags(sentences: Sequence[Sentence], tags: Iterable[Tag]) -> None:
    words = (word for sentence in sentences for word in sentence.words)
    for word, tag in zip(words, tags, strict=True):
        word.upos, word.xpos, word.feats = tag
