"""What a template can read from a word, and those values as a matrix of hashes."""

import re
from array import array
from collections.abc import Callable, Hashable, Iterable, Sequence
from operator import attrgetter
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from depparse.corpus.sentence import EMPTY
from depparse.corpus.word import Word, item_value
from depparse.features.spelling import hash_text, plain, shape

Hashes: TypeAlias = NDArray[np.uint32]
Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")

_AFFIX = re.compile(r"(prefix|suffix)([1-9])")
_FEATURE_NAME = re.compile(r"[A-Z][A-Za-z0-9]*(\[[a-z0-9]+\])?")


class Attribute(NamedTuple):
    field: str
    derive: Callable[[str], str] = str


class Memo(dict[Key, Value]):
    """A function's results as a dict, emptied when full so that memory stays flat."""

    def __init__(self, function: Callable[[Key], Value], capacity: int = 50_000) -> None:
        self.function, self.capacity = function, capacity

    def __reduce__(self) -> tuple[Any, ...]:
        return Memo, (self.function, self.capacity)

    def __missing__(self, key: Key) -> Value:
        if len(self) >= self.capacity:
            self.clear()
        value = self[key] = self.function(key)
        return value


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
            return array("I", [hash_text(derive(value)) for derive in derivations]).tobytes()

        return field, columns, Memo(row)


def hash_rows(memo: Memo[Key, bytes], items: Iterable[Key], width: int) -> Hashes:
    return np.frombuffer(b"".join(map(memo.__getitem__, items)), np.uint32).reshape(-1, width)
