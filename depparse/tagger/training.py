"""Trains the linear tagger, and jack-knifes it: each word is also tagged by a tagger that never
saw its sentence. Later passes and the parser learn from those tags, mistakes and all."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from depparse.batch.batch import NO_TAG, Batch, Tag
from depparse.batch.column import Column
from depparse.corpus.sentence import Sentence
from depparse.errors import InputError, warn
from depparse.features.attributes import Hashes
from depparse.features.spelling import hash_text
from depparse.features.window import Window, segment_numbers
from depparse.learning.classifier import WindowClassifier
from depparse.learning.estimators import make_estimator
from depparse.learning.fitting import Problem
from depparse.learning.linear import LinearClassifier
from depparse.learning.stages import TrainingStages
from depparse.learning.updating import updated
from depparse.tagger.jackknife import Jackknife
from depparse.tagger.linear import (
    DETAIL_COLUMNS,
    DRAFT_COLUMNS,
    POS_COLUMNS,
    LinearTagger,
    TagDictionary,
    add_drafts,
    choose_details,
    verb_flags,
    word_columns,
)
from depparse.tagger.loops import CERTAIN
from depparse.tagger.tagger import fold_numbers, tags_of

MAX_PARTS_OF_SPEECH = 200
MAX_TAGS_IN_GROUP = 200
_MAX_DRAFT_TAGS = 120
_PRUNE = 0.08
_DRAFT_BYTES, _POS_BYTES, _DETAIL_BYTES = 3_200_000, 2_400_000, 600_000  # if learned in stages
_DICTIONARY_FOLDS = 20

_WORD = """
    form, lower, shape + casing, initial + initial@-1 + casing, seen_as, seen_as + initial,
    prefix1, prefix2, prefix3, prefix4, suffix1, suffix2, suffix3, suffix4, suffix5,
    shape + length, suffix2 + initial, lower@-1, lower@1, lower@-1 + lower, lower + lower@1
