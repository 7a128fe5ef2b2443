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
from depparse.features.spelling import SPELLING, hash_text, plain
from depparse.files.archive import State, column_values
from depparse.text.stage import Stage, spelling_columns
from depparse.text.wordwise import long_entry, look_up_lemmas

LEMMA_COLUMNS = (*SPELLING, "pos", "tag", "is_first")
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
    """The dictionary has entries by form and part of speech, and by whole tag for exceptions."""

    dictionary: dict[str, str]
    rules: list[EditRule]
    stage: Stage

    def annotate(self, sentences: Sequence[Sentence]) -> None:
        """Fill in the lemmas that are missing."""
        unknown = look_up_lemmas(sentences, self.dictionary, self._has_exceptions)
        scores = self.stage.scores(lemma_columns(unknown), np.arange(len(unknown), dtype=np.int32))
        for word, row, best in zip(unknown, scores, scores.argmax(axis=1).tolist(), strict=True):
            form = plain(word.form)
            word.lemma = self.rules[best].apply(form) or self._best_fitting(form, row)

    @cached_property
    def _has_exceptions(self) -> set[str]:
        return {entry.rsplit("\t", 2)[0] for entry in self.dictionary if entry.count("\t") > 1}

    def _best_fitting(self, form: str, scores: NDArray[np.int32]) -> str:
        ranked = np.argsort(-scores, kind="stable").tolist()
        return next(filter(None, (self.rules[number].apply(form) for number in ranked)), form)

    @classmethod
    def from_state(cls, state: State) -> "Lemmatizer":
        rules = [EditRule(*rule) for rule in state["rules"]]
        column_values([*state["dictionary"].values(), *map("".join, rules)])
        if any(rule.casing not in _CASINGS for rule in rules):
            raise ValueError("an edit rule has an unknown casing")
        stage = Stage.from_state(state["stage"], LEMMA_COLUMNS, len(rules))
        return cls(state["dictionary"], rules, stage)

    def to_state(self) -> State:
        return {"dictionary": self.dictionary, "rules": self.rules, "stage": self.stage.to_state()}


def lemma_columns(words: Sequence[Word]) -> dict[str, NDArray[Any]]:
    return spelling_columns(word.form for word in words) | {
        "pos": np.array([hash_text(word.pos) for word in words]),
        "tag": np.array([hash_text(long_entry(word.pos, word)) for word in words]),
        "is_first": np.array([word.id == 1 for word in words]),
    }
