"""Trains each component for which a treebank has data."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from os import PathLike

from depparse.corpus.batches import batches
from depparse.corpus.tokenlists import SentenceLike
from depparse.features.sets import load_features
from depparse.files.reading import StrPath
from depparse.language.lemma_lists import ListedLemma, read_lemma_lists
from depparse.language.lists import Language, load_language
from depparse.language.text_counts import TextCounts, count_text
from depparse.learning.classifiers import NEURAL, Classifier
from depparse.learning.nonlinear import warn_if_unsaveable
from depparse.lemmatizer.training import train_lemmatizer, update_lemmatizer
from depparse.model.continuing import continued
from depparse.model.development import DevelopmentSet
from depparse.model.material import Material
from depparse.model.model import Model, load
from depparse.model.pipeline import Pipeline
from depparse.model.provenance import (
    describe_ancestry,
    describe_classifier,
    describe_data,
    describe_training,
    digest_sentences,
)
from depparse.model.tiers import NeuralOptions, Trainer
from depparse.parser.calibration import fit_confidence, fit_sharpness
from depparse.parser.limits_training import relaxed
from depparse.parser.training import with_limits
from depparse.tokenizer.training import shows_spacing, train_tokenizer, update_tokenizer

_SHARPNESS_SAMPLE = 500  # sentences


def train(
    sentences: Iterable[SentenceLike],
    *,
    dev: Iterable[SentenceLike] = (),
    silver: Iterable[SentenceLike] = (),
    start_from: Model | StrPath | None = None,
    slim: float | None = None,
    only: str | None = None,
    features: StrPath = "rich",
    classifier: Classifier = "svm",
    tagger: str = "svm",
    rounds: int | None = None,
    epochs: int | None = None,
    vectors: StrPath | None = None,
    encoding: str | None = None,
    encoder: StrPath | None = None,
    device: str = "cpu",
    checkpoint: StrPath | None = None,
    language: StrPath | None = None,
    text: Iterable[StrPath] = (),
    lemmas: Iterable[StrPath] = (),
    credit: str | None = None,
    licence: str | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Model:
    """Train a tokenizer, tagger, lemmatizer and parser, or with `only="parser"` the last alone.

    `dev` is scored as each component is ready, and calibrates the arcs' confidences.
    `silver` holds trees that a model made, from which the tagger and the parser also learn.
    `start_from` is a model to go on from, or its name; it settles the classifier and features.
    `slim` is the share of its multiplications that such a network is to keep.
    `classifier="neural"` takes `epochs`, a file of `vectors` in some `encoding`, the folder of a
    pretrained `encoder`, a `device` and a `checkpoint` file to resume from, in place of `features`,
    `tagger` and `rounds`. `language`, and files of `text` and `lemmas`, help the tokenizer and the
    lemmatizer. `credit` and `licence` are recorded. The model does not depend on `jobs`.
    """
    if (
        only not in (None, "parser")
        or tagger not in ("svm", "hmm")
        or (epochs is not None and epochs < 1)
    ):
        raise ValueError('`only` is None or "parser", `tagger` "svm" or "hmm", `epochs` positive')
    if encoder and classifier != NEURAL:
        raise ValueError('`encoder` needs classifier="neural"')
    if start_from and (encoder or vectors or language or text):
        raise ValueError("`start_from` goes with none of `encoder`, `vectors`, `language`, `text`")
    if slim is not None and not (start_from and 0 < slim < 1):
        raise ValueError("`slim` is between 0 and 1, and needs `start_from`")
    warn_if_unsaveable(classifier)
    parent = start_from if isinstance(start_from, Model | None) else load(start_from)
    templates, lore = load_features(features), _Lore.read(language, text, lemmas)
    material = Material.of(sentences, silver, dev)
    held_out = DevelopmentSet(material.dev)
    trainer = Trainer(material, held_out, not only and material.has_tags, seed, jobs)
    options = NeuralOptions(epochs, vectors, encoding, encoder, device, checkpoint, slim)
    if parent:
        pipeline, settings = continued(parent._pipeline, trainer, options)
        settings = describe_ancestry(parent.info, start_from) | settings
    elif not material.trees:
        raise material.gold[0].error("no sentence has a HEAD column, and a tree is needed here")
    elif classifier == NEURAL:
        pipeline, settings = trainer.neural(options)
    else:
        pipeline, settings = trainer.from_features(templates, classifier, tagger, rounds)
    pipeline = _with_limits(pipeline, material, is_new=not parent)
    if not only:
        is_seen = parent and parent.info.get("data_sha256") == digest_sentences(material.gold)
        pipeline = _with_text_components(pipeline, trainer, lore, bool(is_seen))
    if material.dev or not parent:
        pipeline = _calibrated(pipeline, material)
    held_out.score_parser(pipeline)
    info = describe_training(
        material.gold,
        silver=describe_data(material.silver) if material.silver else None,
        components=pipeline.components(),
        **{"classifier": describe_classifier(classifier), **settings},
        seed=seed,
        dev_scores=held_out.scores,
        credit=credit,
        licence=licence,
    )
    return Model(pipeline, info)


@dataclass(frozen=True)
class _Lore:
    """What is known of the language beside the treebank."""

    language: Language
    listed: Sequence[ListedLemma]
    counts: TextCounts

    @classmethod
    def read(
        cls, name: StrPath | None, text: Iterable[StrPath], lemmas: Iterable[StrPath]
    ) -> "_Lore":
        language = load_language(name)
        listed = read_lemma_lists([*language.lemma_lists, *_paths(lemmas)])
        return cls(language, listed, count_text(_paths(text)))


def _paths(paths: Iterable[StrPath] | StrPath) -> Iterable[StrPath]:
    return [paths] if isinstance(paths, str | PathLike) else paths


def _with_limits(pipeline: Pipeline, material: Material, is_new: bool) -> Pipeline:
    parser, trees = pipeline.parser, material.labelled_trees
    if is_new:
        parser = with_limits(parser, trees, guesses_tags=bool(pipeline.tagger))
    elif trees and parser.limits:
        parser = replace(parser, limits=relaxed(parser.limits, trees))
    return replace(pipeline, parser=parser)


def _with_text_components(
    pipeline: Pipeline, trainer: Trainer, lore: _Lore, is_seen: bool
) -> Pipeline:
    """A tokenizer that has learned from this gold data would only learn its slips by heart."""
    material, seed = trainer.material, trainer.seed
    lemmatizer, tokenizer = pipeline.lemmatizer, pipeline.tokenizer
    if lemmatizer and (material.has_lemmas or lore.listed):
        tags = {tag.pos for tag in pipeline.tagger.tags} if pipeline.tagger else set()
        lemmatizer = update_lemmatizer(lemmatizer, material.gold, lore.listed, tags)
    elif material.has_lemmas:
        lemmatizer = train_lemmatizer(material.gold, seed, listed=lore.listed, counts=lore.counts)
    if lemmatizer and material.has_lemmas:
        trainer.held_out.score_lemmatizer(lemmatizer, pipeline.tagger)
    if shows_spacing(material.gold):
        sample, jobs = material.sample(), trainer.jobs
        if not tokenizer:
            language, counts = lore.language, lore.counts
            tokenizer = train_tokenizer(sample, seed, jobs, language=language, counts=counts)
        elif not is_seen:
            tokenizer = update_tokenizer(tokenizer, sample, seed)
        trainer.held_out.score_tokenizer(tokenizer)
    return replace(pipeline, lemmatizer=lemmatizer, tokenizer=tokenizer)


def _calibrated(pipeline: Pipeline, material: Material) -> Pipeline:
    """Without held-out data there are no confidences, and a beam trusts the scores too much."""
    gold = material.dev or material.trees[:_SHARPNESS_SAMPLE]
    retag = bool(pipeline.tagger)
    given = [each for part in batches(gold) for each in pipeline.tagged(part, retag).sentences()]
    parser = fit_sharpness(pipeline.parser, gold[:_SHARPNESS_SAMPLE], given[:_SHARPNESS_SAMPLE])
    if material.dev:
        parser = fit_confidence(parser, gold, given)
    return replace(pipeline, parser=parser)