"""
_DRAFT = Window(
    f"""{_WORD},
    lower@-2, lower@2, suffix3@-1, suffix3@1, seen_as@-1, seen_as@1, seen_as@-2, seen_as@2,
    seen_as@-1 + seen_as, seen_as + seen_as@1, lower + seen_as@1, seen_as@1 + seen_as@2,
    shape@-1 + shape + shape@1, lower@-1 + suffix2, lower@-1 + seen_as
    """,
    DRAFT_COLUMNS,
)
_POS = Window(
    f"""{_WORD},
    draft + doubt, draft + runner_up, draft@-1, draft@1, draft@-2 + draft@-1, draft@1 + draft@2,
    draft@-1 + draft@1, draft@-1 + draft, draft + draft@1, draft@-1 + draft + draft@1,
    lower + draft@-1, lower + draft@1, lower + draft@1 + draft@2, lower + draft@2,
    seen_as + draft@-1, seen_as + draft@1, draft + runner_up@1, draft + runner_up@-1,
    lower@-1 + draft@-2, lower@-2 + draft, lower@2 + draft, shape@-1 + shape + shape@1,
    verb_before + lower, verb_before + draft, verb_after + lower, verb_after + draft
    """,
    POS_COLUMNS,
)
_DETAIL = Window(
    """
    lower, shape, draft, draft + runner_up, suffix1, suffix2, suffix3, suffix4, prefix2,
    lower@-1, lower@1, lower@-2, lower@2, lower@-3, suffix2@-1, suffix2@1, suffix1@-2,
    draft@-1, draft@1, draft@-2 + draft@-1, pos@1 + pos@2, pos@-1 + pos@1, lower + pos@1,
    lower + pos@-1, draft + lower@-1, draft + draft@-1, draft + draft@-2, draft + lower@1,
    suffix2 + suffix2@-1, suffix2 + suffix2@1, verb_before + draft, verb_after + lower
    """,
    DETAIL_COLUMNS,
)


def train_linear_tagger(
    sentences: Sequence[Sentence] | TrainingStages, seed: int = 0, jobs: int | None = None
) -> tuple[LinearTagger, list[Tag]]:
    """The tagger, and the jack-knifed tag of every word."""
    stages = sentences if isinstance(sentences, TrainingStages) else TrainingStages.of(sentences)
    sentences, jackknife = stages.sentences, Jackknife(stages, jobs)
    gold = tags_of(sentences)
    groups = _group_tags(gold)
    pos_numbers = {group[0].pos: number for number, group in enumerate(groups)}
    pos = np.array([pos_numbers[tag.pos] for tag in gold])
    segments, columns = segment_numbers(sentences), word_columns(Batch.of(sentences))
    columns["seen_as"] = _held_out_classes(columns["lower"], pos, sentences)

    def learn(
        window: Window, targets: NDArray[Any], title: str, c: float, size: int
    ) -> tuple[WindowClassifier, NDArray[np.float32]]:
        keys, width = window.keys(columns, segments), int(targets.max()) + 1
        svm = make_estimator("svm", seed, svm_c=c)
        whole = Problem(keys, targets, width, svm, prune=_PRUNE, max_bytes=size)
        (linear,), held_out = jackknife.fit([(whole, np.ones(len(keys), bool))], title)
        scores = np.empty((len(keys), width), np.float32)
        for rows, (part,) in held_out:
            scores[rows] = part.scores(keys[rows]) * part.scale
        return WindowClassifier(window, linear), scores

    drafts, draft_pos = _draft_classes(gold, pos_numbers)
    drafter, scores = learn(_DRAFT, drafts, "Tagger: drafts", c=0.05, size=_DRAFT_BYTES)
    add_drafts(columns, scores, 1.0, verb_flags(groups)[draft_pos], segments)
    del scores
    pos_classifier, scores = learn(_POS, pos, "Tagger: parts of speech", c=0.03, size=_POS_BYTES)
    is_open = columns["doubt"] < CERTAIN
    columns["pos"] = np.where(is_open, scores.argmax(axis=1), draft_pos[columns["draft"] - 1])
    extractor, given = _DETAIL.over(columns, segments), Column.filled(NO_TAG, len(gold))
    keys = extractor.keys(np.arange(len(gold)))
    details, held_out = jackknife.fit(
        _details(groups, gold, keys, seed), "Tagger: XPOS and features"
    )
    chosen = np.zeros(len(gold), np.intp)
    for rows, linears in held_out:
        chosen[rows] = choose_details(groups, linears, columns["pos"], extractor, rows, given)
    dictionary = _dictionary(columns["lower"], pos)
    tagger = LinearTagger(groups, dictionary, drafter, draft_pos, pos_classifier, _DETAIL, details)
    return tagger, [tagger.tags[number] for number in chosen.tolist()]


def _group_tags(gold: Sequence[Tag]) -> list[list[Tag]]:
    groups: dict[str, list[Tag]] = {}
    for tag, _ in Counter(gold).most_common():
        groups.setdefault(tag.pos, []).append(tag)
    if len(groups) > MAX_PARTS_OF_SPEECH:
        raise InputError(
            f"the treebank has {len(groups):,} parts of speech, and a tagger learns "
            f"{MAX_PARTS_OF_SPEECH} at most; put coarser tags in column 4, or train --only parser"
        )
    if dropped := sum(len(group[MAX_TAGS_IN_GROUP:]) for group in groups.values()):
        warn(
            f"the tagger learns the {MAX_TAGS_IN_GROUP} commonest combinations of XPOS and FEATS "
            f"for each part of speech, and will never predict the {dropped:,} rarer ones"
        )
    return [group[:MAX_TAGS_IN_GROUP] for group in groups.values()]


def _draft_classes(
    gold: Sequence[Tag], pos_numbers: dict[str, int]
) -> tuple[NDArray[np.intp], NDArray[np.int32]]:
    """Each word's draft class, and each class's part of speech.

    Drafts include XPOS where it has few values, since finer context helps the next pass.
    """
    counts = Counter((tag.pos, tag.xpos) for tag in gold)
    usual = {pos: xpos for (pos, xpos), _ in reversed(counts.most_common())}
    common = {pair for pair, count in counts.items() if count >= len(gold) / 2000}
    common = common if len(counts) <= _MAX_DRAFT_TAGS else set()
    numbers: dict[tuple[str, Hashable], int] = {}
    pairs = [(t.pos, t.xpos if (t.pos, t.xpos) in common else usual[t.pos]) for t in gold]
    classes = np.array([numbers.setdefault(pair, len(numbers)) for pair in pairs])
    return classes, np.array([pos_numbers[pos] for pos, _ in numbers], np.int32)


def _dictionary(words: Hashes, pos: NDArray[Any]) -> TagDictionary:
    """The parts of speech of each word: those with a twentieth of its occurrences."""
    known, numbers = np.unique(words, return_inverse=True)
    counts = np.zeros((len(known), pos.max() + 1), np.int32)
    np.add.at(counts, (numbers, pos), 1)
    hashes = np.array([hash_text(f"class {n}") for n in range(counts.shape[1])], np.uint32)
    usual = counts * 20 >= counts.sum(axis=1, keepdims=True)
    return TagDictionary(known, (usual * hashes).sum(axis=1, dtype=np.uint32))


def _held_out_classes(words: Hashes, pos: NDArray[Any], sentences: Sequence[Sentence]) -> Hashes:
    """Each word's entry in a dictionary of the other folds, so that rare words look unknown."""
    folds, classes = fold_numbers(sentences, _DICTIONARY_FOLDS), np.ones(len(words), np.uint32)
    for fold in range(_DICTIONARY_FOLDS):
        if (others := folds != fold).any():
            classes[~others] = _dictionary(words[others], pos[others]).look_up(words[~others])
    return classes


