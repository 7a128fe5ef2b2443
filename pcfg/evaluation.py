"""Bracket scores, as EVALB computes them with the Collins parameters."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, fields
from itertools import accumulate, zip_longest

from depparse.errors import InputError
from depparse.evaluation.metrics import Score
from pcfg.trees.normalise import normalise
from pcfg.trees.tree import Tree

PUNCTUATION_TAGS = frozenset([",", ":", "``", "''", "."])
_UNSCORED_LABELS = ("ROOT", "TOP")
_SAME_LABEL = {"PRT": "ADVP"}

Bracket = tuple[str, int, int]


@dataclass(frozen=True)
class BracketScores:
    """Counts for one sentence or, added up, for many."""

    sentences: int = 0
    skipped: int = 0
    matched: int = 0
    gold: int = 0
    system: int = 0
    complete: int = 0
    crossing: int = 0
    uncrossed: int = 0
    crossed_twice_at_most: int = 0
    words: int = 0
    correct_tags: int = 0

    def __add__(self, other: "BracketScores") -> "BracketScores":
        return BracketScores(
            *(getattr(self, f.name) + getattr(other, f.name) for f in fields(self))
        )

    def summary(self) -> dict[str, float]:
        """EVALB's summary. Shares run from 0 to 100."""
        score, valid = Score(self.matched, self.gold, self.system), self.sentences - self.skipped
        figures = {
            "sentences": self.sentences,
            "skipped_sentences": self.skipped,
            "valid_sentences": valid,
            "recall": score.recall,
            "precision": score.precision,
            "f1": score.f1,
            "complete_match": 100 * self.complete / max(valid, 1),
            "average_crossing": self.crossing / max(valid, 1),
            "no_crossing": 100 * self.uncrossed / max(valid, 1),
            "two_or_less_crossing": 100 * self.crossed_twice_at_most / max(valid, 1),
            "tagging_accuracy": 100 * self.correct_tags / max(self.words, 1),
        }
        return {name: round(value, 2) for name, value in figures.items()}


def evaluate(
    gold: Iterable[Tree], system: Iterable[Tree | None], *, max_length: int | None = None
) -> BracketScores:
    """As in EVALB, a sentence with no parse (None) is counted as skipped and not scored."""
    total, missing = BracketScores(), Tree("")
    for ours, theirs in zip_longest(gold, system, fillvalue=missing):
        if ours is missing:
            cause = "the gold trees end before this parse"
            raise theirs.error(cause) if theirs else InputError(cause)
        if theirs is missing:
            raise ours.error("the parses end before this gold tree")
        reference = normalise(ours)
        if max_length is None or len(reference.words()) <= max_length:
            total += score_pair(reference, theirs and normalise(theirs))
    return total


def score_pair(gold: Tree, system: Tree | None) -> BracketScores:
    """Both trees are normalised."""
    if system is None or not system.children:
        return BracketScores(sentences=1, skipped=1)
    tagged = gold.tagged_words(), system.tagged_words()
    for ours, theirs in zip_longest(*tagged, fillvalue=("the end", "")):
        if ours[0] != theirs[0]:
            raise system.error(
                f"the words differ: {theirs[0]!r} against {gold.error(repr(ours[0]))}"
            )
    kept = scored_words(gold)
    wanted, found = brackets(gold, kept), brackets(system, kept)
    matched = (wanted & found).total()
    crossing = sum(
        count
        for (_, a, b), count in found.items()
        if any(a < c < b < d or c < a < d < b for _, c, d in wanted)
    )
    return BracketScores(
        sentences=1,
        matched=matched,
        gold=wanted.total(),
        system=found.total(),
        complete=wanted == found,
        crossing=crossing,
        uncrossed=crossing == 0,
        crossed_twice_at_most=crossing <= 2,
        words=sum(kept),
        correct_tags=sum(k and a[1] == b[1] for k, a, b in zip(kept, *tagged, strict=True)),
    )


def scored_words(gold: Tree) -> list[bool]:
    return [tag not in PUNCTUATION_TAGS for _, tag in gold.tagged_words()]


def brackets(tree: Tree, kept: list[bool]) -> Counter[Bracket]:
    """Positions count the kept words only."""
    position = list(accumulate(kept, initial=0))
    return Counter(
        (_SAME_LABEL.get(node.label, node.label), position[start], position[end])
        for node, start, end in tree.spans()
        if not node.is_tag and node.label not in _UNSCORED_LABELS
        if position[start] < position[end]
    )
