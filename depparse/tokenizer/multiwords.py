"""Expands tokens such as `du` and `don't` into the words that the treebank gives them."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from depparse.batch.batch import Batch
from depparse.batch.column import Column
from depparse.batch.loops import decoded
from depparse.batch.memo import Memo
from depparse.corpus.sentence import EMPTY, MultiwordToken
from depparse.features.attributes import spelling_columns
from depparse.features.spelling import SPELLING, plain
from depparse.files.archive import State, column_values
from depparse.learning.stage import Stage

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
    def _choices(self) -> Memo[str, tuple[int, ...]]:
        return choices_among(self.expansions)

    def expand(self, batch: Batch) -> Batch:
        """Takes a batch with a row for each token, and gives one with a row for each word."""
        if not (cuts := self._cuts(batch)):
            return batch
        frames, counts = list(batch.frames), np.ones(len(batch.forms), np.intp)
        counts[list(cuts)] = list(map(len, cuts.values()))
        tokens, firsts = np.repeat(np.arange(len(counts)), counts), np.cumsum(counts) - counts
        miscs = decoded(batch.miscs, tokens)
        for row, words in cuts.items():
            start, number = int(firsts[row]), int(batch.segments[row])
            first = start - int(firsts[batch.starts[number]]) + 1
            token = MultiwordToken(first, first + len(words) - 1, batch.forms.at(row), miscs[start])
            frames[number] = frames[number]._replace(multiwords=[*frames[number].multiwords, token])
            miscs[start : start + len(words)] = [EMPTY] * len(words)
        pieces = Column.of(word for words in cuts.values() for word in words)
        forms = batch.forms.select(tokens).replaced(counts[tokens] > 1, pieces)
        lengths = np.bincount(batch.segments[tokens], minlength=len(frames))
        return Batch.bare(frames, lengths, forms, miscs)

    def _cuts(self, batch: Batch) -> dict[int, list[str]]:
        """The words of each token that has several, by its row."""
        forms, cuts = batch.forms, {}
        is_open = forms.map(self._choices.__getitem__).array(bool, bool)
        scores = self.stage.scores(spelling_columns(forms), batch.segments, is_open)
        doubtful = scores.argmax(axis=1) > 0
        doubtful |= forms.select(is_open).array(self._is_double.__getitem__, bool)
        rows = np.flatnonzero(is_open)[doubtful].tolist()
        for row, own in zip(rows, scores[doubtful].tolist(), strict=True):
            form = forms.at(row)
            best = max([0, *self._choices[form]], key=own.__getitem__)
            if best or self._is_double[form]:
                parts = self.expansions[best - 1].apply(form) if best else [form]
                if len(parts := self._cut_clitics(parts) if self.repeats else parts) > 1:
                    cuts[row] = parts
        return cuts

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


def choices_among(expansions: Sequence[Expansion]) -> Memo[str, tuple[int, ...]]:
    """For a token, the classes of the expansions that fit it."""
    wholes: dict[str, list[int]] = {}
    endings: dict[str, list[int]] = {}
    for number, (pattern, words) in enumerate(expansions, 1):
        (wholes if pattern else endings).setdefault(pattern or "".join(words), []).append(number)
    any_ending, lengths = tuple(endings), sorted(set(map(len, endings)))

    def choices(token: str) -> tuple[int, ...]:
        found = [*wholes.get(token := plain(token).lower(), ())]
        for length in lengths if token.endswith(any_ending) and " " not in token else ():
            if length < len(token) and (ending := token[-length:]) in endings:
                found += endings[ending]
        return tuple(found)

    return Memo(choices)
