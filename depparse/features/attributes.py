"""What a template can read from a word, and those values as a matrix of hashes."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from operator import attrgetter
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from depparse.batch.batch import Batch
from depparse.batch.column import Column, Memo, Value
from depparse.batch.loops import joined_bytes
from depparse.corpus.sentence import EMPTY
from depparse.corpus.word import Word, item_value
from depparse.features.spelling import SPELLING, hash_text, plain, shape, spelling_hashes
from depparse.startup import lazy_pattern

Hashes: TypeAlias = NDArray[np.uint32]

_SPELLINGS = Memo(spelling_hashes)
_AFFIX = lazy_pattern(r"(prefix|suffix)([1-9])")
_FEATURE_NAME = lazy_pattern(r"[A-Z][A-Za-z0-9]*(\[[a-z0-9]+\])?")


class Attribute(NamedTuple):
    """A value that templates read: a function of one field of a word."""

    field: str
    derive: Callable[[str], str] = str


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
        self._spelled = [place for place, name in enumerate(names) if name in SPELLING]
        self._spellings = np.array([SPELLING.index(names[each]) for each in self._spelled], np.intp)
        memos = map(self._memo, sorted(self.fields))
        self._memos = [(field, places, memo) for field, places, memo in memos if places]

    def __reduce__(self) -> tuple[type["WordEncoder"], tuple[list[str]]]:
        return WordEncoder, (self.names,)

    def encode(self, batch: Batch) -> Hashes:
        rows = np.empty((len(batch.forms), len(self.names)), np.uint32)
        if self._spelled:
            by_form = spelling_rows(batch.forms.values)
            rows[:, self._spelled] = by_form.take(self._spellings, 1).take(batch.forms.codes, 0)
        whole = {"form": batch.forms, "lemma": batch.lemmas}
        for field, places, memo in self._memos:
            column = whole[field] if field in whole else batch.tags.map(attrgetter(field))
            rows[:, places] = hash_rows(memo, column.values, len(places)).take(column.codes, 0)
        return rows

    def values(self, word: Word) -> list[str]:
        """The strings behind a word's row."""
        return [derive(plain(getattr(word, field))) for field, derive in self._attributes]

    def _memo(self, field: str) -> tuple[str, list[int], Memo[str, bytes]]:
        places = [i for i, attribute in enumerate(self._attributes) if attribute.field == field]
        places = [place for place in places if place not in self._spelled]
        derivations = [self._attributes[place].derive for place in places]

        def row(value: str) -> bytes:
            value = plain(value)
            return array("I", [hash_text(derive(value)) for derive in derivations]).tobytes()

        return field, places, Memo(row)


def spelling_rows(forms: Iterable[str]) -> Hashes:
    """For each form, the hashes of SPELLING."""
    return hash_rows(_SPELLINGS, forms, len(SPELLING))


def spellings(forms: Iterable[str]) -> dict[str, Hashes]:
    return dict(zip(SPELLING, spelling_rows(forms).T, strict=True))


def spelling_columns(forms: Column[str]) -> dict[str, Hashes]:
    by_form = spelling_rows(forms.values)
    return dict(zip(SPELLING, by_form.T.take(forms.codes, 1), strict=True))


def hash_rows(memo: Memo[Value, bytes], values: Iterable[Value], width: int) -> Hashes:
    return np.frombuffer(joined_bytes(memo, values, 4 * width), np.uint32).reshape(-1, width)
