"""Bracket scores, after EVALB with the Collins parameters.

By default no sentence is dropped for its tags, and the node above the sentence never counts.
"""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, fields
from itertools import accumulate, compress, zip_longest

from depparse.evaluation.metrics import Score
from pcfg.trees.alignment import paired
from pcfg.trees.normalise import TRACE, normalise
from pcfg.trees.tree import Tree, as_tree, as_trees

PUNCTUATION_TAGS = frozenset([",", ":", "``", "''", "."])
_UNSCORED_LABELS = ("ROOT", "TOP")
_EVALB_DELETES = PUNCTUATION_TAGS | {"TOP", TRACE}
_EVALB_TAIL = re.compile(r"[-=].*")
_SAME_LABEL = {"PRT": "ADVP"}

Bracket = tuple[str, int, int]


@dataclass(frozen=True)
class BracketScores:
    """Counts for one sentence or, added up, for many.

    `skipped` sentences have no parse, and `errors` are those that EVALB itself drops.
    """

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
    errors: int = 0

    def __add__(self, other: "BracketScores") -> "BracketScores":
        return BracketScores(
            *(getattr(self, f.name) + getattr(other, f.name) for f in fields(self))
        )

    def summary(self) -> dict[str, float]:
        """EVALB's summary. Shares run from 0 to 100."""
        score = Score(self.matched, self.gold, self.system)
        valid = self.sentences - self.errors - self.skipped
        figures = {
            "sentences": self.sentences,
            "error_sentences": self.errors,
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
    gold: Iterable[Tree],
    system: Iterable[Tree | None],
    *,
    max_length: int | None = None,
    evalb: bool = False,
) -> BracketScores:
    """Scores parses against gold trees. One that is None counts as skipped, as in EVALB.

    `evalb` gives that program's own figures. It counts ROOT or an unlabelled top as a bracket,
    and drops a sentence whose trees differ in what they tag as punctuation. Trees may be NLTK's.
    """
    parses = (None if tree is None else as_tree(tree) for tree in system)
    return score_pairs(paired(as_trees(gold), parses), max_length, evalb)


def score_pairs(
    pairs: Iterable[tuple[Tree, Tree | None]], max_length: int | None, evalb: bool
) -> BracketScores:
    total = BracketScores()
    for gold, system in pairs:
        reference = normalise(gold)
        if max_length is not None and len(reference.words()) > max_length:
            continue
        if evalb:
            total += _score_as_evalb(gold, system or Tree(""))
        else:
            total += score_pair(reference, system and normalise(system))
    return total


def score_pair(gold: Tree, system: Tree | None) -> BracketScores:
    """The counts for one pair of normalised trees."""
    if system is None or not system.children:
        return BracketScores(sentences=1, skipped=1)
    tagged = gold.tagged_words(), system.tagged_words()
    for ours, theirs in zip_longest(*tagged, fillvalue=("the end", "")):
        if ours[0] != theirs[0]:
            raise system.error(
                f"the words differ: {theirs[0]!r} against {gold.error(repr(ours[0]))}"
            )
    kept = scored_words(gold)
    tags = [a[1] == b[1] for a, b in compress(zip(*tagged, strict=True), kept)]
    return _compare(brackets(gold, kept), brackets(system, kept), tags)


def scored_words(gold: Tree) -> list[bool]:
    return [tag not in PUNCTUATION_TAGS for _, tag in gold.tagged_words()]


def brackets(tree: Tree, kept: list[bool]) -> Counter[Bracket]:
    return Counter(each for each in _phrases(tree, kept) if each[0] not in _UNSCORED_LABELS)


def _score_as_evalb(gold: Tree, system: Tree) -> BracketScores:
    """The counts as EVALB has them: each tree is read on its own, as it is written."""
    (ours, wanted), (theirs, found) = _read_as_evalb(gold), _read_as_evalb(system)
    if not theirs:
        return BracketScores(sentences=1, skipped=1)
    if [word for word, _ in ours] != [word for word, _ in theirs]:
        return BracketScores(sentences=1, errors=1)
    tags = [_same(a) == _same(b) for (_, a), (_, b) in zip(ours, theirs, strict=True)]
    return _compare(wanted, found, tags)


def _read_as_evalb(tree: Tree) -> tuple[list[tuple[str, str]], Counter[Bracket]]:
    tagged = tree.tagged_words()
    kept = [tag not in _EVALB_DELETES for _, tag in tagged]
    phrases = ((_same(_EVALB_TAIL.sub("", name)), a, b) for name, a, b in _phrases(tree, kept))
    return list(compress(tagged, kept)), Counter(p for p in phrases if p[0] not in _EVALB_DELETES)


def _phrases(tree: Tree, kept: list[bool]) -> list[Bracket]:
    """The labelled spans of a tree. Positions count the kept words only."""
    position = list(accumulate(kept, initial=0))
    return [
        (_same(node.label), position[start], position[end])
        for node, start, end in tree.spans()
        if not node.is_tag and position[start] < position[end]
    ]


def _same(label: str) -> str:
    return _SAME_LABEL.get(label, label)


def _compare(wanted: Counter[Bracket], found: Counter[Bracket], tags: list[bool]) -> BracketScores:
    """Counts the matching brackets. `tags` says whether each scored word's tag is right."""
    crossing = sum(
        count
        for (_, a, b), count in found.items()
        if any(a < c < b < d or c < a < d < b for _, c, d in wanted)
    )
    return BracketScores(
        sentences=1,
        matched=(wanted & found).total(),
        gold=wanted.total(),
        system=found.total(),
        complete=wanted == found,
        crossing=crossing,
        uncrossed=crossing == 0,
        crossed_twice_at_most=crossing <= 2,
        words=len(tags),
        correct_tags=sum(tags),
    )
