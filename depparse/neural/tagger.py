"""Tags from the encoder's vectors."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from depparse.batch.batch import NO_TAG, Batch, Tag, TagCandidates
from depparse.batch.column import Column, Rows, flagged
from depparse.batch.component import DEFAULTS, Options
from depparse.files.archive import State
from depparse.learning.tables import near_the_best
from depparse.neural.encoder import Encoder, LastBatchCache
from depparse.neural.hints import with_hints
from depparse.neural.probabilities import TAG_ITEM, add_items, softmax, tag_text
from depparse.tagger.loops import uncertain_places
from depparse.tagger.tagger import Tagger, best_allowed, given_parts, load_tags

_MARGIN = 3.0  # in nats: a tag this near the best is still in the running
_BLOCK_WORDS = 256  # words whose scores stay in the processor's cache


class LikelyTags(NamedTuple):
    """The numbers of each row's tags, at least one, with the best first."""

    rows: Rows
    numbers: Rows


class NeuralTagger(Tagger):
    """A tagger that scores each joint tag by a linear layer over the encoder's vectors."""

    def __init__(self, encoder: Encoder, tags: list[Tag]) -> None:
        self.encoder, self.tags = encoder, tags
        self.output = encoder.output("tags")
        if self.output.outputs != len(tags):
            raise ValueError("the tagger's output does not fit its tags")
        self.likely = LastBatchCache(self._likely)
        self._pos_numbers = Column.of(tag.pos for tag in tags).codes

    def __call__(self, batch: Batch, options: Options = DEFAULTS) -> Batch:
        """Tags the batch, and lists the candidates of words with an uncertain part of speech."""
        batch = with_hints(batch, self.encoder) if options.hints else batch
        tagged = super().__call__(batch, options)
        is_untagged = batch.tags.flags(lambda tag: options.retag or tag == NO_TAG)
        if not len(flagged(is_untagged)):
            return tagged
        if options.probabilities:
            table, miscs = softmax(self.output(self.encoder.encode(batch))), list(batch.miscs)
            table[~is_untagged] = 1  # a given tag is certain
            add_items(miscs, 0, TAG_ITEM, table, lambda number: tag_text(self.tags[number]))
            tagged = replace(tagged, miscs=miscs)
        rows, numbers = self.likely(batch)
        if not len(kept := uncertain_places(rows, self._pos_numbers[numbers], is_untagged)):
            return tagged
        candidates = TagCandidates(rows[kept], Column.chosen(self.tags, numbers[kept]))
        return tagged.changed(tag_candidates=candidates)

    def predict(self, batch: Batch) -> Column[Tag]:
        (rows, numbers), given = self.likely(batch), given_parts(batch)
        best = numbers[rows.searchsorted(np.arange(len(batch.forms)))]
        if given.values != [NO_TAG] and (has_given := given.flags(NO_TAG.__ne__)).any():
            scores = self.output(self.encoder.encode(batch)[has_given])
            choices = [[tag] for tag in self.tags]
            best[has_given] = best_allowed(scores, given.select(has_given), choices)
        return Column.chosen(self.tags, best)

    def _likely(self, batch: Batch) -> LikelyTags:
        vectors, found = self.encoder.encode(batch), []
        for first in range(0, len(vectors) or 1, _BLOCK_WORDS):
            scores = self.output(vectors[first : first + _BLOCK_WORDS])
            found.append(near_the_best(scores, _MARGIN, first))
        both = np.concatenate(found, axis=1) if len(found) > 1 else found[0]
        return LikelyTags(both[0], both[1])

    @classmethod
    def from_state(cls, state: State) -> "NeuralTagger":
        return cls(state["encoder"], load_tags(state["tags"]))

    def to_state(self) -> State:
        return {"kind": "neural", "tags": self.tags}
