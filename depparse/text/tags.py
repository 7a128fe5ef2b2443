"""What the taggers share: the joint tag, and the rule for which columns need filling."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from depparse.corpus.sentence import EMPTY, Sentence
from depparse.corpus.word import Word
from depparse.errors import warn
from depparse.files.archive import State, column_values
from depparse.text.wordwise import apply_tags, lacks_tags

MAX_JOINT_TAGS = 1_000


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


def tags_of(sentences: Sequence[Sentence]) -> list[Tag]:
    """Of every word. Equal tags are one object, since there may be millions."""
    shared: dict[Tag, Tag] = {}
    tags = (Tag.of(word) for sentence in sentences for word in sentence.words)
    return [shared.setdefault(tag, tag) for tag in tags]


def is_tagged(sentence: Sentence) -> bool:
    return any(word.pos != EMPTY for word in sentence.words)


def commonest_tags(sentences: Sequence[Sentence]) -> list[Tag]:
    """For a tagger that has a class for each joint tag."""
    counts = Counter(tags_of(list(filter(is_tagged, sentences)) or sentences))
    if len(counts) > MAX_JOINT_TAGS:
        warn(f"the tagger learns the {MAX_JOINT_TAGS:,} commonest of {len(counts):,} joint tags")
    return [tag for tag, _ in counts.most_common(MAX_JOINT_TAGS)]


def clear_tags(sentences: Sequence[Sentence], *, lemmas: bool) -> None:
    for sentence in sentences:
        for word in sentence.words:
            word.upos = word.xpos = word.feats = EMPTY
            word.lemma = EMPTY if lemmas else word.lemma


def fill_tags(tagger: Tagger, sentences: Sequence[Sentence]) -> None:
    """Predict the tags that are missing, and leave the others."""
    known = [any(tag[column] != EMPTY for tag in tagger.tags) for column in range(3)]
    if wanting := [sentence for sentence in sentences if lacks_tags(sentence.words, *known)]:
        apply_tags(wanting, tagger.predict(wanting))


def forms_to_tag(sentences: Sequence[Sentence]) -> list[str]:
    """A sentence in capitals reads as one in lower case, or every word would look like a name."""
    forms: list[str] = []
    for sentence in sentences:
        own = [word.form for word in sentence.words]
        forms += map(str.lower, own) if len(own) > 2 and "".join(own).isupper() else own
    return forms


def fold_numbers(sentences: Sequence[Sentence], folds: int) -> NDArray[np.intp]:
    """Each word's fold. Runs of sentences stay together, as a document's rare words do."""
    run = max(1, min(len(sentences) // (4 * folds), 50))
    return np.repeat(np.arange(len(sentences)) // run % folds, [len(each) for each in sentences])
