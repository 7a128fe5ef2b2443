"""Trains each component for which a treebank has data."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from depparse.batch.component import Options, annotate
from depparse.corpus.sentence import Sentence
from depparse.corpus.tokenlists import SentenceLike, as_sentence
from depparse.errors import collecting_warnings
from depparse.files.reading import StrPath
from depparse.language.lists import Language, ListedLemma, load_language, read_lemma_lists
from depparse.language.names import language_code
from depparse.language.text_counts import TextCounts, count_text
from depparse.learning.estimators import NEURAL, ClassifierSpec
from depparse.learning.nonlinear import warn_if_unsaveable
from depparse.lemmatizer.lemmatizer import Lemmatizer
from depparse.lemmatizer.training import train_lemmatizer, update_lemmatizer
from depparse.parser.calibration import fit_confidence, fit_temperature
from depparse.parser.constraints_training import relaxed
from depparse.parser.parser import Parser
from depparse.parser.training import with_constraints
from depparse.pipeline.model import Model, load
from depparse.pipeline.pipeline import Pipeline
from depparse.tagger.tagger import Tagger
from depparse.tokenizer.tokenizer import Tokenizer
from depparse.tokenizer.training import shows_spacing, train_tokenizer, update_tokenizer
from depparse.training.continuing import continued
from depparse.training.corrections import (
    corrections_among,
    mistags,
    report_corrections,
    until_learned,
)
from depparse.training.data import TrainingData
from depparse.training.development import DevelopmentSet
from depparse.training.entities import EntityData, with_entities
from depparse.training.options import TrainingOptions, paths_of
from depparse.training.provenance import (
    describe_ancestry,
    describe_classifier,
    describe_data,
    describe_training,
    digest_sentences,
)
from depparse.training.tiers import train_linear_tier, train_neural_tier
from depparse.transitions.systems import ARC_EAGER

_TEMPERATURE_SAMPLE = 500  # sentences


def train(
    sentences: Iterable[SentenceLike],
    *,
    dev: Iterable[SentenceLike] = (),
    silver: Iterable[SentenceLike] = (),
    start_from: Model | StrPath | None = None,
    slim: float | None = None,
    only: str | None = None,
    features: StrPath = "rich",
    classifier: ClassifierSpec = "svm",
    system: str = ARC_EAGER,
    tagger: str = "svm",
    rounds: int | None = None,
    epochs: int | None = None,
    vectors: StrPath | None = None,
    encoding: str | None = None,
    encoder: StrPath | None = None,
    layers: int | None = None,
    lora: int | None = None,
    large: bool = False,
    compact: bool = False,
    device: str = "cpu",
    checkpoint: StrPath | None = None,
    language: StrPath | None = None,
    text: Iterable[StrPath] = (),
    lemmas: Iterable[StrPath] = (),
    entities: bool = False,
    names: Iterable[StrPath] = (),
    gazetteer: Iterable[StrPath] = (),
    credit: str | None = None,
    licence: str | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Model:
    """Train a tokenizer, tagger, lemmatizer and parser, or with `only="parser"` the last alone.

    `dev` is scored as each component is ready, and calibrates the arcs' confidences.
    `silver` holds trees that a model made, from which the tagger and the parser also learn:
    this is distillation, and that model is the teacher.
    `start_from` is a model to go on from, or its name; it settles the classifier and features.
    `slim` is the share of its multiplications that such a network is to keep.
    `system` is the transition system of a linear parser.
    `classifier="neural"` takes `epochs`, a file of `vectors` in some `encoding`, a `device` and a
    `checkpoint` file to resume from, in place of `features`, `tagger` and `rounds`. It may be
    `large` or `compact`, or have a pretrained `encoder`, by name or folder, that is cut to its
    first `layers` and fine-tuned through adapters of the rank `lora`.
    `language`, and files of `text` and `lemmas`, help the tokenizer and the lemmatizer;
    `only="words"` trains just those two anew for `start_from`.
    `entities` learns names and pronouns from the treebank's `Entity=`, also helped by
    `text`; `names` are IOB2 files, and `gazetteer` lists of known names and titles.
    `only="entities"` adds just those to `start_from`.
    `credit` and `licence` are recorded. The model does not depend on `jobs`.
    """
    options = TrainingOptions(
        start_from=start_from, slim=slim, only=only, features=features, classifier=classifier,
        tagger=tagger, rounds=rounds, epochs=epochs, vectors=vectors, encoding=encoding,
        encoder=encoder, device=device, checkpoint=checkpoint, language=language, text=text,
        lemmas=lemmas, entities=entities, names=names, seed=seed, jobs=jobs, layers=layers,
        lora=lora, large=large, compact=compact, system=system, gazetteer=gazetteer,
    )  # fmt: skip
    warn_if_unsaveable(classifier)
    parent = start_from if isinstance(start_from, Model | None) else load(start_from)
    if parent and only == "entities":
        marked = EntityData.read(
            list(map(as_sentence, sentences)), list(map(as_sentence, silver)), options
        )
        pipeline = with_entities(parent._pipeline, marked, options)
        learned = marked.describe() | {"credit": credit, "licence": licence}
        added = {"components": pipeline.component_names()} | (
            {"entities": learned} if marked else {}
        )
        return Model(pipeline, parent.info | added)
    _, resources = options.templates, LanguageResources.read(options)  # so that faults show early
    data = TrainingData.of(sentences, silver, dev)
    marked = EntityData.read(data.gold, data.silver, options)
    if parent and only == "words":
        return _with_new_words(parent, data, resources, options)
    is_seen = bool(parent and parent.info.get("data_sha256") == digest_sentences(data.gold))
    if parent:
        if is_seen and parent.info.get("silver") and not (data.silver or slim):
            data = replace(data, is_finishing=True)
        pipeline, recorded = continued(parent._pipeline, data, options)
        recorded = describe_ancestry(parent.info, start_from) | recorded
    elif not data.trees:
        raise data.gold[0].error("no sentence has a HEAD column, and a tree is needed here")
    else:
        train_tier = train_neural_tier if classifier == NEURAL else train_linear_tier
        pipeline, recorded = train_tier(data, options)
    pipeline = pipeline.including(_constrained_parser(pipeline, data, is_new=not parent))
    corrections = corrections_among(data.trees, parent._pipeline) if parent else []
    if corrections and not (data.silver or slim or epochs):
        pipeline = until_learned(pipeline, corrections, partial(_learned_again, data, options))
    if not only:
        pipeline = pipeline.including(
            _lemmatizer(pipeline, data, resources, options),
            _tokenizer(pipeline, data, resources, options, is_seen),
        )
    if data.dev.gold or not parent:
        pipeline = pipeline.including(_calibrated_parser(pipeline, data))
    data.dev.score_parser(pipeline)
    if corrections:
        report_corrections(pipeline, corrections)
    if marked:
        pipeline = with_entities(pipeline, marked, options)
        recorded |= {"entities": marked.describe()}
    info = describe_training(
        data.gold,
        silver=describe_data(data.silver) if data.silver else None,
        components=pipeline.component_names(),
        **{"classifier": describe_classifier(classifier), **recorded},
        **_language(parent, language),
        seed=seed,
        dev_scores=data.dev.scores,
        credit=credit,
        licence=licence,
    )
    return Model(pipeline, info)


def _language(parent: Model | None, language: StrPath | None) -> dict[str, str]:
    """The language's code, if its file is named by one, or the parent has one."""
    code = (
        language_code(Path(language).stem) if language else parent and parent.info.get("language")
    )
    return {"language": code} if code else {}


