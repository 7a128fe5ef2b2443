"""What the taggers share: the joint tag, and the rule for which columns need filling."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from depparse.corpus.sentence import EMPTY, Sentence, Word
from depparse.files.archive import State, column_values


class Tag(NamedTuple):
    upos: str
    xpos: str
    feats: str

    @classmethod
    def of(cls, word: Word) -> "Tag":
        return cls(word.upos, word.xpos, word.feats)

    @property
    def pos(self) -> str:
        return self.xpos if self.upos == EMPTY else self.upos

    def agrees_with(self, given: "Tag") -> bool:
        return all(theirs in (EMPTY, ours) for ours, theirs in zip(self, given, strict=True))


NO_TAG = Tag(EMPTY, EMPTY, EMPTY)


class Tagger(Protocol):
    @property
    def tags(self) -> Sequence[Tag]: ...

    def predict(self, sentences: Sequence[Sentence]) -> list[Tag]:
        """A tag for every word, which agrees with the columns that it has where one can."""

    def to_state(self) -> State: ...


def load_tags(rows: Any) -> list[Tag]:
    return [Tag(*column_values(row)) for row in rows]


def filled_columns(tags: Sequence[Tag]) -> list[str]:
    return [name for name in Tag._fields if any(getattr(tag, name) != EMPTY for tag in tags)]


def clear_tags(sentences: Sequence[Sentence], *, lemmas: bool) -> None:
    for sentence in sentences:
        for word in sentence.words:
            word.upos = word.xpos = word.feats = EMPTY
            word.lemma = EMPTY if lemmas else word.lemma


def fill_tags(tagger: Tagger, sentences: Sequence[Sentence]) -> None:
    """Predict the tags that are missing, and leave the others."""
    columns = filled_columns(tagger.tags)
    if wanting := [sentence for sentence in sentences if _lacks(sentence, columns)]:
        apply_tags(wanting, tagger.predict(wanting))


def apply_tags(sentences: Sequence[Sentence], tags: Sequence[Tag]) -> None:
    """An empty FEATS is a value, not a gap, on a tagged word in a sentence that has features."""
    remaining = iter(tags)
    for sentence in sentences:
        featureless = all(word.feats == EMPTY for word in sentence.words)
        for word, (upos, xpos, feats) in zip(sentence.words, remaining, strict=False):
            if word.feats == EMPTY and (featureless or word.pos == EMPTY):
                word.feats = feats
            if word.upos == EMPTY:
                word.upos = upos
            if word.xpos == EMPTY:
                word.xpos = xpos


def forms_to_tag(sentences: Sequence[Sentence]) -> list[str]:
    """A sentence in capitals reads as one in lower case, or every word would look like a name."""
    forms: list[str] = []
    for sentence in sentences:
        own = [word.form for word in sentence.words]
        forms += map(str.lower, own) if len(own) > 2 and "".join(own).isupper() else own
    return forms


def _lacks(sentence: Sentence, columns: list[str]) -> bool:
    return any(
        (all if name == "feats" else any)(getattr(word, name) == EMPTY for word in sentence.words)
        for name in columns
    )


def fold_numbers(sentences: Sequence[Sentence], folds: int) -> NDArray[np.intp]:
    """Each word's fold. Runs of sentences stay together, as a document's rare words do."""
    run = max(1, min(len(sentences) // (4 * folds), 50))
    return np.repeat(np.arange(len(sentences)) // run % folds, [len(each) for each in sentences])
