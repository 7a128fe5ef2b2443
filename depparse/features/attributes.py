"""What a template can read from a word, and those values as a matrix of hashes."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from depparse.batch.batch import Batch, Tag
from depparse.batch.column import Column, Memo, Value
from depparse.batch.loops import copy_cells, joined_bytes
from depparse.corpus.sentence import EMPTY
from depparse.corpus.word import Word, item_value
from depparse.features.sliding import FeatureColumns
from depparse.features.spelling import (
    SPELLING,
    hash_text,
    plain,
    plain_hashes,
    shape,
    spelling_rows,
    spelling_table,
)
from depparse.startup import lazy_pattern

Hashes: TypeAlias = NDArray[np.uint32]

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
        spelled = [place for place, name in enumerate(names) if name in SPELLING]
        self._spelled = [(SPELLING.index(names[place]), place) for place in spelled]
        self._lemmas = [(0, place) for place, name in enumerate(names) if name == "lemma"]
        others = [p for p, name in enumerate(names) if name not in SPELLING and name != "lemma"]
        self._of_form, self._of_tag = (
            list(enumerate(p for p in others if (self._attributes[p].field == "form") == of_form))
            for of_form in (True, False)
        )
        self._form_rows, self._tag_rows = Memo(self._form_row), Memo(self._tag_row)

    def __reduce__(self) -> tuple[type["WordEncoder"], tuple[list[str]]]:
        return WordEncoder, (self.names,)

    def encode(self, batch: Batch) -> Hashes:
        forms, lemmas, tags = batch.forms, batch.lemmas, batch.tags
        rows = np.empty((len(forms), len(self.names)), np.uint32)
        if places := self._spelled:
            copy_cells(spelling_rows(forms.values), forms.codes, rows, places)
        if places := self._lemmas:
            copy_cells(plain_hashes(lemmas.values), lemmas.codes, rows, places)
        if places := self._of_form:
            copy_cells(
                hash_rows(self._form_rows, forms.values, len(places)), forms.codes, rows, places
            )
        if places := self._of_tag:
            copy_cells(
                hash_rows(self._tag_rows, tags.values, len(places)), tags.codes, rows, places
            )
        return rows

    def values(self, word: Word) -> list[str]:
        """The strings behind a word's row."""
        return [derive(plain(getattr(word, field))) for field, derive in self._attributes]

    def _form_row(self, form: str) -> bytes:
        return _packed(self._attributes[place].derive(plain(form)) for _, place in self._of_form)

    def _tag_row(self, tag: Tag) -> bytes:
        attributes = (self._attributes[place] for _, place in self._of_tag)
        return _packed(derive(plain(getattr(tag, field))) for field, derive in attributes)


def _packed(values: Iterable[str]) -> bytes:
    return array("I", map(hash_text, values)).tobytes()


def spellings(forms: Iterable[str]) -> dict[str, Hashes]:
    return dict(zip(SPELLING, spelling_rows(list(forms)).T, strict=True))


def spelling_columns(forms: Column[str]) -> FeatureColumns:
    columns = FeatureColumns(len(forms.codes))
    columns.add(SPELLING, spelling_table(forms.values, forms.codes))
    return columns


def hash_rows(memo: Memo[Value, bytes], values: Iterable[Value], width: int) -> Hashes:
    return np.frombuffer(joined_bytes(memo, values, 4 * width), np.uint32).reshape(-1, width)
