"""Expands tokens such as `du` and `don't` into the words that the treebank gives them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from depparse.corpus.sentence import MultiwordToken, Sentence
from depparse.corpus.word import Word
from depparse.features.attributes import Memo
from depparse.features.spelling import SPELLING, plain
from depparse.features.window import segment_numbers
from depparse.files.archive import State, column_values
from depparse.text.stage import Stage, spelling_columns

_MAX_CLITICS = 5


class Expansion(NamedTuple):
    """Replaces the whole token `pattern` with `words`; if that is "", cuts `words` off the end."""

    pattern: str
    words: tuple[str, ...]

    @classmethod
    def between(cls, token: str, words: Sequence[str]) -> "Expansion":
        token, words = plain(token).lower(), tuple(plain(word).lower() for word in words)
        return cls("", words[1:]) if "".join(words) == token else cls(token, words)

    def apply(self, token: str) -> list[str]:
        if self.pattern:
            if token.isupper() and len(token) > 1:
                return [word.upper() for word in self.words]
            first, *rest = self.words
            return [first.capitalize() if token[0].isupper() else first, *rest]
        parts: list[str] = []
        for word in reversed(self.words):  # cut from the token as typed
            cuts = range(len(token) - 1, 0, -1)
            if not (cut := next((c for c in cuts if plain(token[c:]).lower() == word), 0)):
                break
            token, parts = token[:cut], [token[cut:], *parts]
        return [token, *parts]


@dataclass(frozen=True)
class MultiwordExpander:
    """Class 0 of the stage leaves a token whole, and class i + 1 is expansion i.

    With `repeats`, what is left of a contraction may be one too: `I'd've`.
    """

    expansions: list[Expansion]
    stage: Stage
    repeats: bool

    @cached_property
    def _choices(self) -> Memo[str, list[int]]:
        return choices_among(self.expansions)

    def expand(self, sentences: Sequence[Sentence]) -> None:
        words = [word for sentence in sentences for word in sentence.words]
        forms, segments = [word.form for word in words], segment_numbers(sentences)
        choices = list(map(self._choices.__getitem__, forms))
        is_open = np.fromiter(map(bool, choices), bool, len(choices))
        scores = self.stage.scores(spelling_columns(forms), segments, is_open)
        places = np.flatnonzero(is_open)
        doubtful = scores.argmax(axis=1) > 0
        doubtful |= np.array([self._is_double[forms[index]] for index in places.tolist()], bool)
        for index, row in zip(places[doubtful], scores[doubtful], strict=True):
            best, form = max([0, *choices[index]], key=row.__getitem__), forms[index]
            if best or self._is_double[form]:
                parts = self.expansions[best - 1].apply(form) if best else [form]
                parts = self._cut_clitics(parts) if self.repeats else parts
                _replace(sentences[segments[index]], words[index], parts)

    @cached_property
    def _is_double(self) -> Memo[str, bool]:
        return Memo(lambda form: self.repeats and len(self._cut_clitics([form])) > 2)

    def _cut_clitics(self, parts: list[str]) -> list[str]:
        """Treebanks have too few double contractions to learn from, so the longest ending goes."""
        while "'" in plain(parts[0])[1:] and len(parts) < _MAX_CLITICS:
            fitting = [self.expansions[number - 1] for number in self._choices[parts[0]]]
            clitics = [rule for rule in fitting if not rule.pattern and "'" in rule.words[0][:-1]]
            if not clitics:
                break
            longest = max(clitics, key=lambda rule: len("".join(rule.words)))
            if len(cut := longest.apply(parts[0])) == 1:
                break
            parts = cut + parts[1:]
        return parts

    @classmethod
    def from_state(cls, state: State) -> "MultiwordExpander":
        expansions = [
            Expansion(str(old), (*column_values(new),)) for old, new in state["expansions"]
        ]
        if not all(expansion.words for expansion in expansions):
            raise ValueError("a multiword token has no words")
        stage = Stage.from_state(state["stage"], SPELLING, len(expansions) + 1)
        return cls(expansions, stage, bool(state.get("repeats")))

    def to_state(self) -> State:
        return {
            "expansions": self.expansions,
            "stage": self.stage.to_state(),
            "repeats": self.repeats,
        }


def choices_among(expansions: Sequence[Expansion]) -> Memo[str, list[int]]:
    """For a token, the classes of the expansions that fit it."""
    wholes: dict[str, list[int]] = {}
    endings: dict[str, list[int]] = {}
    for number, (pattern, words) in enumerate(expansions, 1):
        (wholes if pattern else endings).setdefault(pattern or "".join(words), []).append(number)
    any_ending, lengths = tuple(endings), sorted(set(map(len, endings)))

    def choices(token: str) -> list[int]:
        token = plain(token).lower()
        found = wholes.get(token, [])
        if token.endswith(any_ending) and " " not in token:
            found = found + [
                n for k in lengths if k < len(token) for n in endings.get(token[-k:], ())
            ]
        return found

    return Memo(choices)


def _replace(sentence: Sentence, token: Word, forms: list[str]) -> None:
    if len(forms) > 1:
        first = token.id
        sentence.multiwords.append(
            MultiwordToken(first, first + len(forms) - 1, token.form, token.misc)
        )
        sentence.words[first - 1 : first] = [Word(0, form) for form in forms]
        for number, word in enumerate(sentence.words, 1):
            word.id = number
