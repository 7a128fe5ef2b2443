"""Corrects a trained linear tagger on new sentences."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from depparse.batch.batch import Batch
from depparse.batch.tag import Tag
from depparse.corpus.sentence import Sentence
from depparse.features.window import segment_numbers
from depparse.learning.linear import LinearScorer
from depparse.learning.stage import Stage
from depparse.learning.updating import updated
from depparse.tagger.linear import CERTAIN, LinearTagger, draft_columns, verb_flags, word_columns
from depparse.tagger.tags import tags_of


def update_tagger(parent: LinearTagger, sentences: Sequence[Sentence], seed: int) -> LinearTagger:
    """The tag dictionary stays: the old weights depend on what it says."""
    gold, groups = tags_of(sentences), [list(group) for group in parent.groups]
    places = {tag: _place(tag, groups) for tag in dict.fromkeys(gold)}
    pos, details = np.array([places[tag] for tag in gold]).T
    new_pos = np.arange(len(parent.groups), len(groups), dtype=np.int32)
    draft_pos = np.append(parent.draft_pos, new_pos)
    segments, columns = segment_numbers(sentences), word_columns(Batch.of(sentences))
    columns["seen_as"] = parent.dictionary.look_up(columns["lower"])

    def learn(stage: Stage, targets: NDArray[np.intp], width: int) -> Stage:
        keys = stage.window.keys(columns, segments)
        return Stage(stage.window, updated(stage.scorer, keys, targets, width, seed))

    # Drafts have no names, so a word's is the likeliest that has its part of speech.
    scores = np.pad(parent.draft.scores(columns, segments), ((0, 0), (0, len(new_pos))))
    drafts = np.where(draft_pos == pos[:, None], scores, -np.inf).argmax(axis=1)
    draft = learn(parent.draft, drafts, len(draft_pos))
    is_verb, scores = verb_flags(groups)[draft_pos], draft.scores(columns, segments)
    columns |= draft_columns(scores, draft.scorer.scale, is_verb, columns["lower"], segments)
    second = learn(parent.pos, pos, len(groups))
    decided = second.scores(columns, segments).argmax(axis=1)
    columns["pos"] = np.where(columns["doubt"] < CERTAIN, decided, draft_pos[columns["draft"] - 1])
    keys = parent.detail_window.keys(columns, segments)
    scorers = [*parent.details, *[LinearScorer.constant(0, 1)] * len(new_pos)]
    scorers = [
        updated(scorer, keys[pos == number], details[pos == number], len(groups[number]), seed)
        for number, scorer in enumerate(scorers)
    ]
    return replace(
        parent, groups=groups, draft=draft, draft_pos=draft_pos, pos=second, details=scorers
    )


def _place(tag: Tag, groups: list[list[Tag]]) -> tuple[int, int]:
    """A new tag is added to `groups`."""
    if all(group[0].pos != tag.pos for group in groups):
        groups.append([tag])
    number = [group[0].pos for group in groups].index(tag.pos)
    if tag not in groups[number]:
        groups[number].append(tag)
    return number, groups[number].index(tag)
