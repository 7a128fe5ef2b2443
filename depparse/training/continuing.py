"""Goes on from a trained tagger and parser. One for which the data has nothing stays as it is."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import filterfalse

import numpy as np

from depparse.batch.batch import NO_TAG
from depparse.batch.component import RETAG, annotate
from depparse.corpus.sentence import EMPTY, Sentence
from depparse.corpus.trees import has_tree
from depparse.errors import ModelError, require_extra, warn
from depparse.files.archive import State
from depparse.neural.encoder import Encoder
from depparse.neural.parser.models import EnsembleModel, NetworkModel, encoder_of
from depparse.parser.feature_model import FeatureModel
from depparse.parser.parser import Parser
from depparse.parser.training import update_parser
from depparse.pipeline.pipeline import Pipeline
from depparse.progress import logger
from depparse.tagger.linear import LinearTagger
from depparse.tagger.tagger import Tagger, is_tagged
from depparse.tagger.training import update_tagger
from depparse.training.data import TrainingData
from depparse.training.options import TrainingOptions

_FOREIGN_SHARE = 0.25  # of words with a tag or relation that the parent lacks: another scheme


def continued(
    parent: Pipeline, data: TrainingData, options: TrainingOptions
) -> tuple[Pipeline, State]:
    """The parent with its tagger and parser trained further, and the settings to record."""
    encoder, learns_tags = encoder_of(parent[Parser].model), data.has_tags and not options.only
    if options.slim and not encoder:
        raise ModelError("only a network can be slimmed, and this model has none")
    if options.compact and not encoder:
        raise ModelError("only a network can be made compact, and this model has none")
    if options.slim and not data.trees:
        raise data.gold[0].error("no sentence has a HEAD column, and slimming needs trees")
    _warn_of_other_schemes(parent, data)
    if not data.trees and not data.silver and not learns_tags:
        return parent, {}
    gold, silver = (_completed(parent.get(Tagger), part) for part in (data.gold, data.silver))
    data = replace(data, gold=gold, silver=silver)
    tagger, parser, recorded = (
        _network(parent, encoder, data, options)
        if encoder
        else (*_linear(parent, data, options.seed, learns_tags), {})
    )
    if tagger and learns_tags:
        data.dev.score_tagger(tagger)
    return parent.including(tagger, _with_old_confidences(parser)), recorded


def _completed(tagger: Tagger | None, sentences: Sequence[Sentence]) -> list[Sentence]:
    """Fills any column that tagged sentences lack, which the tagger would learn to leave empty."""
    copies = iter(annotate(tagger, filter(is_tagged, sentences)))
    return [next(copies) if is_tagged(sentence) else sentence for sentence in sentences]


def _linear(
    parent: Pipeline, data: TrainingData, seed: int, learns_tags: bool
) -> tuple[Tagger | None, Parser]:
    tagger, parser = parent.get(Tagger), parent[Parser]
    if learns_tags and tagger:
        if not isinstance(tagger, LinearTagger):
            raise ModelError("an HMM tagger cannot go on learning; add --only parser to keep it")
        logger.info("Tagger: learning from the new sentences")
        tagger = update_tagger(tagger, list(filter(is_tagged, [*data.gold, *data.silver])), seed)
    if trees := annotate(tagger, [*data.trees, *data.silver], RETAG):
        logger.info("Parser: learning from the new sentences")
        assert isinstance(parser.model, FeatureModel)
        scheme, model = update_parser(parser.model, parser.scheme, trees, seed)
        parser = replace(parser, scheme=scheme, model=model)
    return tagger, parser


def _network(
    parent: Pipeline, encoder: Encoder, data: TrainingData, options: TrainingOptions
) -> tuple[Tagger | None, Parser, State]:
    require_extra("neural", "training this model")
    from depparse.neural.training.inheritance import Parent
    from depparse.training.network import train_network

    old_tagger, old = parent.get(Tagger), parent[Parser]
    tags = list(old_tagger.tags) if old_tagger else [NO_TAG] * len(encoder.weights["tags.bias"])
    anchored = replace(data, gold=_with_guesses(old_tagger, old, data.gold))
    tagger, new, recorded = train_network(anchored, options, Parent(encoder, tags, old.scheme))
    model = new.model
    if isinstance(old.model, EnsembleModel):
        linear = old.model.linear
        if trees := annotate(old_tagger, [*data.trees, *data.silver]):
            _, linear = update_parser(linear, old.scheme, trees, options.seed)
        model = replace(old.model, network=NetworkModel(tagger.encoder), linear=linear)
    return tagger if old_tagger else None, replace(old, scheme=new.scheme, model=model), recorded


def _with_guesses(tagger: Tagger | None, parser: Parser, gold: list[Sentence]) -> list[Sentence]:
    """Fills the gaps in the annotation with the parent's own answers.

    The tagger and the parser share a network, so one with nothing to learn from would drift.
    """
    tagged = annotate(tagger, gold)
    parsed = iter(annotate(parser.parse, filterfalse(has_tree, tagged)))
    return [sentence if has_tree(sentence) else next(parsed) for sentence in tagged]


def _with_old_confidences(parser: Parser) -> Parser:
    """The parser with each new relation trusted as little as the least trusted old one."""
    if not (old := parser.calibration):
        return parser
    added = np.full(len(parser.scheme.labels) - len(old.biases), old.biases.min())
    return replace(parser, calibration=replace(old, biases=np.append(old.biases, added)))


def _warn_of_other_schemes(parent: Pipeline, data: TrainingData) -> None:
    words = [word for sentence in data.gold for word in sentence]
    relations = {label.partition(":")[0] for label in parent[Parser].scheme.labels}
    columns = [("relations", [word.relation for word in words], relations)]
    if tagger := parent.get(Tagger):
        known_tags = {tag.pos for tag in tagger.tags}
        columns.append(("parts of speech", [word.pos for word in words], known_tags))
    for name, values, known in columns:
        given = [value for value in values if value != EMPTY]
        foreign = [value for value in given if value not in known]
        if len(foreign) > _FOREIGN_SHARE * len(given):
            share, examples = len(foreign) / len(given), list(dict.fromkeys(foreign))[:3]
            warn(
                f"the data seems to follow another label scheme: {share:.0%} of its {name} are new "
                f"to the model, such as {', '.join(examples)}. The result will mix the two",
                data.gold[0].source,
            )
