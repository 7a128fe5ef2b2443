"""The three columns that a tagger fills, as one value."""

from typing import NamedTuple

from depparse.corpus.sentence import EMPTY
from depparse.corpus.word import Word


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
