"""Python's collections as input: documents for `parse_documents`, sentences for `parse`."""

import re
from collections.abc import ItemsView, Iterable, Iterator, Mapping
from copy import copy
from typing import Any

from depparse.corpus.comments import in_documents, supply_comments
from depparse.corpus.sentence import Sentence
from depparse.corpus.tokenlists import SentenceLike, as_sentence, is_sentence
from depparse.files.records import Record, without_surrogates
from depparse.startup import lazy_pattern

_USE_DOCUMENTS = (
    "parse takes one text, or sentences as lists of words. For many texts, call "
    "model.parse_documents(texts), with strings, (id, text) pairs, a mapping or a Series"
)
_FROM_RECORDS = 'model.parse_documents((row["id"], row["text"]) for row in rows)'
_FROM_FRAME = 'model.parse_documents(frame.set_index("id")["text"])'
# A word may hold spaces, as "t. o. m." and Vietnamese words do, but it does not read like these.
_PROSE = lazy_pattern(r"\S+(?:\s+\S+){5}|\S\s.*\w\w\w[.!?]\W*$", re.DOTALL)


def records_of(texts: Any) -> Iterator[Record]:
    """A record for each text. One with no id of its own gets its number, from 1."""
    if isinstance(texts, str | bytes):
        raise TypeError("parse_documents takes many texts; for one, call model.parse(text)")
    if hasattr(texts, "columns"):
        raise TypeError(f"choose the table's column of texts: {_FROM_FRAME}")
    items = texts.items() if hasattr(texts, "items") else texts
    return (_record(number, item) for number, item in enumerate(items, 1))


def sentences_given(source: Any) -> tuple[list[SentenceLike], list[Sentence]]:
    """The sentences in the types that they came in, and as Sentences."""
    if hasattr(source, "columns"):
        raise TypeError(f"{_USE_DOCUMENTS}: {_FROM_FRAME}")
    if isinstance(source, Mapping | ItemsView):
        raise TypeError(_USE_DOCUMENTS)
    items = [source] if is_sentence(source) else source
    given = [
        item if is_sentence(item) else _from_words(item, number, isinstance(source, zip))
        for number, item in enumerate(items, 1)
    ]
    return given, list(in_documents(copy(as_sentence(each)) for each in given))


def _record(number: int, item: Any) -> Record:
    if isinstance(item, Mapping):
        raise TypeError(f"item {number} is a record; choose its id and text: {_FROM_RECORDS}")
    name, text = item if isinstance(item, tuple | list) and len(item) == 2 else (None, item)
    if not isinstance(text, str):
        if not _is_missing(text):
            raise TypeError(
                f"item {number} should be a text or an (id, text) pair, but has {text!r:.60}"
            )
        text = ""
    return Record(str(number if _is_missing(name) else name), without_surrogates(str(text)))


def _is_missing(value: Any) -> bool:
    """None, NaN, or pandas' NA."""
    is_nan = isinstance(value, float) and value != value
    return value is None or is_nan or type(value).__name__ in ("NAType", "NaTType")


def _from_words(item: Any, number: int, zipped: bool) -> Sentence:
    if isinstance(item, Mapping):
        raise TypeError(f"{_USE_DOCUMENTS}: {_FROM_RECORDS}")
    if isinstance(item, str) or not isinstance(item, Iterable):
        raise TypeError(f"expected a list of words, not {item!r:.40}: {_USE_DOCUMENTS}")
    words = list(item)
    if not all(isinstance(word, str) and not _is_prose(word) for word in words) or (
        len(words) == 2 and (zipped or len(words[1].split()) > (1 if type(item) is tuple else 2))
    ):
        raise TypeError(f"{item!r:.60} is not a list of words: {_USE_DOCUMENTS}")
    sentence = Sentence.from_words(words)
    supply_comments(sentence, number)
    return sentence


def _is_prose(word: str) -> bool:
    return " " in word and (len(word) > 200 or bool(_PROSE.search(word)))
