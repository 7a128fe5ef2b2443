"""The linear tagger: three passes over a window, each of which sees the guesses of the last.

The first drafts a tag from spelling alone. The second decides the part of speech, given the drafts
on both sides. The third has a small classifier for each part of speech, which picks XPOS and FEATS.
No pass waits for its own earlier decisions, so each runs over a whole batch at once.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from depparse.corpus.sentence import EMPTY, Sentence
from depparse.features.attributes import Hashes
from depparse.features.spelling import SPELLING
from depparse.features.window import Window, segment_numbers
from depparse.files.archive import State
from depparse.learning.linear import LinearScorer
from depparse.text.stage import Stage, spelling_columns
from depparse.text.tags import Tag, forms_to_tag, load_tags
from depparse.text.wordwise import given_tags

DRAFT_COLUMNS = (*SPELLING, "seen_as", "casing")
POS_COLUMNS = (*DRAFT_COLUMNS, "draft", "runner_up", "doubt", "verb_before", "verb_after")
DETAIL_COLUMNS = (*POS_COLUMNS, "pos")
_MARGINS = (0.3, 0.7, 1.1)  # between the two best drafts; `doubt` counts those exceeded
CERTAIN = len(_MARGINS)
_LOWEST = np.iinfo(np.int32).min


@dataclass(frozen=True)
class TagDictionary:
    """For each known word's hash, in rising order, a hash of the parts of speech that it had."""

    words: Hashes
    classes: Hashes

    def look_up(self, words: Hashes) -> Hashes:
        places = np.searchsorted(self.words, words) % len(self.words)
        return np.where(self.words[places] == words, self.classes[places], np.uint32(1))


@dataclass(frozen=True)
class LinearTagger:
    """`groups[p]` lists the tags of part of speech p, and `details[p]` chooses among them.

    `draft_pos` gives the part of speech of each draft tag.
    """

    groups: list[list[Tag]]
    dictionary: TagDictionary
    draft: Stage
    draft_pos: NDArray[np.int32]
    pos: Stage
    detail_window: Window
    details: list[LinearScorer]

    @cached_property
    def tags(self) -> list[Tag]:
        return [tag for group in self.groups for tag in group]

    def predict(self, sentences: Sequence[Sentence]) -> list[Tag]:
        segments, columns = segment_numbers(sentences), word_columns(sentences)
        columns["seen_as"] = self.dictionary.look_up(columns["lower"])
        drafts = self.draft.scores(columns, segments)
        columns |= draft_columns(
            drafts,
            self.draft.scorer.scale,
            verb_flags(self.groups)[self.draft_pos],
            columns["lower"],
            segments,
        )
        given = {Tag(*pair, EMPTY): rows for pair, rows in given_tags(sentences).items()}
        # A draft that is beyond doubt stands, which spares most words the second pass.
        is_open = (columns["doubt"] < CERTAIN) | bool(given)
        scores = self.pos.scores(columns, segments, is_open)
        for tag, rows in given.items():
            _restrict(scores, rows, [any(t.agrees_with(tag) for t in g) for g in self.groups])
        columns["pos"] = self.draft_pos[columns["draft"] - 1]
        columns["pos"][is_open] = scores.argmax(axis=1)
        keys = self.detail_window.keys(columns, segments)
        chosen = choose_details(self.groups, self.details, columns["pos"], keys, given)
        return [self.tags[number] for number in chosen.tolist()]

    @classmethod
    def from_state(cls, state: State) -> "LinearTagger":
        groups = [load_tags(group) for group in state["groups"]]
        words, classes, draft_pos = state["words"], state["classes"], state["draft_pos"]
        if not len(words) or words.shape != classes.shape or words.ndim != 1:
            raise ValueError("the tag dictionary's arrays do not fit together")
        if draft_pos.dtype != np.int32 or not all(0 <= p < len(groups) for p in draft_pos.tolist()):
            raise ValueError("a draft tag has no part of speech")
        return cls(
            groups,
            TagDictionary(words, classes),
            Stage.from_state(state["draft"], DRAFT_COLUMNS, len(draft_pos)),
            draft_pos,
            Stage.from_state(state["pos"], POS_COLUMNS, len(groups)),
            Window(state["detail_templates"], DETAIL_COLUMNS),
            [
                LinearScorer.from_state(scorer, len(group))
                for scorer, group in zip(state["details"], groups, strict=True)
            ],
        )

    def to_state(self) -> State:
        return {
            "kind": "svm",
            "groups": self.groups,
            "words": self.dictionary.words,
            "classes": self.dictionary.classes,
            "draft": self.draft.to_state(),
            "draft_pos": self.draft_pos,
            "pos": self.pos.to_state(),
            "detail_templates": self.detail_window.templates,
            "details": [scorer.to_state() for scorer in self.details],
        }


