"""Trains each component for which a treebank has data."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, cast

from depparse.corpus.sentence import EMPTY, Sentence
from depparse.corpus.tokenlists import SentenceLike, checked_trees
from depparse.errors import InputError
from depparse.features.sets import load_features
from depparse.files.archive import State
from depparse.files.reading import StrPath
from depparse.learning.classifiers import NEURAL
from depparse.model.development import DevelopmentSet
from depparse.model.model import Model
from depparse.model.pipeline import Pipeline
from depparse.model.provenance import describe_classifier, describe_training, digest_sentences
from depparse.neural.blending import BlendedScorers
from depparse.neural.scorers import NeuralScorers
from depparse.parser.calibration import fit_confidence, fit_sharpness
from depparse.parser.examples import TrainingSet
from depparse.parser.scorers import FeatureScorers
from depparse.parser.training import default_rounds, train_parser
from depparse.text.hmm import train_hmm_tagger
from depparse.text.lemmatizer_training import train_lemmatizer
from depparse.text.tagger_training import train_linear_tagger
from depparse.text.tags import NO_TAG, Tag, Tagger, clear_tags
from depparse.text.tokenizer_training import shows_spacing, train_tokenizer
from depparse.text.wordwise import apply_tags

_SHARPNESS_SAMPLE = 500  # sentences


def train(
    sentences: Iterable[SentenceLike],
    *,
    dev: Iterable[SentenceLike] = (),
    only: str | None = None,
    features: StrPath = "rich",
    classifier: Any = "svm",
    tagger: str = "svm",
    rounds: int | None = None,
    epochs: int = 50,
    vectors: StrPath | None = None,
    checkpoint: StrPath | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Model:
    """Train a tokenizer, tagger, lemmatizer and parser, or with `only="parser"` the last alone.

    `dev` is scored as each component is ready, and calibrates the arcs' confidences.
    `classifier="neural"` takes `epochs`, `vectors` and a `checkpoint` file to resume from, in place
    of `features`, `tagger` and `rounds`. The model does not depend on `jobs`.
    """
    if only not in (None, "parser") or tagger not in ("svm", "hmm") or epochs < 1:
        raise ValueError('`only` is None or "parser", `tagger` "svm" or "hmm", `epochs` positive')
    treebank, held_out = checked_trees(sentences), DevelopmentSet(checked_trees(dev))
    if not treebank:
        raise InputError("there are no sentences to train on")
    wants_tagger = not only and any(Tag.of(w) != NO_TAG for s in treebank for w in s)
    lesson = _Lesson(treebank, held_out, wants_tagger, seed, jobs)
    if classifier == NEURAL:
        pipeline, settings = lesson.neural(epochs, vectors, checkpoint)
    else:
        pipeline, settings = lesson.from_features(features, classifier, tagger, rounds)
    pipeline = lesson.calibrated(pipeline if only else lesson.with_text_components(pipeline))
    held_out.score_parser(pipeline)
    info = describe_training(
        treebank,
        components=pipeline.components(),
        classifier=describe_classifier(classifier),
        **settings,
        seed=seed,
        dev_scores=held_out.scores,
    )
    return Model(pipeline, info)


@dataclass(frozen=True)
class _Lesson:
    treebank: Sequence[Sentence]
    held_out: DevelopmentSet
    wants_tagger: bool
    seed: int
    jobs: int | None

    def from_features(
        self, features: StrPath, classifier: Any, kind: str, rounds: int | None
    ) -> tuple[Pipeline, State]:
        templates, usual_rounds = load_features(features), default_rounds(classifier)
        rounds = usual_rounds if rounds is None else rounds
        tagger: Tagger | None = None
        examples = self.treebank
        if self.wants_tagger:
            tagger, jackknifed = (
                train_hmm_tagger(examples)
                if kind == "hmm"
                else train_linear_tagger(examples, self.seed, self.jobs)
            )
            self.held_out.score_tagger(tagger)
            examples = [sentence.copy() for sentence in examples]
            clear_tags(examples, lemmas=False)
            apply_tags(examples, jackknifed)
        data = TrainingSet(examples, templates)
        parser = train_parser(data, classifier, rounds, self.seed, self.jobs)
        reads_tags = bool(data.features.encoder.fields & {"pos", "upos", "xpos"})
        needs_tags = reads_tags and all(any(w.pos != EMPTY for w in s) for s in examples)
        settings = {"features": templates.name, "tagger": tagger and kind, "rounds": rounds}
        return Pipeline(parser, needs_tags, tagger=tagger), settings

    def neural(
        self, epochs: int, vectors: StrPath | None, checkpoint: StrPath | None
    ) -> tuple[Pipeline, State]:
        from depparse.neural.training import Settings, train_network  # which imports PyTorch

        dev = self.held_out.gold
        identity = digest_sentences(self.treebank) + digest_sentences(dev)
        settings = Settings(identity, epochs, self.seed, vectors, checkpoint)
        tagger = train_network(self.treebank, dev, settings)
        if self.wants_tagger:
            self.held_out.score_tagger(tagger)
        linear, _ = replace(self, wants_tagger=False).from_features("rich", "svm", "svm", None)
        scorers = cast(FeatureScorers, linear.parser.scorers)
        parser = replace(
            linear.parser, scorers=BlendedScorers(NeuralScorers(tagger.encoder), scorers)
        )
        pipeline = replace(linear, parser=parser, tagger=tagger if self.wants_tagger else None)
        return pipeline, {"epochs": epochs, "pretrained_vectors": bool(vectors)}

    def with_text_components(self, pipeline: Pipeline) -> Pipeline:
        if any(word.lemma != EMPTY for sentence in self.treebank for word in sentence):
            lemmatizer = train_lemmatizer(self.treebank, self.seed)
            self.held_out.score_lemmatizer(lemmatizer, pipeline.tagger)
            pipeline = replace(pipeline, lemmatizer=lemmatizer)
        if shows_spacing(self.treebank):
            tokenizer = train_tokenizer(self.treebank, self.seed, self.jobs)
            self.held_out.score_tokenizer(tokenizer)
            pipeline = replace(pipeline, tokenizer=tokenizer)
        return pipeline

    def calibrated(self, pipeline: Pipeline) -> Pipeline:
        """Without held-out data there are no confidences, and a beam trusts the scores too much."""
        gold = self.held_out.gold or self.treebank[:_SHARPNESS_SAMPLE]
        given = pipeline.tagged(list(gold), retag=bool(pipeline.tagger))
        parser = fit_sharpness(pipeline.parser, gold[:_SHARPNESS_SAMPLE], given[:_SHARPNESS_SAMPLE])
        if self.held_out.gold:
            parser = fit_confidence(parser, gold, given)
        return replace(pipeline, parser=parser)