@dataclass(frozen=True)
class LanguageResources:
    """What is known of the language beside the treebank."""

    language: Language
    listed: Sequence[ListedLemma]
    counts: TextCounts

    @classmethod
    def read(cls, options: TrainingOptions) -> "LanguageResources":
        language = load_language(options.language)
        listed = read_lemma_lists([*language.lemma_lists, *paths_of(options.lemmas)])
        return cls(language, listed, count_text(paths_of(options.text)))


def _with_new_words(
    parent: Model, data: TrainingData, resources: LanguageResources, options: TrainingOptions
) -> Model:
    """The parent with a tokenizer and a lemmatizer that are trained from nothing."""
    bare = parent._pipeline.only(Tagger, Parser)
    pipeline = parent._pipeline.including(
        _lemmatizer(bare, data, resources, options),
        _tokenizer(bare, data, resources, options, is_seen=False),
    )
    scores = parent.info.get("dev_scores", {}) | data.dev.scores
    added = {"components": pipeline.component_names(), "dev_scores": scores}
    return Model(pipeline, parent.info | added | _language(parent, options.language))


def _learned_again(
    data: TrainingData, options: TrainingOptions, pipeline: Pipeline, repeats: list[Sentence]
) -> Pipeline:
    """The pipeline after another pass over the data, in which some trees are repeated."""
    data = TrainingData([*data.gold, *repeats], [], DevelopmentSet([]))
    only = options.only or (None if mistags(pipeline, repeats) else "parser")
    with collecting_warnings():  # which the first pass has given
        return continued(pipeline, data, replace(options, checkpoint=None, only=only))[0]