def word_columns(sentences: Sequence[Sentence]) -> dict[str, NDArray[Any]]:
    """`casing` is the share of a sentence's words that have capitals: none, some or most."""
    columns, segments = spelling_columns(forms_to_tag(sentences)), segment_numbers(sentences)
    capitals = np.bincount(segments, columns["form"] != columns["lower"])
    return columns | {"casing": np.ceil(2 * capitals / np.bincount(segments).clip(1))[segments]}


def verb_flags(groups: Sequence[Sequence[Tag]]) -> NDArray[np.bool_]:
    return np.array([group[0].pos in ("VERB", "AUX") for group in groups])


def draft_columns(
    scores: NDArray[Any],
    scale: float,
    is_verb: NDArray[np.bool_],
    lower: Hashes,
    segments: NDArray[np.int32],
) -> dict[str, NDArray[Any]]:
    """The two best drafts, how close they were, and the nearest verbs beyond any window."""
    rows, best = np.arange(len(scores)), scores.argmax(axis=1)
    best_scores = scores[rows, best]
    scores[rows, best] = _LOWEST
    second = scores.argmax(axis=1)
    doubt = np.searchsorted(_MARGINS, scale * best_scores - scale * scores[rows, second])
    verbs = np.concatenate([[0], np.flatnonzero(is_verb[best]), [len(rows) - 1]])
    before = verbs[np.maximum(np.searchsorted(verbs, rows) - 1, 0)]
    after = verbs[np.minimum(np.searchsorted(verbs, rows, "right"), len(verbs) - 1)]

    def found(there: NDArray[np.intp]) -> NDArray[np.bool_]:
        return is_verb[best[there]] & (segments[there] == segments) & (there != rows)  # type: ignore[no-any-return]

    return {
        "draft": best + 1,
        "runner_up": np.where(doubt < CERTAIN, second + 1, 0),
        "doubt": doubt,
        "verb_before": np.where(found(before), lower[before], 0),
        "verb_after": np.where(found(after), best[after] + 1, 0),
    }


def choose_details(
    groups: Sequence[Sequence[Tag]],
    scorers: Sequence[LinearScorer],
    pos: NDArray[Any],
    keys: Hashes,
    given: Mapping[Tag, list[int]],
) -> NDArray[np.intp]:
    """Each word's tag, numbered through all the groups."""
    chosen, first = np.zeros(len(pos), np.intp), 0
    for number, (group, scorer) in enumerate(zip(groups, scorers, strict=True)):
        rows = np.flatnonzero(pos == number)
        scores = scorer.scores(keys[rows])
        for tag, places in given.items():
            if pos[places[0]] == number:
                fitting = [candidate.agrees_with(tag) for candidate in group]
                _restrict(scores, np.flatnonzero(np.isin(rows, places)), fitting)
        chosen[rows] = first + scores.argmax(axis=1)
        first += len(group)
    return chosen


def _restrict(scores: NDArray[np.int32], rows: Any, allowed: list[bool]) -> None:
    if any(allowed):
        scores[np.ix_(rows, np.flatnonzero(np.logical_not(allowed)))] = _LOWEST
