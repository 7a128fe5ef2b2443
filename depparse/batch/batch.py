"""Some thousands of words as arrays, which each stage of the pipeline reads and fills."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from depparse.batch.column import Column, Rows, Value, ranges
from depparse.batch.frame import Frame
from depparse.batch.loops import columns_of, conllu_texts, decoded, make_words
from depparse.batch.tag import NO_TAG, Tag
from depparse.corpus.formatting import range_line
from depparse.corpus.plus import standalone_conllu
from depparse.corpus.sentence import EMPTY, Sentence
from depparse.startup import holder

NO_HEAD = -1


@holder
class Batch:
    """`frames` and `lengths` have an item for each sentence, and the rest one for each word."""

    frames: list[Frame]
    lengths: Rows
    forms: Column[str]
    miscs: list[str]
    tags: Column[Tag]
    lemmas: Column[str]
    heads: Rows
    labels: Column[str]

    @classmethod
    def bare(
        cls,
        frames: list[Frame],
        lengths: Rows,
        forms: Column[str],
        miscs: list[str],
        tags: Column[Tag] | None = None,
        lemmas: Column[str] | None = None,
    ) -> "Batch":
        """With no trees."""
        empty, heads = Column.filled(EMPTY, len(forms)), np.full(len(forms), NO_HEAD, np.intp)
        tags = tags or Column.filled(NO_TAG, len(forms))
        return cls(frames, lengths, forms, miscs, tags, lemmas or empty, heads, empty)

    @classmethod
    def of(cls, sentences: Sequence[Sentence]) -> "Batch":
        """Without their trees, and without all that depends on those."""
        forms, lemmas, tags, miscs = columns_of(sentences)
        lengths = np.array([len(sentence.words) for sentence in sentences], np.intp)
        frames, whole_tags = list(map(Frame.of, sentences)), Column.of(tags).map(Tag._make)
        return cls.bare(frames, lengths, Column.of(forms), miscs, whole_tags, Column.of(lemmas))

    @cached_property
    def starts(self) -> Rows:
        """The row of each sentence's first word."""
        return np.cumsum(self.lengths) - self.lengths

    @cached_property
    def segments(self) -> NDArray[np.int32]:
        """The number of each word's sentence."""
        return np.repeat(np.arange(len(self.lengths), dtype=np.int32), self.lengths)

    def count(self, flags: NDArray[np.bool_]) -> Rows:
        """The flagged words in each sentence."""
        return np.bincount(self.segments[flags], minlength=len(self.lengths))

    def rows(self, sentences: Rows) -> Rows:
        return ranges(self.starts[sentences], self.lengths[sentences])

    def select(self, sentences: Rows) -> "Batch":
        """The sentences with these numbers, which may come in any order and more than once."""
        rows = self.rows(sentences)
        return Batch(
            decoded(self.frames, sentences),
            self.lengths[sentences],
            self.forms.select(rows),
            decoded(self.miscs, rows),
            self.tags.select(rows),
            self.lemmas.select(rows),
            self.heads[rows],
            self.labels.select(rows),
        )

    def followed_by(self, other: "Batch") -> "Batch":
        return Batch(
            self.frames + other.frames,
            np.append(self.lengths, other.lengths),
            self.forms.followed_by(other.forms),
            self.miscs + other.miscs,
            self.tags.followed_by(other.tags),
            self.lemmas.followed_by(other.lemmas),
            np.append(self.heads, other.heads),
            self.labels.followed_by(other.labels),
        )

    def sentences(self) -> list[Sentence]:
        words = make_words(self.lengths.tolist(), *self._cells(self.tags.map(tuple), self.labels))
        edges = pairwise([*self.starts.tolist(), len(self.forms)])
        return [each.around(words[a:b]) for each, (a, b) in zip(self.frames, edges, strict=True)]

    def conllu(self) -> list[str]:
        """The text of each sentence, with no Word made on the way."""
        if any(frame.original is not None for frame in self.frames):
            return list(map(standalone_conllu, self.sentences()))
        openings = ["\n".join([*frame.comments, ""]) for frame in self.frames]
        range_lines = {
            start + token.first - 1: f"{range_line(token)}\n"
            for frame, start in zip(self.frames, self.starts.tolist(), strict=True)
            for token in frame.multiwords
        }
        tags = self.tags.map(lambda tag: "\t".join(["", *tag, ""]))
        cells = self._cells(tags, self.labels.map(f"\t{{}}\t{EMPTY}\t".format))
        return conllu_texts(self.lengths.tolist(), openings, range_lines, *cells)

    def _cells(self, tags: Column[Value], labels: Column[str]) -> list[Sequence[object]]:
        columns = self.forms, self.lemmas, tags, self.heads, labels
        return [*(each.tolist() for each in columns), self.miscs]
