"""Cuts multiword tokens that training never showed, by the prefixes and endings of those it did."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from depparse.batch.column import Memo
from depparse.features.attributes import Hashes
from depparse.features.spelling import hash_text, plain, shape
from depparse.files.archive import State, column_values
from depparse.learning.classifier import WindowClassifier
from depparse.learning.tables import ColumnTable
from depparse.startup import light_dataclass

GUESS_COLUMNS = (
    "rule",
    "outer",
    "shape",
    "size",
    "pos",
    "first",
    "first2",
    "last",
    "last2",
    "last3",
)
MIN_STEM = 2


class AffixRule(NamedTuple):
    """Replaces a token's prefix and its ending. A space in what it puts there parts two words.

    `haciéndolo` becomes `haciendo lo` by the ending `éndolo` and `endo lo`.
    """

    old_prefix: str
    new_prefix: str
    old_ending: str
    new_ending: str

    def apply(self, token: str) -> list[str]:
        """The words of a token that the rule fits. What it leaves keeps its case."""
        before, after = len(self.old_prefix), len(token) - len(self.old_ending)
        prefix, ending = (
            _recased(self.new_prefix, token[:before]),
            _recased(self.new_ending, token[after:]),
        )
        return f"{prefix}{token[before:after]}{ending}".split(" ")

    def host(self, lower: str) -> str:
        return self.apply(lower)[self.new_prefix.count(" ")]


def _recased(new: str, old: str) -> str:
    if old.isupper() and len(old) > 1:
        return new.upper()
    return new.capitalize() if old[:1].isupper() else new


def fitting_rules(rules: Sequence[AffixRule]) -> Callable[[str], Iterator[AffixRule]]:
    """A function that gives the rules which fit a token in lower case."""
    by_ending: dict[str, list[AffixRule]] = {}
    for rule in rules:
        by_ending.setdefault(rule.old_ending, []).append(rule)

    def fitting(lower: str) -> Iterator[AffixRule]:
        for stop in range(MIN_STEM, len(lower) + 1) if " " not in lower else ():
            for rule in by_ending.get(lower[stop:], ()):
                if lower.startswith(rule.old_prefix) and stop - len(rule.old_prefix) >= MIN_STEM:
                    yield rule

    return fitting


def evidence(token: str, rule: AffixRule, pos: int) -> list[int]:
    """The values of GUESS_COLUMNS. `pos` numbers the host's usual part of speech, or is 0."""
    host = rule.host(token.lower())
    outer = f"{rule.new_prefix.partition(' ')[0]} {rule.new_ending.rpartition(' ')[2]}"
    texts = "|".join(rule), outer, shape(token), str(min(len(host), 8)), str(pos)
    return list(map(hash_text, [*texts, host[:1], host[:2], host[-1:], host[-2:], host[-3:]]))


def guess_columns(rows: Sequence[Sequence[int]]) -> dict[str, Hashes]:
    table = np.array(rows, np.uint32).reshape(-1, len(GUESS_COLUMNS))
    return dict(zip(GUESS_COLUMNS, table.T, strict=True))


@light_dataclass
class AffixGuesser:
    """Takes the rule that a classifier likes best for a new token, if it likes any.

    `tokens` are the hashes of those that training settles. `words` are those of the treebank's
    words, each with its usual part of speech in `pos`.
    """

    rules: list[AffixRule]
    classifier: WindowClassifier
    tokens: Hashes
    words: Hashes
    pos: Hashes

    @cached_property
    def guesses(self) -> Memo[str, list[str] | None]:
        """The words of each new token, and None for a token that is not new."""
        fitting, tokens, words = (
            fitting_rules(self.rules),
            *map(ColumnTable, (self.tokens, self.words)),
        )
        pos = [0, *self.pos.tolist()]

        def guess(form: str) -> list[str] | None:
            lower = (token := plain(form)).lower()
            if tokens.number(hash_text(lower)):
                return None
            if len(lower) != len(token) or not (rules := list(fitting(lower))):
                return [form]
            hosts = (pos[words.number(hash_text(rule.host(lower)))] for rule in rules)
            columns = guess_columns(list(map(evidence, [token] * len(rules), rules, hosts)))
            scores = self.classifier.scores(columns, np.arange(len(rules), dtype=np.int32))
            margins = scores[:, 1] - scores[:, 0]
            return rules[margins.argmax()].apply(token) if margins.max() > 0 else [form]

        return Memo(guess)

    @classmethod
    def from_state(cls, state: State) -> "AffixGuesser":
        rules = [AffixRule(*rule) for rule in state["rules"]]
        for rule in rules:
            column_values(f"{rule.new_prefix}stem{rule.new_ending}".split(" "))
        tokens, words, pos = (
            np.array(state[n], np.uint32).ravel() for n in ("tokens", "words", "pos")
        )
        if len(words) != len(pos):
            raise ValueError("the words do not fit their parts of speech")
        classifier = WindowClassifier.from_state(state["classifier"], GUESS_COLUMNS, width=2)
        return cls(rules, classifier, tokens, words, pos)

    def to_state(self) -> State:
        arrays = {"tokens": self.tokens, "words": self.words, "pos": self.pos}
        return {"rules": self.rules, "classifier": self.classifier.to_state(), **arrays}
