"""Expands tokens such as `du` and `don't` into the words that the treebank gives them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from depparse.corpus.sentence import MultiwordToken, Sentence, Word
from depparse.features.attributes import Memo, plain
from depparse.features.window import segment_numbers
from depparse.files.archive import State, column_values
from depparse.text.stage import SPELLING, Stage, spelling_columns


class Expansion(NamedTuple):
    """Replaces the whole token `pattern` with `words`; if that is "", cuts `words` off the end."""

    pattern: str
    words: tuple[str, ...]

    @classmethod
    def between(cls, token: str, words: Sequence[str]) -> "Expansion":
        token, words = plain(token).lower(), tuple(plain(word).lower() for word in words)
        return cls("", words[1:]) if "".join(words) == token else cls(token, words)

    def fits(self, token: str) -> bool:
        token, ending = plain(token).lower(), "".join(self.words)
        return token == self.pattern if self.pattern else token[1:].endswith(ending)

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
    """Class 0 of the stage leaves a token whole, and class i + 1 is expansion i."""

    expansions: list[Expansion]
    stage: Stage

    @cached_property
    def _choices(self) -> Memo[str, list[int]]:
        return choices_among(self.expansions)

    def expand(self, sentences: Sequence[Sentence]) -> None:
        tokens = [(sentence, word) for sentence in sentences for word in sentence.words]
        forms = [word.form for _, word in tokens]
        choices = list(map(self._choices.__getitem__, forms))
        is_open = np.array(list(map(bool, choices)), bool)
        scores = self.stage.scores(spelling_columns(forms), segment_numbers(sentences), is_open)
        for index, row in zip(np.flatnonzero(is_open).tolist(), scores, strict=True):
            if best := max([0, *choices[index]], key=row.__getitem__):
                sentence, word = tokens[index]
                _replace(sentence, word, self.expansions[best - 1].apply(word.form))

    @classmethod
    def from_state(cls, state: State) -> "MultiwordExpander":
        expansions = [
            Expansion(str(old), (*column_values(new),)) for old, new in state["expansions"]
        ]
        if not all(expansion.words for expansion in expansions):
            raise ValueError("a multiword token has no words")
        return cls(expansions, Stage.from_state(state["stage"], SPELLING, len(expansions) + 1))

    def to_state(self) -> State:
        return {"expansions": self.expansions, "stage": self.stage.to_state()}


def choices_among(expansions: Sequence[Expansion]) -> Memo[str, list[int]]:
    """For a token, the classes of the expansions that fit it."""
    endings = tuple(pattern or "".join(words) for pattern, words in expansions)

    def choices(token: str) -> list[int]:
        if " " in token or not plain(token).lower().endswith(endings):
            return []
        return [number for number, rule in enumerate(expansions, 1) if rule.fits(token)]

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
