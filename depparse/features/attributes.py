"""What a template can read from a word, and those values as a matrix of hashes."""

import re
import unicodedata
import zlib
from array import array
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from depparse.corpus.sentence import EMPTY, Word, item_value

Hashes: TypeAlias = NDArray[np.uint32]
Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")

# Typography that should not change a parse: quotes are straightened, invisible marks dropped.
PLAIN_CHARACTERS = str.maketrans("‘’‚‛ʼ“”„‟", "'''''\"\"\"\"", "\xad\u200b\u200e\u200f\u2060\ufeff")
_AFFIX = re.compile(r"(prefix|suffix)([1-9])")
_FEATURE_NAME = re.compile(r"[A-Z][A-Za-z0-9]*(\[[a-z0-9]+\])?")


class Attribute(NamedTuple):
    field: str
    derive: Callable[[str], str] = str


class Memo(dict[Key, Value]):
    """A function's results as a dict, emptied when full so that memory stays flat."""

    def __init__(self, function: Callable[[Key], Value], capacity: int = 50_000) -> None:
        self.function, self.capacity = function, capacity

    def __missing__(self, key: Key) -> Value:
        if len(self) >= self.capacity:
            self.clear()
        value = self[key] = self.function(key)
        return value


def hash_text(text: str) -> int:
    return zlib.crc32(text.encode("utf-8", "surrogatepass"), 1)


def plain(form: str) -> str:
    if form.isascii():
        return form
    return unicodedata.normalize("NFC", form.translate(PLAIN_CHARACTERS)) or form


def character_shape(character: str) -> str:
    if character.isalpha():
        return "X" if character.isupper() else "x" if character.islower() else "o"
    return "9" if character.isdigit() else character


def shape(form: str) -> str:
    """`Xx-9` for `Covid-19`."""
    return "".join(kind for kind, _ in groupby(map(character_shape, form)))[:8]


ATTRIBUTES = {
    "form": Attribute("form"),
    "lower": Attribute("form", str.lower),
    "shape": Attribute("form", shape),
    **{name: Attribute(name) for name in ("lemma", "pos", "upos", "xpos", "feats")},
}


def find_attribute(name: str) -> Attribute | None:
    if affix := _AFFIX.fullmatch(name):
        length = int(affix[2])
        part = slice(length) if affix[1] == "prefix" else slice(-length, None)
        return Attribute("form", lambda form: form.lower()[part])
    if _FEATURE_NAME.fullmatch(name):
        return Attribute("feats", lambda feats: item_value(feats, name) or EMPTY)
    return ATTRIBUTES.get(name)


class WordEncoder:
    """Turns words into rows of hashes, a column for each named attribute."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = list(names)
        self._attributes = [find_attribute(name) or ATTRIBUTES[name] for name in names]
        self.fields = {attribute.field for attribute in self._attributes}
        self._memos = [self._memo(field) for field in sorted(self.fields)]

    def __reduce__(self) -> tuple[type["WordEncoder"], tuple[list[str]]]:
        return WordEncoder, (self.names,)

    def encode(self, words: Sequence[Word]) -> Hashes:
        rows = np.empty((len(words), len(self.names)), np.uint32)
        for field, columns, memo in self._memos:
            rows[:, columns] = hash_rows(memo, map(attrgetter(field), words), len(columns))
        return rows

    def values(self, word: Word) -> list[str]:
        """The strings behind a word's row."""
        return [derive(plain(getattr(word, field))) for field, derive in self._attributes]

    def _memo(self, field: str) -> tuple[str, list[int], Memo[str, bytes]]:
        columns = [i for i, attribute in enumerate(self._attributes) if attribute.field == field]
        derivations = [self._attributes[column].derive for column in columns]

        def row(value: str) -> bytes:
            value = plain(value)
            return packed_hashes([derive(value) for derive in derivations])

        return field, columns, Memo(row)


def packed_hashes(texts: Iterable[str]) -> bytes:
    return array("I", map(hash_text, texts)).tobytes()


def hash_rows(memo: Memo[Key, bytes], items: Iterable[Key], width: int) -> Hashes:
    return np.frombuffer(b"".join(map(memo.__getitem__, items)), np.uint32).reshape(-1, width)
