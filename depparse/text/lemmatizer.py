"""Lemmas from a dictionary, or for unknown words from the edit rule that a classifier picks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from depparse.corpus.sentence import Sentence
from depparse.corpus.word import Word
from depparse.features.attributes import Hashes
from depparse.features.spelling import SPELLING, hash_text, plain
from depparse.files.archive import State, column_values
from depparse.text.contractions import Contraction, context_of
from depparse.text.stage import Stage, spelling_columns
from depparse.text.wordwise import long_entry, look_up_lemmas

LEMMA_COLUMNS = (*SPELLING, "pos", "tag", "is_first")
_NEAR_MISS = 1.0  # in margins of the classifier
_CASINGS: dict[str, Callable[[str], str]] = {
    "lower": str.lower,
    "same": str,
    "capital": str.capitalize,
}


class EditRule(NamedTuple):
    """Change the case, then replace a prefix and a suffix: `gespielt` to `spielen`."""

    casing: str
    old_prefix: str
    new_prefix: str
    old_suffix: str
    new_suffix: str

    @classmethod
    def between(cls, form: str, lemma: str) -> "EditRule":
        rules = []
        for casing, recase in _CASINGS.items():
            old = recase(form)
            if old == lemma:
                return cls(casing, "", "", "", "")
            i, j, size = SequenceMatcher(None, old, lemma, autojunk=False).find_longest_match()
            rules.append(cls(casing, old[:i], lemma[:j], old[i + size :], lemma[j + size :]))
        return min(rules, key=lambda rule: len(rule.old_prefix + rule.old_suffix))

    def apply(self, form: str) -> str | None:
        form = _CASINGS[self.casing](form)
        start, end = len(self.old_prefix), len(form) - len(self.old_suffix)
        if start < end and form.startswith(self.old_prefix) and form.endswith(self.old_suffix):
            return self.new_prefix + form[start:end] + self.new_suffix
        return None


@dataclass(frozen=True)
class Lemmatizer:
    """The dictionary has entries by form and part of speech, and by whole tag for exceptions.

    `real_words` are the sorted hashes of the words seen in training. A word whose part of speech
    is in `name_tags` is its own lemma, unless a rule makes one of those from it.
    Models of format 1 have none of the last three.
    """

    dictionary: dict[str, str]
    rules: list[EditRule]
    stage: Stage
    name_tags: frozenset[str]
    real_words: Hashes
    contractions: dict[str, Contraction]

    def annotate(self, sentences: Sequence[Sentence]) -> None:
        """Fill in the lemmas that are missing."""
        unknown, contracted = look_up_lemmas(
            sentences, self.dictionary, self._has_exceptions, self.name_tags, self._contracted
        )
        for entry, places in contracted.items():
            contexts = [context_of(*place) for place in places]
            lemmas = self.contractions[self._contracted[entry]].choose(contexts)
            for (sentence, index), lemma in zip(places, lemmas, strict=True):
                sentence.words[index].lemma = lemma
        scores = self.stage.scores(lemma_columns(unknown), np.arange(len(unknown), dtype=np.int32))
        for word, row, best in zip(unknown, scores, scores.argmax(axis=1).tolist(), strict=True):
            form = plain(word.form)
            word.lemma = self.rules[best].apply(form) or self._best_fitting(form, row)
            if len(self.real_words) and not form.isdigit():
                word.lemma = self._checked(form, word, row)

    @cached_property
    def _has_exceptions(self) -> set[str]:
        return {entry.rsplit("\t", 2)[0] for entry in self.dictionary if entry.count("\t") > 1}

    @cached_property
    def _contracted(self) -> dict[str, str]:
        """The key of each contraction, by its entries in small letters and in capitals."""
        split = {key: key.partition("\t") for key in self.contractions}
        capitals = {f"{form.upper()}\t{pos}": key for key, (form, _, pos) in split.items()}
        return capitals | {key: key for key in self.contractions}

    def _best_fitting(self, form: str, scores: NDArray[np.int32]) -> str:
        ranked = np.argsort(-scores, kind="stable").tolist()
        return next(filter(None, (self.rules[number].apply(form) for number in ranked)), form)

    def _checked(self, form: str, word: Word, scores: NDArray[np.int32]) -> str:
        """A second look at a guessed lemma, for what is known of the word's parts and relatives."""
        if is_address(form):
            return form
        if word.pos in self.name_tags:
            is_known = word.lemma != form and word.lemma[0].isupper() and self._is_real(word.lemma)
            return word.lemma if is_known else form
        prefix, hyphen, last = form.lower().rpartition("-")  # `co-wrote`, or `Sang` in a title
        known = self.dictionary.get(f"{last}\t{word.pos}", "")
        if known.islower() and (not hyphen or (len(last) > 2 and word.lemma.islower())):
            return prefix + hyphen + known
        if word.lemma.lower() == form.lower() or self._is_real(word.lemma):
            return word.lemma
        floor = scores.max() - _NEAR_MISS / self.stage.scorer.scale
        near = np.flatnonzero(scores > floor)
        for number in near[np.argsort(-scores[near], kind="stable")].tolist():
            lemma: str | None = self.rules[number].apply(form)
            if lemma and lemma.lower() != form.lower() and self._is_real(lemma):
                return lemma
        return word.lemma

    def _is_real(self, lemma: str) -> bool:
        key = np.uint32(hash_text(lemma))
        return bool(self.real_words[self.real_words[:-1].searchsorted(key)] == key)

    @classmethod
    def from_state(cls, state: State) -> "Lemmatizer":
        rules = [EditRule(*rule) for rule in state["rules"]]
        column_values([*state["dictionary"].values(), *map("".join, rules)])
        if any(rule.casing not in _CASINGS for rule in rules):
            raise ValueError("an edit rule has an unknown casing")
        contractions = state.get("contractions", {})
        return cls(
            state["dictionary"],
            rules,
            Stage.from_state(state["stage"], LEMMA_COLUMNS, len(rules)),
            frozenset(state.get("name_tags", ())),
            np.array(state.get("real_words", ()), np.uint32).ravel(),
            {entry: Contraction.from_state(each) for entry, each in contractions.items()},
        )

    def to_state(self) -> State:
        return {
            "dictionary": self.dictionary,
            "rules": self.rules,
            "stage": self.stage.to_state(),
            "name_tags": sorted(self.name_tags),
            "real_words": self.real_words,
            "contractions": {entry: each.to_state() for entry, each in self.contractions.items()},
        }


def is_address(form: str) -> bool:
    """Of mail or of a web page."""
    return len(form) > 1 and ("@" in form or "://" in form or form.startswith("www."))


def lemma_columns(words: Sequence[Word]) -> dict[str, NDArray[Any]]:
    return spelling_columns(word.form for word in words) | {
        "pos": np.array([hash_text(word.pos) for word in words]),
        "tag": np.array([hash_text(long_entry(word.pos, word)) for word in words]),
        "is_first": np.array([word.id == 1 for word in words]),
    }
