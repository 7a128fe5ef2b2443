"""What all taggers share: the component, and the rule for which columns need filling."""

from abc import abstractmethod
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from depparse.batch.batch import NO_TAG, Batch, Tag
from depparse.batch.column import Column, Rows
from depparse.batch.component import DEFAULTS, Component, Options
from depparse.corpus.sentence import EMPTY, Sentence
from depparse.errors import warn
from depparse.files.archive import column_values

MAX_JOINT_TAGS = 1_000


class Tagger(Component):
    """The component that predicts missing tags, or with `retag` all of them."""

    name, needs, fills = "tagger", ("forms",), ("tags",)
    tags: list[Tag]

    @abstractmethod
    def predict(self, batch: Batch) -> Column[Tag]:
        """A tag for every word, which agrees with the columns that it has where one can."""

    def __call__(self, batch: Batch, options: Options = DEFAULTS) -> Batch:
        if options.retag:
            batch = replace(batch, tags=Column.filled(NO_TAG, len(batch.forms)))
        if batch.tags.values == [NO_TAG]:
            return batch.changed(tags=self.predict(batch))
        gaps = batch.tags.array(lambda tag: [cell == EMPTY for cell in tag], bool).reshape(-1, 3)
        upos, xpos, feats = (batch.count(column) for column in gaps.T)
        # An empty FEATS is a value, not a gap, on a tagged word in a sentence that has features.
        featureless = feats == batch.lengths
        known = [any(tag[column] != EMPTY for tag in self.tags) for column in range(3)]
        wanting = np.flatnonzero(np.array([upos, xpos, featureless])[known].any(axis=0))
        if not len(rows := batch.rows(wanting)):
            return batch
        own = batch if len(rows) == len(batch.forms) else batch.select(wanting)
        flags = Column([False, True], featureless[batch.segments[rows]].astype(np.intp))
        merged = own.tags.paired(self.predict(own)).paired(flags).map(_merged)
        return replace(batch, tags=batch.tags.replaced(rows, merged))


def load_tags(rows: Any) -> list[Tag]:
    return [Tag(*column_values(row)) for row in rows]


def tags_of(sentences: Sequence[Sentence]) -> list[Tag]:
    """The tag of every word. Equal tags are one object, since there may be millions."""
    shared: dict[Tag, Tag] = {}
    tags = (Tag.of(word) for sentence in sentences for word in sentence.words)
    return [shared.setdefault(tag, tag) for tag in tags]


def is_tagged(sentence: Sentence) -> bool:
    return any(word.pos != EMPTY for word in sentence.words)


def commonest_tags(sentences: Sequence[Sentence]) -> list[Tag]:
    """The joint tags that get a class of their own, the commonest first."""
    counts = Counter(tags_of(list(filter(is_tagged, sentences)) or sentences))
    if len(counts) > MAX_JOINT_TAGS:
        warn(f"the tagger learns the {MAX_JOINT_TAGS:,} commonest of {len(counts):,} joint tags")
    return [tag for tag, _ in counts.most_common(MAX_JOINT_TAGS)]


def _merged(case: tuple[tuple[Tag, Tag], bool]) -> Tag:
    (given, guess), featureless = case
    tag = Tag(*(new if old == EMPTY else old for old, new in zip(given, guess, strict=True)))
    return tag if featureless or given.pos == EMPTY else tag._replace(feats=given.feats)


def given_parts(batch: Batch) -> Column[Tag]:
    """The UPOS and XPOS that each word came with."""
    if batch.tags.values == [NO_TAG]:
        return batch.tags
    parts = Column.of(tag._replace(feats=EMPTY) for tag in batch.tags.values)
    return Column(parts.values, parts.codes[batch.tags.codes])


def best_allowed(
    scores: NDArray[np.int32] | NDArray[np.float32],
    given: Column[Tag],
    choices: Sequence[Sequence[Tag]],
) -> Rows:
    """Each row's best choice, among those with a tag that agrees with its own, if any has."""
    best = scores.argmax(axis=1)
    for code, tag in enumerate(given.values):
        if tag != NO_TAG and len(rows := np.flatnonzero(given.codes == code)):
            agreeing = np.flatnonzero([any(t.agrees_with(tag) for t in tags) for tags in choices])
            if len(agreeing):
                best[rows] = agreeing[scores[np.ix_(rows, agreeing)].argmax(axis=1)]
    return np.asarray(best)


def forms_to_tag(batch: Batch) -> Column[str]:
    """The forms, lower-cased in a sentence of capitals, where all would look like names."""
    forms = batch.forms
    has_small = forms.flags(str.islower)  # which settles most sentences quickly
    if 0 not in (counts := batch.count(has_small)).tolist():
        return forms
    is_open = (counts == 0)[batch.segments]
    has_small[is_open] = forms.select(is_open).flags(lambda form: not f"{form}A".isupper())
    if not (in_capitals := (batch.lengths > 2) & (batch.count(has_small) == 0)).any():
        return forms
    rows = in_capitals[batch.segments]
    return forms.replaced(rows, forms.select(rows).map(str.lower))


def fold_numbers(sentences: Sequence[Sentence], folds: int) -> NDArray[np.intp]:
    """Each word's fold. Runs of sentences stay together, as a document's rare words do."""
    run = max(1, min(len(sentences) // (4 * folds), 50))
    return np.repeat(np.arange(len(sentences)) // run % folds, [len(each) for each in sentences])
