"""Trains each component for which a treebank has data."""

from collections.abc import Iterable, Sequence
from typing import Any

from depparse.corpus.sentence import EMPTY, Sentence
from depparse.corpus.tokenlists import SentenceLike, checked_trees
from depparse.errors import InputError
from depparse.features.sets import load_features
from depparse.files.reading import StrPath
from depparse.model.development import DevelopmentSet
from depparse.model.model import Model
from depparse.model.pipeline import Pipeline
from depparse.model.provenance import describe_classifier, describe_training
from depparse.parser.examples import TrainingSet
from depparse.parser.training import default_rounds, train_parser
from depparse.text.hmm import train_hmm_tagger
from depparse.text.lemmatizer_training import train_lemmatizer
from depparse.text.tagger_training import train_linear_tagger
from depparse.text.tags import NO_TAG, Tag, Tagger, clear_tags
from depparse.text.tokenizer_training import shows_spacing, train_tokenizer
from depparse.text.wordwise import apply_tags


def train(
    sentences: Iterable[SentenceLike],
    *,
    dev: Iterable[SentenceLike] = (),
    only: str | None = None,
    features: StrPath = "rich",
    classifier: Any = "svm",
    tagger: str = "svm",
    rounds: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
) -> Model:
    """Train a tokenizer, tagger, lemmatizer and parser, or with `only="parser"` the last alone.

    Scores on `dev` are logged as each component is ready, and kept in the model's `info`.
    The same sentences and seed give the same model, whatever `jobs` is.
    """
    if only not in (None, "parser") or tagger not in ("svm", "hmm"):
        raise ValueError('`only` is None or "parser", and `tagger` is "svm" or "hmm"')
    templates, usual_rounds = load_features(features), default_rounds(classifier)
    rounds = usual_rounds if rounds is None else rounds
    treebank, held_out = checked_trees(sentences), DevelopmentSet(checked_trees(dev))
    if not treebank:
        raise InputError("there are no sentences to train on")
    words = [word for sentence in treebank for word in sentence]
    has_tags = any(Tag.of(word) != NO_TAG for word in words)
    tokenizer = trained_tagger = lemmatizer = None
    examples = treebank
    if not only and has_tags:
        trained_tagger, examples = _train_tagger(treebank, tagger, seed, jobs)
        held_out.score_tagger(trained_tagger)
    if not only and any(word.lemma != EMPTY for word in words):
        lemmatizer = train_lemmatizer(treebank, seed)
        held_out.score_lemmatizer(lemmatizer, trained_tagger)
    if not only and shows_spacing(treebank):
        tokenizer = train_tokenizer(treebank, seed, jobs)
        held_out.score_tokenizer(tokenizer)
    parser = train_parser(TrainingSet(examples, templates), classifier, rounds, seed, jobs)
    needs_tags = any(word.pos != EMPTY for word in words) and bool(
        parser.features.encoder.fields & {"pos", "upos", "xpos"}
    )
    pipeline = Pipeline(parser, needs_tags, tokenizer, trained_tagger, lemmatizer)
    held_out.score_parser(pipeline)
    info = describe_training(
        treebank,
        components=pipeline.components(),
        features=templates.name,
        classifier=describe_classifier(classifier),
        tagger=trained_tagger and tagger,
        rounds=rounds,
        seed=seed,
        dev_scores=held_out.scores,
    )
    return Model(pipeline, info)


def _train_tagger(
    treebank: Sequence[Sentence], kind: str, seed: int, jobs: int | None
) -> tuple[Tagger, list[Sentence]]:
    """The tagger, and a copy of the treebank with jack-knifed tags."""
    tagger, tags = (
        train_hmm_tagger(treebank) if kind == "hmm" else train_linear_tagger(treebank, seed, jobs)
    )
    retagged = [sentence.copy() for sentence in treebank]
    clear_tags(retagged, lemmas=False)
    apply_tags(retagged, tags)
    return tagger, retagged
