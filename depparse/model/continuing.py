"""Goes on from a trained tagger and parser. One for which the data has nothing stays as it is."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from depparse.batch.tag import NO_TAG
from depparse.corpus.sentence import EMPTY, Sentence
from depparse.corpus.trees import has_tree
from depparse.errors import ModelError, warn
from depparse.files.archive import State
from depparse.model.material import Material
from depparse.model.pipeline import Pipeline
from depparse.model.tiers import NeuralOptions, Trainer, with_tags
from depparse.neural.encoder import Encoder
from depparse.neural.extras import require_extra
from depparse.neural.parser.blending import BlendedScorers, encoder_of
from depparse.neural.parser.scorers import NeuralScorers
from depparse.parser.guided import GuidedParser
from depparse.parser.scorers import FeatureScorers
from depparse.parser.updating import update_parser
from depparse.progress import logger
from depparse.tagger.linear import LinearTagger
from depparse.tagger.tags import clear_tags, is_tagged
from depparse.tagger.updating import update_tagger

_FOREIGN_SHARE = 0.25  # of words with a tag or relation that the parent lacks: another scheme


def continued(parent: Pipeline, trainer: Trainer, options: NeuralOptions) -> tuple[Pipeline, State]:
    material, encoder = trainer.material, encoder_of(parent.parser.scorers)
    if options.slim and not encoder:
        raise ModelError("only a network can be slimmed, and this model has none")
    if options.slim and not material.trees:
        raise material.gold[0].error("no sentence has a HEAD column, and slimming needs trees")
    _warn_of_other_schemes(parent, material)
    if not material.trees and not material.silver and not trainer.wants_tagger:
        return parent, {}
    gold, silver = (_completed(parent, part) for part in (material.gold, material.silver))
    trainer = replace(trainer, material=replace(material, gold=gold, silver=silver))
    pipeline, settings = (
        _network(parent, encoder, trainer, options) if encoder else (_linear(parent, trainer), {})
    )
    return replace(pipeline, parser=_with_old_confidences(pipeline.parser)), settings


def _completed(parent: Pipeline, sentences: Sequence[Sentence]) -> list[Sentence]:
    """The parent fills a column that tagged sentences lack, or it would learn to leave it empty."""
    copies = iter(with_tags(list(filter(is_tagged, sentences)), parent.tagger))
    return [next(copies) if is_tagged(sentence) else sentence for sentence in sentences]


def _linear(parent: Pipeline, trainer: Trainer) -> Pipeline:
    material, tagger, parser = trainer.material, parent.tagger, parent.parser
    if trainer.wants_tagger and tagger:
        if not isinstance(tagger, LinearTagger):
            raise ModelError("an HMM tagger cannot go on learning; add --only parser to keep it")
        logger.info("Tagger: learning from the new sentences")
        tagged = list(filter(is_tagged, [*material.gold, *material.silver]))
        tagger = update_tagger(tagger, tagged, trainer.seed)
        trainer.held_out.score_tagger(tagger)
    if trees := [sentence.copy() for sentence in (*material.trees, *material.silver)]:
        logger.info("Parser: learning from the new sentences")
        if tagger:
            clear_tags(trees, lemmas=False)
        assert isinstance(parser.scorers, FeatureScorers)
        scheme, scorers = update_parser(
            parser.scorers, parser.scheme, with_tags(trees, tagger), trainer.seed
        )
        parser = replace(parser, scheme=scheme, scorers=scorers)
    return replace(parent, tagger=tagger, parser=parser)


def _network(
    parent: Pipeline, encoder: Encoder, trainer: Trainer, options: NeuralOptions
) -> tuple[Pipeline, State]:
    require_extra("neural", "training this model")
    from depparse.neural.training.inheritance import Parent

    old, material = parent.parser.scorers, trainer.material
    unnamed = [NO_TAG] * len(encoder.weights["tags.bias"])
    tags = list(parent.tagger.tags) if parent.tagger else unnamed
    anchored = replace(material, gold=_with_guesses(parent, material.gold))
    start = Parent(encoder, tags, parent.parser.scheme)
    tagger, trained, settings = replace(trainer, material=anchored).network(options, start)
    parser = replace(parent.parser, scheme=trained.scheme, scorers=trained.scorers)
    if isinstance(old, BlendedScorers):
        second, trees = old.linear, with_tags([*material.trees, *material.silver], parent.tagger)
        if trees:
            _, second = update_parser(second, parent.parser.scheme, trees, trainer.seed)
        blended = replace(old, network=NeuralScorers(tagger.encoder), linear=second)
        parser = replace(parser, scorers=blended)
    return replace(parent, parser=parser, tagger=tagger if parent.tagger else None), settings


def _with_guesses(parent: Pipeline, sentences: Sequence[Sentence]) -> list[Sentence]:
    """The tagger and the parser share a network, so one holds still only by learning itself."""
    tagged = with_tags(sentences, parent.tagger)
    parent.parser.annotate([sentence for sentence in tagged if not has_tree(sentence)])
    return tagged


def _with_old_confidences(parser: GuidedParser) -> GuidedParser:
    """A new relation is trusted as little as the least trusted old one."""
    if not (old := parser.calibration):
        return parser
    added = np.full(len(parser.scheme.labels) - len(old.biases), old.biases.min())
    return replace(parser, calibration=replace(old, biases=np.append(old.biases, added)))


def _warn_of_other_schemes(parent: Pipeline, material: Material) -> None:
    words = [word for sentence in material.gold for word in sentence]
    relations = {label.partition(":")[0] for label in parent.parser.scheme.labels}
    columns = [("relations", [word.relation for word in words], relations)]
    if parent.tagger:
        known_tags = {tag.pos for tag in parent.tagger.tags}
        columns.append(("parts of speech", [word.pos for word in words], known_tags))
    for name, values, known in columns:
        given = [value for value in values if value != EMPTY]
        foreign = [value for value in given if value not in known]
        if len(foreign) > _FOREIGN_SHARE * len(given):
            share, examples = len(foreign) / len(given), list(dict.fromkeys(foreign))[:3]
            warn(
                f"the data seems to follow another label scheme: {share:.0%} of its {name} are new "
                f"to the model, such as {', '.join(examples)}. The result will mix the two",
                material.gold[0].source,
            )
