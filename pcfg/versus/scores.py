"""The contest's figures."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate
from operator import eq
from typing import Any

import depparse
from depparse.corpus.trees import dependents
from depparse.evaluation.metrics import Score, length_group
from depparse.evaluation.statistics import paired_p_value
from pcfg.evaluation import evaluate, scored_words
from pcfg.trees.tree import Tree
from pcfg.versus.contest import Contest, Outcome

SIDES = ("dependency", "constituency", "ceiling")
Span = tuple[int, int]


def summarise(contest: Contest, seed: int = 0) -> dict[str, Any]:
    outcomes = contest.outcomes
    words = sum(len(outcome.dependency) for outcome in outcomes)
    summary: dict[str, Any] = {"sentences": len(outcomes), "words": words, **_common(outcomes)}
    gold = [outcome.gold.sentence.copy() for outcome in outcomes]
    for sentence in gold:
        sentence.multiwords = []  # the parser was given words, not tokens
    trees = evaluate([o.gold.tree for o in outcomes], [o.constituency.tree for o in outcomes])
    summary["dependency"]["las"] = depparse.evaluate(
        gold, [o.dependency for o in outcomes]
    ).summary()["las"]
    summary["constituency"]["f1"] = trees.summary()["f1"]
    for side, timing, parsed in (
        ("dependency", contest.dependency, sum(o.heads.count(0) > 0 for o in outcomes)),
        ("constituency", contest.constituency, sum(bool(o.constituency) for o in outcomes)),
    ):
        summary[side] |= {
            "coverage": round(100 * parsed / len(outcomes), 2),
            "training_seconds": round(timing.training, 2),
            "words_per_second": round(words / max(timing.parsing, 1e-6)),
        }
    attached = [[_attached(o, heads) for heads in (o.heads, o.converted)] for o in outcomes]
    first, second = zip(*attached, strict=True)
    summary["uas_p_value"] = round(paired_p_value(first, second, seed), 4)
    by_length = defaultdict(list)
    for outcome in outcomes:
        by_length[length_group(len(outcome.dependency))].append(outcome)
    summary["by_length"] = [
        {"length": name, "sentences": len(group), **_common(group)}
        for (_, name), group in sorted(by_length.items())
    ]
    return summary


def subtree_spans(heads: Sequence[int]) -> list[Span]:
    """The span of each word's subtree."""
    children, order = dependents(heads), [0]
    for word in order:
        order += children[word]
    spans = {word: (word - 1, word) for word in order}
    for word in reversed(order[1:]):
        (a, b), (c, d) = spans[word], spans[heads[word - 1]]
        spans[heads[word - 1]] = min(a, c), max(b, d)
    return [spans[word] for word in order[1:]]


def _common(outcomes: Sequence[Outcome]) -> dict[str, dict[str, float]]:
    """UAS and unlabelled brackets. The ceiling is each gold analysis, converted to the other."""
    words = sum(len(outcome.dependency) for outcome in outcomes)
    attached, counts = dict.fromkeys(SIDES, 0), {side: [0, 0, 0] for side in SIDES}
    for each in outcomes:
        positions = list(accumulate(scored_words(each.gold.tree), initial=0))
        wanted = _brackets(_tree_spans(each.gold.tree), positions)
        for side, heads, spans in (
            ("dependency", each.heads, subtree_spans(each.heads)),
            ("constituency", each.converted, _tree_spans(each.constituency.tree)),
            ("ceiling", each.ceiling, subtree_spans(each.gold.heads)),
        ):
            attached[side] += _attached(each, heads)
            found = _brackets(spans, positions)
            for index, brackets in enumerate((wanted & found, wanted, found)):
                counts[side][index] += len(brackets)
    return {
        side: {
            "uas": round(100 * attached[side] / words, 2),
            "bracket_precision": round(score.precision, 2),
            "bracket_recall": round(score.recall, 2),
            "bracket_f1": round(score.f1, 2),
        }
        for side, score in ((side, Score(*counts[side])) for side in SIDES)
    }


def _attached(outcome: Outcome, heads: Sequence[int]) -> int:
    return sum(map(eq, outcome.gold.heads, heads))


def _tree_spans(tree: Tree | None) -> list[Span]:
    return [(start, end) for _, start, end in tree.spans()] if tree else []


def _brackets(spans: Iterable[Span], positions: list[int]) -> set[Span]:
    """The spans to score: no punctuation, single words or whole sentence, which are free."""
    kept = {(positions[start], positions[end]) for start, end in spans}
    return {(start, end) for start, end in kept if 1 < end - start < positions[-1]}