def _details(
    groups: list[list[Tag]], gold: Sequence[Tag], keys: Hashes, seed: int
) -> list[tuple[Problem, NDArray[np.bool_]]]:
    """A problem for each group, with the words that it learns from."""
    places = {tag: (p, n) for p, group in enumerate(groups) for n, tag in enumerate(group)}
    pos, targets = np.array([places.get(tag, (-1, 0)) for tag in gold], np.int32).T
    svm = make_estimator("svm", seed, svm_c=0.1)
    return [
        (Problem(keys, targets, len(group), svm, prune=_PRUNE, max_bytes=_DETAIL_BYTES), pos == p)
        for p, group in enumerate(groups)
    ]


def update_tagger(parent: LinearTagger, sentences: Sequence[Sentence], seed: int) -> LinearTagger:
    """Corrects a tagger on new sentences. Its dictionary stays: the weights depend on it."""
    gold, groups = tags_of(sentences), [list(group) for group in parent.groups]
    places = {tag: _place(tag, groups) for tag in dict.fromkeys(gold)}
    pos, details = np.array([places[tag] for tag in gold]).T
    new_pos = np.arange(len(parent.groups), len(groups), dtype=np.int32)
    draft_pos = np.append(parent.draft_pos, new_pos)
    segments, columns = segment_numbers(sentences), word_columns(Batch.of(sentences))
    columns["seen_as"] = parent.dictionary.look_up(columns["lower"])

    def learn(
        classifier: WindowClassifier, targets: NDArray[np.intp], width: int
    ) -> WindowClassifier:
        keys = classifier.window.keys(columns, segments)
        return WindowClassifier(
            classifier.window, updated(classifier.linear, keys, targets, width, seed)
        )

    # Drafts have no names, so a word's is the likeliest that has its part of speech.
    scores = np.pad(parent.draft.scores(columns, segments), ((0, 0), (0, len(new_pos))))
    drafts = np.where(draft_pos == pos[:, None], scores, -np.inf).argmax(axis=1)
    draft = learn(parent.draft, drafts, len(draft_pos))
    is_verb, scores = verb_flags(groups)[draft_pos], draft.scores(columns, segments)
    add_drafts(columns, scores, draft.linear.scale, is_verb, segments)
    second = learn(parent.pos, pos, len(groups))
    decided = second.scores(columns, segments).argmax(axis=1)
    columns["pos"] = np.where(columns["doubt"] < CERTAIN, decided, draft_pos[columns["draft"] - 1])
    keys = parent.detail_window.keys(columns, segments)
    linears = [*parent.details, *[LinearClassifier.constant(0, 1)] * len(new_pos)]
    linears = [
        updated(linear, keys[pos == number], details[pos == number], len(groups[number]), seed)
        for number, linear in enumerate(linears)
    ]
    return replace(
        parent, groups=groups, draft=draft, draft_pos=draft_pos, pos=second, details=linears
    )


def _place(tag: Tag, groups: list[list[Tag]]) -> tuple[int, int]:
    """The number of a tag's group, and its number there. A new tag is added to `groups`."""
    if all(group[0].pos != tag.pos for group in groups):
        groups.append([tag])
    number = [group[0].pos for group in groups].index(tag.pos)
    if tag not in groups[number]:
        groups[number].append(tag)
    return number, groups[number].index(tag)
