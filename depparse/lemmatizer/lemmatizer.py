"""Lemmas from a dictionary, or for unknown words from the edit rule that a classifier picks."""

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import compress, islice
from operator import not_
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from depparse.batch.batch import Batch, Tag
from depparse.batch.column import CAPACITY, Column, Memo, Rows, flagged, ranges
from depparse.batch.component import DEFAULTS, Component, Options
from depparse.batch.loops import rows_with, word_types
from depparse.corpus.sentence import EMPTY
from depparse.corpus.word import Word
from depparse.features.attributes import Hashes, hash_rows, spelling_columns
from depparse.features.spelling import SPELLING, hash_text, plain
from depparse.features.window import Columns
from depparse.files.archive import State, column_values
from depparse.learning.classifier import WindowClassifier
from depparse.learning.tables import ColumnTable
from depparse.lemmatizer.contractions import SPAN, Context, Contraction, Neighbour, context_of
from depparse.lemmatizer.endings import Endings, by_analogy
from depparse.lemmatizer.lookup import LemmaTable, long_entry
from depparse.startup import light_dataclass


class WordType(NamedTuple):
    """All that a word's lemma depends on, contractions aside."""

    form: str
    tag: Tag
    is_first: bool

    @classmethod
    def of(cls, word: Word) -> "WordType":
        return cls(word.form, Tag.of(word), word.id == 1)


LEMMA_COLUMNS = (*SPELLING, "pos", "tag", "is_first")
_NEAR_MISS = 1.0  # in margins of the classifier
_CASINGS: dict[str, Callable[[str], str]] = {
    "lower": str.lower,
    "same": str,
    "capital": str.capitalize,
}


_TypeKey = tuple[str, Tag, bool]  # what a WordType holds


class EditRule(NamedTuple):
    """Change the case, then replace a prefix and a suffix: `gespielt` to `spielen`."""

    casing: str
    old_prefix: str
    new_prefix: str
    old_suffix: str
    new_suffix: str

    @classmethod
    def between(cls, form: str, lemma: str) -> "EditRule":
        from difflib import SequenceMatcher  # which parsing need not wait for

        rules = []
        for casing, recase in _CASINGS.items():
            old = recase(form)
            if old == lemma:
                return cls(casing, "", "", "", "")
            i, j, size = SequenceMatcher(None, old, lemma, autojunk=False).find_longest_match()
            rules.append(cls(casing, old[:i], lemma[:j], old[i + size :], lemma[j + size :]))
        return min(rules, key=lambda rule: len(rule.old_prefix + rule.old_suffix))

    def apply(self, form: str) -> str | None:
        casing, old_prefix, new_prefix, old_suffix, new_suffix = self
        form = _CASINGS[casing](form)
        stem = form.removeprefix(old_prefix).removesuffix(old_suffix)
        if stem and len(stem) == len(form) - len(old_prefix) - len(old_suffix):
            return new_prefix + stem + new_suffix
        return None