def _constrained_parser(pipeline: Pipeline, data: TrainingData, is_new: bool) -> Parser:
    """The parser with the constraints of its treebank, or its parent's that the new trees keep."""
    parser, trees = pipeline[Parser], data.labelled_trees
    if is_new:
        return with_constraints(parser, trees, guesses_tags=bool(pipeline.get(Tagger)))
    if trees and parser.constraints:
        return replace(parser, constraints=relaxed(parser.constraints, trees))
    return parser


def _lemmatizer(
    pipeline: Pipeline, data: TrainingData, resources: LanguageResources, options: TrainingOptions
) -> Lemmatizer | None:
    lemmatizer, tagger, listed = pipeline.get(Lemmatizer), pipeline.get(Tagger), resources.listed
    if lemmatizer and (data.has_lemmas or listed):
        tags = {tag.pos for tag in tagger.tags} if tagger else set()
        lemmatizer = update_lemmatizer(lemmatizer, data.gold, listed, tags)
    elif data.has_lemmas:
        lemmatizer = train_lemmatizer(
            data.gold, options.seed, listed=listed, counts=resources.counts
        )
    if lemmatizer and data.has_lemmas:
        data.dev.score_lemmatizer(lemmatizer, tagger)
    return lemmatizer


def _tokenizer(
    pipeline: Pipeline,
    data: TrainingData,
    resources: LanguageResources,
    options: TrainingOptions,
    is_seen: bool,
) -> Tokenizer | None:
    """A new or corrected tokenizer.

    A parent that has seen this gold data stays as it is: it would only memorise the data's slips.
    """
    if not shows_spacing(data.gold):
        return None
    sample, seed, language = data.sample(), options.seed, resources.language
    if not (tokenizer := pipeline.get(Tokenizer)):
        tokenizer = train_tokenizer(
            sample, seed, options.jobs, language=language, counts=resources.counts
        )
    elif not is_seen:
        tokenizer = update_tokenizer(tokenizer, sample, seed)
    data.dev.score_tokenizer(tokenizer)
    return tokenizer


def _calibrated_parser(pipeline: Pipeline, data: TrainingData) -> Parser:
    """The parser with its temperature and, if there is a dev set, its confidences fitted."""
    gold = data.dev.gold or data.trees[:_TEMPERATURE_SAMPLE]
    options = Options(retag=bool(pipeline.get(Tagger)))
    given = annotate(pipeline.only(Tagger, Lemmatizer), gold, options)
    sample = slice(_TEMPERATURE_SAMPLE)
    parser = fit_temperature(pipeline[Parser], gold[sample], given[sample])
    return fit_confidence(parser, gold, given) if data.dev.gold else parser
