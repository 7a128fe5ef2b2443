"""A word as the lemmatizer sees it, and its keys in the dictionary."""

from typing import NamedTuple

from depparse.batch.tag import Tag
from depparse.corpus.word import Word
from depparse.features.spelling import plain

ANY_FEATURES = "*"


class WordType(NamedTuple):
    form: str
    tag: Tag
    is_first: bool

    @classmethod
    def of(cls, word: Word) -> "WordType":
        return cls(word.form, Tag.of(word), word.id == 1)


def short_entry(form: str, pos: str) -> str:
    return f"{plain(form)}\t{pos}"


def long_entry(entry: str, tag: Tag | Word) -> str:
    return f"{entry}\t{tag.xpos}\t{tag.feats}"
