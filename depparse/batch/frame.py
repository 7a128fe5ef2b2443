"""What a sentence has beside its words."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from depparse.corpus.sentence import MultiwordToken, Sentence, without_ranking
from depparse.corpus.word import Word


class Frame(NamedTuple):
    """`original` is a sentence of another class, such as one with columns of its own."""

    comments: Sequence[str] = ()
    multiwords: Sequence[MultiwordToken] = ()
    source: str | None = None
    line: int | None = None
    number: int | None = None
    document: str | None = None
    original: Sentence | None = None

    @classmethod
    def of(cls, sentence: Sentence) -> "Frame":
        return cls(
            without_ranking(sentence.comments),
            sentence.multiwords,
            sentence.source,
            sentence.line,
            sentence.number,
            sentence.document,
            None if type(sentence) is Sentence else sentence,
        )

    def around(self, words: list[Word]) -> Sentence:
        if self.original is None:
            sentence = Sentence(words, [], [], [], self.source, self.line)
        else:
            sentence = replace(self.original, words=[]).without_tree()
        sentence.words, sentence.comments = words, list(self.comments)
        sentence.multiwords = list(map(MultiwordToken.copy, self.multiwords))
        sentence.number, sentence.document = self.number, self.document
        return sentence
