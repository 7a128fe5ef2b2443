"""A batch as Grew sees it: nodes with features, and labelled edges.

Each sentence has an anchor node before its words. A node is known by its place in the batch.
"""

from collections.abc import Callable, Sequence
from functools import cached_property, partial
from operator import attrgetter
from typing import TypeAlias

import numpy as np

from depparse.batch.batch import Batch, SentenceInfo
from depparse.batch.column import Column, Memo, Rows, ranges
from depparse.corpus.sentence import EMPTY
from depparse.corpus.word import item_value
from depparse.transitions.projectivity import is_projective

Values: TypeAlias = Column[str | None]  # None where a feature is absent

ANCHOR_FORM, ENHANCED = "__0__", "E:"
_MISC = "__MISC__"
# UD's universal features. An item of MISC with such a name needs the prefix above.
_UNIVERSAL_FEATURES = frozenset(
    "Abbr Animacy Aspect Case Clusivity Definite Degree Deixis DeixisRef Evident ExtPos Foreign "
    "Gender Mood NounClass NumType Number Person Polarity Polite Poss PronType Reflex Tense Typo "
    "VerbForm Voice".split()
)


class Graph:
    """The edges are the trees' own, and `with_enhanced` then those of DEPS."""

    def __init__(self, batch: Batch, with_enhanced: bool) -> None:
        self.batch, self.size = batch, len(batch.heads) + len(batch.lengths)
        self.anchors = batch.starts + np.arange(len(batch.lengths))
        self.words = np.arange(len(batch.heads)) + batch.segments + 1  # the node of each word
        self.heads = np.repeat(self.anchors, batch.lengths) + batch.heads
        self.dependents, self.labels = self.words, batch.labels
        self.parents = np.arange(self.size)
        self.parents[self.words] = self.heads
        if with_enhanced:
            self._add_enhanced()
        self._features: dict[tuple[bool, str], Values] = {}

    def _add_enhanced(self) -> None:
        batch, arcs = self.batch, list(map(_ARCS.__getitem__, self.batch.deps.values))
        counts = np.array(list(map(len, arcs)), np.intp)
        flat, codes = [arc for own in arcs for arc in own], batch.deps.codes
        chosen = ranges((np.cumsum(counts) - counts)[codes], counts[codes])
        rows = np.repeat(np.arange(len(codes)), counts[codes])
        heads = np.array([head for head, _ in flat], np.intp)[chosen]
        sentences = batch.segments[rows]
        kept = heads <= batch.lengths[sentences]
        labels = Column.of(label for _, label in flat).select(chosen[kept])
        self.heads = np.append(self.heads, (self.anchors[sentences] + heads)[kept])
        self.dependents = np.append(self.dependents, self.words[rows[kept]])
        self.labels = self.labels.followed_by(labels)

    @cached_property
    def sentences(self) -> Rows:
        """The sentence of each node."""
        return np.repeat(np.arange(len(self.anchors)), self.batch.lengths + 1)

    def values(self, feature: str, of_edges: bool) -> Values:
        if (key := (of_edges, feature)) not in self._features:
            self._features[key] = self._of_edges(feature) if of_edges else self._of_nodes(feature)
        return self._features[key]

    def _of_edges(self, feature: str) -> Values:
        if feature in ("length", "delta"):
            deltas = self.dependents - self.heads
            return Column.of((abs(deltas) if feature == "length" else deltas).tolist()).map(str)
        return self.labels.map(partial(_label_feature, feature))

    def _of_nodes(self, feature: str) -> Values:
        scope, dot, name = feature.partition(".")
        if dot:
            found = self._metadata(name) if scope == "meta" else self._structure(name)
            return Column.of(found).select(self.sentences)
        words = self._of_words(feature)
        codes = np.full(self.size, len(words.values))
        codes[self.words] = words.codes
        return Column([*words.values, ANCHOR_FORM if feature == "form" else None], codes)

    def _of_words(self, feature: str) -> Values:
        batch = self.batch
        if feature in ("form", "wordform"):
            return batch.forms.map(str)
        if feature == "textform":
            return Column.of(_text_forms(batch))
        if feature == "lemma":
            return batch.lemmas.map(_filled)
        if feature in ("upos", "xpos"):
            return batch.tags.map(attrgetter(feature)).map(_filled)
        name, _, layer = feature.removeprefix(_MISC).partition("__")
        read: Callable[[str], str | None] = partial(
            item_value, name=f"{name}[{layer}]" if layer else name
        )
        in_feats = batch.tags.map(
            lambda tag: None if feature.startswith(_MISC) else read(tag.feats)
        )
        if name in _UNIVERSAL_FEATURES and not feature.startswith(_MISC):
            return in_feats
        in_misc = Column.of(map(read, batch.miscs))
        return in_feats.paired(in_misc).map(lambda both: both[1] if both[0] is None else both[0])

    def _metadata(self, key: str) -> list[str | None]:
        return [_metadata(info, key) for info in self.batch.info]

    def _structure(self, name: str) -> list[str | None]:
        """A value for each sentence that has the property. Under its anchor, each is one tree."""
        if name != "projective":
            return [None if name == "cyclic" else "yes"] * len(self.anchors)
        trees = np.split(self.batch.heads, self.batch.starts[1:])
        return ["yes" if is_projective(heads.tolist()) else None for heads in trees]


def _arcs(deps: str) -> Sequence[tuple[int, str]]:
    """The heads and labels in a cell of DEPS, but for those of empty nodes."""
    items = (item.partition(":") for item in deps.split("|"))
    return [
        (int(h), ENHANCED + label)
        for h, _, label in items
        if label and h.isdecimal() and len(h) < 10
    ]


_ARCS = Memo(_arcs)


def _label_feature(feature: str, label: str) -> str | None:
    plain, _, deep = label.removeprefix(ENHANCED).partition("@")
    relation, _, subtype = plain.partition(":")
    is_enhanced = "yes" * label.startswith(ENHANCED)
    parts = {"label": label, "1": relation, "2": subtype, "deep": deep, "enhanced": is_enhanced}
    return parts[feature] or None


def _filled(cell: str) -> str | None:
    return None if cell == EMPTY else cell


def _text_forms(batch: Batch) -> list[str | None]:
    """A multiword token's form is its first word's, and the others have `_`."""
    forms: list[str | None] = list(batch.forms.tolist())
    for info, start in zip(batch.info, batch.starts.tolist(), strict=True):
        for token in info.multiwords:
            own = [token.form, *[EMPTY] * (token.last - token.first)]
            forms[start + token.first - 1 : start + token.last] = own
    return forms


def _metadata(info: SentenceInfo, key: str) -> str | None:
    found = info.sentence([]).metadata(key)
    return {"document": info.document, "file": info.source}.get(key) if found is None else found