@light_dataclass
class Lemmatizer(Component):
    """The component that fills missing lemmas, or with `retag` all of them.

    The dictionary has entries by form and part of speech, and by whole tag for exceptions.
    `real_words` are the sorted hashes of the words seen in training; if there are any, guesses are
    checked against them. An unknown word whose part of speech is in `name_tags` is its own lemma.
    If there are `endings`, they are asked before the classifier.
    """

    name, needs, fills = "lemmatizer", ("forms", "tags"), ("lemmas",)

    dictionary: dict[str, str]
    rules: list[EditRule]
    classifier: WindowClassifier
    name_tags: frozenset[str]
    real_words: Hashes
    contractions: dict[str, Contraction]
    endings: Endings

    def __call__(self, batch: Batch, options: Options = DEFAULTS) -> Batch:
        types = Column(*word_types(batch.forms, batch.tags, batch.segments))
        if options.retag or batch.lemmas.values == [EMPTY]:
            lemmas = Column(self._lemmas_of(types.values), types.codes)
        else:
            types = types.select(is_missing := batch.lemmas.flags(EMPTY.__eq__))
            found = Column(self._lemmas_of(types.values), types.codes)
            lemmas = batch.lemmas.replaced(is_missing, found)
        return batch.changed(lemmas=self._with_contractions(batch, lemmas))

    def _with_contractions(self, batch: Batch, lemmas: Column[str]) -> Column[str]:
        """Puts a lemma for each contraction's key, which alone has a tab."""
        codes: dict[str, list[int]] = {}
        for code in rows_with(lemmas.values, "\t"):
            codes.setdefault(lemmas.values[code], []).append(code)
        for key in filter(codes.__contains__, self.contractions) if codes else ():
            rows = flagged((lemmas.codes == np.array(codes[key])[:, None]).any(axis=0))
            chosen = self.contractions[key].choose(_contexts(batch, lemmas, rows))
            lemmas = lemmas.replaced(rows, Column.of(chosen))
        return lemmas

    def _lemmas_of(self, types: list[_TypeKey]) -> list[str]:
        """The lemma of each type, or for a contraction its key: its lemma depends on context."""
        lemmas, places = self._table.look_up(types, self._guesses)
        if places:
            unknown = [types[place] for place in places]
            if len(self._guesses) >= CAPACITY:
                self._guesses.clear()
            for place, word, lemma in zip(places, unknown, self._guessed(unknown), strict=True):
                lemmas[place] = self._guesses[word] = lemma
        return lemmas

    def _guessed(self, words: list[_TypeKey]) -> list[str]:
        """The lemmas of unknown words: by analogy where there is one, else by the classifier."""
        if not self.endings:
            return self._classified(words)
        lemmas = [by_analogy(self.endings, plain(form), tag) for form, tag, _ in words]
        rest = iter(self._classified(list(compress(words, map(not_, lemmas)))))
        return [lemma or next(rest) for lemma in lemmas]

    def _classified(self, words: list[_TypeKey]) -> list[str]:
        if not words:
            return []
        scores = self.classifier.scores(lemma_columns(words), np.arange(len(words), dtype=np.int32))
        lemmas, is_checked = [], len(self.real_words) > 0
        for (form, tag, _), row, best in zip(words, scores, scores.argmax(1).tolist(), strict=True):
            lemma = self.rules[best].apply(form := plain(form)) or self._best_fitting(form, row)
            if is_checked and not form.isdigit():
                lemma = self._checked(form, tag.pos, lemma, row)
            lemmas.append(lemma)
        return lemmas

    @cached_property
    def _table(self) -> LemmaTable:
        keeps_names = len(self.real_words) > 0
        return LemmaTable(self.dictionary, self.contractions, self.name_tags, keeps_names)

    @cached_property
    def _guesses(self) -> dict[_TypeKey, str]:
        return {}

    def _best_fitting(self, form: str, scores: NDArray[np.int32]) -> str:
        ranked = np.argsort(-scores, kind="stable").tolist()
        return next(filter(None, (self.rules[number].apply(form) for number in ranked)), form)

    def _checked(self, form: str, pos: str, guess: str, scores: NDArray[np.int32]) -> str:
        """A second look at a guessed lemma, for what is known of the word's parts and relatives."""
        prefix, hyphen, last = form.lower().rpartition("-")  # `co-wrote`, or `Sang` in a title
        known = self.dictionary.get(f"{last}\t{pos}", "")
        if known.islower() and (not hyphen or (len(last) > 2 and guess.islower())):
            return prefix + hyphen + known
        if guess.lower() == form.lower() or self._is_real(guess):
            return guess
        floor = scores.max() - _NEAR_MISS / self.classifier.linear.scale
        near = flagged(scores > floor)
        for number in near[(-scores[near]).argsort(kind="stable")].tolist():
            lemma: str | None = self.rules[number].apply(form)
            if lemma and lemma.lower() != form.lower() and self._is_real(lemma):
                return lemma
        return guess

    def _is_real(self, lemma: str) -> bool:
        return self._real_words.number(hash_text(lemma)) > 0

    @cached_property
    def _real_words(self) -> ColumnTable:
        return ColumnTable(self.real_words)

    @classmethod
    def from_state(cls, state: State) -> "Lemmatizer":
        rules = [EditRule(*rule) for rule in state["rules"]]
        column_values([*state["dictionary"].values(), *map("".join, rules)])
        if any(rule.casing not in _CASINGS for rule in rules):
            raise ValueError("an edit rule has an unknown casing")
        contractions, endings = state["contractions"], state.get("endings", {})
        column_values([f"+{ending}" for ending in map(str.__str__, endings.values())])
        return cls(
            state["dictionary"],
            rules,
            WindowClassifier.from_state(state["stage"], LEMMA_COLUMNS, len(rules)),
            frozenset(state["name_tags"]),
            np.array(state["real_words"], np.uint32).ravel(),
            {entry: Contraction.from_state(each) for entry, each in contractions.items()},
            endings,
        )

    def to_state(self) -> State:
        return {
            "dictionary": self.dictionary,
            "rules": self.rules,
            "stage": self.classifier.to_state(),
            "name_tags": sorted(self.name_tags),
            "real_words": self.real_words,
            "contractions": {entry: each.to_state() for entry, each in self.contractions.items()},
            "endings": self.endings,
        }


def _tag_hashes(tag: Tag) -> bytes:
    return np.array([hash_text(tag.pos), hash_text(long_entry(tag.pos, tag))], np.uint32).tobytes()


_TAG_HASHES = Memo(_tag_hashes)


def lemma_columns(words: Sequence[_TypeKey]) -> Columns:
    columns = spelling_columns(Column([form for form, _, _ in words], np.arange(len(words))))
    columns.add(("pos", "tag"), hash_rows(_TAG_HASHES, [tag for _, tag, _ in words], 2).T)
    columns["is_first"] = np.array([is_first for _, _, is_first in words], np.uint32)
    return columns


def _contexts(batch: Batch, lemmas: Column[str], rows: Rows) -> list[Context]:
    numbers = batch.segments[rows]
    firsts = np.maximum(rows - 1, batch.starts[numbers])
    lengths = np.minimum(rows + SPAN + 1, (batch.starts + batch.lengths)[numbers]) - firsts
    near = ranges(firsts, lengths)
    forms, tags = batch.forms.select(near).tolist(), batch.tags.select(near).tolist()
    words = map(Neighbour, forms, tags, lemmas.select(near).tolist())
    return [
        context_of(list(islice(words, length)), index)
        for length, index in zip(lengths.tolist(), (rows - firsts).tolist(), strict=True)
    ]
