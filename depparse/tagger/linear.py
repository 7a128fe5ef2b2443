"""The linear tagger: three passes over a window, each of which sees the guesses of the last.

The first drafts a tag from spelling alone. The second decides the part of speech, given the drafts
on both sides. The third has a small classifier for each part of speech, which picks XPOS and FEATS.
No pass waits for its own earlier decisions, so each runs over a whole batch at once.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from depparse.batch.batch import NO_TAG, Batch, Tag
from depparse.batch.column import Column, Rows, flagged
from depparse.features.attributes import Hashes, spelling_columns
from depparse.features.sliding import FeatureColumns, WindowExtractor
from depparse.features.spelling import SPELLING
from depparse.features.window import Window
from depparse.files.archive import State
from depparse.learning.classifier import WindowClassifier
from depparse.learning.linear import LinearClassifier
from depparse.learning.tables import ColumnTable, best_in_groups
from depparse.startup import light_dataclass
from depparse.tagger.loops import CERTAIN, capital_shares, draft_table
from depparse.tagger.tagger import Tagger, best_allowed, forms_to_tag, given_parts, load_tags

DRAFT_COLUMNS = (*SPELLING, "seen_as", "casing")
# `doubt` is the margin's bucket, under the name that saved templates have.
_OF_DRAFTS = ("draft", "runner_up", "doubt", "verb_before", "verb_after")
POS_COLUMNS = (*DRAFT_COLUMNS, *_OF_DRAFTS)
DETAIL_COLUMNS = (*POS_COLUMNS, "pos")


@light_dataclass
class TagDictionary:
    """For each known word's hash, in rising order, a hash of the parts of speech that it had."""

    words: Hashes
    classes: Hashes

    def look_up(self, words: Hashes) -> Hashes:
        return self._classes.take(self._rows.numbers(words))

    @cached_property
    def _classes(self) -> Hashes:
        return np.append(np.uint32(1), self.classes)

    @cached_property
    def _rows(self) -> ColumnTable:
        return ColumnTable(self.words)


@light_dataclass
class LinearTagger(Tagger):
    """A tagger of three passes of linear classifiers.

    `groups[p]` lists the tags of part of speech p, and `details[p]` chooses among them.

    `draft_pos` gives the part of speech of each draft tag.
    """

    groups: list[list[Tag]]
    dictionary: TagDictionary
    draft: WindowClassifier
    draft_pos: NDArray[np.int32]
    pos: WindowClassifier
    detail_window: Window
    details: list[LinearClassifier]

    @cached_property
    def tags(self) -> list[Tag]:  # type: ignore[override]
        return [tag for group in self.groups for tag in group]

    @cached_property
    def _is_verb(self) -> NDArray[np.bool_]:
        return verb_flags(self.groups)[self.draft_pos]

    @cached_property
    def _pos_of_draft(self) -> Hashes:
        """By the numbers of the column, which count from 1."""
        return np.append(0, self.draft_pos).astype(np.uint32)

    def predict(self, batch: Batch) -> Column[Tag]:
        forms, segments, given = forms_to_tag(batch), batch.segments, given_parts(batch)
        columns = word_columns(batch, forms)
        columns["seen_as"] = self.dictionary.look_up(columns["lower"])
        rows = np.arange(len(segments))
        drafts = self.draft.scores_at(rows, columns, segments, forms.codes)
        add_drafts(columns, drafts, self.draft.linear.scale, self._is_verb, segments)
        # A draft that is beyond doubt stands, which spares most words the second pass.
        is_open = columns["doubt"] < CERTAIN
        if given.values != [NO_TAG]:
            is_open |= (batch.count(given.flags(NO_TAG.__ne__)) > 0)[segments]
        pos = self._pos_of_draft.take(columns["draft"])
        if len(doubtful := flagged(is_open)):
            scores = self.pos.scores_at(doubtful, columns, segments, forms.codes)
            own = Column(given.values, given.codes[doubtful])
            pos[doubtful] = best_allowed(scores, own, self.groups)
        columns["pos"] = pos
        extractor = self.detail_window.over(columns, segments, forms.codes)
        chosen = choose_details(self.groups, self.details, pos, extractor, rows, given)
        return Column.chosen(self.tags, chosen)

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
            WindowClassifier.from_state(state["draft"], DRAFT_COLUMNS, len(draft_pos)),
            draft_pos,
            WindowClassifier.from_state(state["pos"], POS_COLUMNS, len(groups)),
            Window(state["detail_templates"], DETAIL_COLUMNS),
            [
                LinearClassifier.from_state(classifier, len(group))
                for classifier, group in zip(state["details"], groups, strict=True)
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
            "details": [classifier.to_state() for classifier in self.details],
        }


def word_columns(batch: Batch, forms: Column[str] | None = None) -> FeatureColumns:
    """The columns that the first pass reads."""
    columns = spelling_columns(forms or forms_to_tag(batch))
    columns["casing"] = capital_shares(columns["form"], columns["lower"], batch.segments)
    return columns


def verb_flags(groups: Sequence[Sequence[Tag]]) -> NDArray[np.bool_]:
    return np.array([group[0].pos in ("VERB", "AUX") for group in groups])


def add_drafts(
    columns: FeatureColumns,
    scores: NDArray[Any],
    scale: float,
    is_verb: NDArray[np.bool_],
    segments: NDArray[np.int32],
) -> None:
    """Adds the two best drafts, how close they were, and the nearest verbs beyond any window."""
    columns.add(_OF_DRAFTS, draft_table(scores, scale, is_verb, columns["lower"], segments))


def choose_details(
    groups: Sequence[Sequence[Tag]],
    classifiers: Sequence[LinearClassifier],
    pos: NDArray[np.integer],
    extractor: WindowExtractor,
    rows: Rows,
    given: Column[Tag],
) -> Rows:
    """The tag of the word in each of these rows, numbered through all the groups."""
    pos, first = pos.take(rows).astype(np.intp), 0
    chosen = best_in_groups([each.table for each in classifiers], extractor, rows, pos)
    if given.values == [NO_TAG]:
        return chosen
    has_given = given.flags(NO_TAG.__ne__).take(rows)
    for number, (group, classifier) in enumerate(zip(groups, classifiers, strict=True)):
        if len(places := flagged((pos == number) & has_given)):
            scores = classifier.table.scores_along(extractor, own := rows[places])
            own_given = Column(given.values, given.codes[own])
            chosen[places] = first + best_allowed(scores, own_given, [[tag] for tag in group])
        first += len(group)
    return chosen
