"""From a cell's measurements to its row of the comparison."""

from collections import Counter
from collections.abc import Sequence
from statistics import fmean
from typing import Any

from depparse.evaluation.statistics import bootstrap_interval, paired_p_value
from depparse.experiments.cell import Measurement

Row = dict[str, Any]

FIGURES = (
    *("transition_accuracy", "uas", "las", "las_low", "las_high", "p_value"),
    *("training_seconds", "words_per_second", "model_bytes", "crossing_recall"),
)
DETAILS = ("confusion", "by_relation", "by_distance")


def pooled(folds: Sequence[Measurement]) -> Measurement:
    """One measurement for all the folds. Every value is a list, so they are joined."""
    return {name: [item for fold in folds for item in fold[name]] for name in folds[0]}


def figures(cell: Measurement, best: Measurement, seed: int, moves: Sequence[str]) -> Row:
    confusion = {gold: dict.fromkeys(filter(None, moves), 0) for gold in filter(None, moves)}
    for gold, chosen, count in cell["confusion"]:
        confusion[moves[gold]][moves[chosen]] += count
    crossing = cell["crossing"]
    choices, words = sum(count for *_, count in cell["confusion"]), sum(cell["words"])
    low, high = bootstrap_interval(cell["labelled"], cell["words"], seed)
    p_value = None if cell is best else paired_p_value(cell["labelled"], best["labelled"], seed)
    return {
        "transition_accuracy": _percent(sum(confusion[m][m] for m in confusion), choices),
        "uas": _percent(sum(cell["attached"]), words),
        "las": _percent(sum(cell["labelled"]), words),
        "las_low": round(low, 2),
        "las_high": round(high, 2),
        "p_value": p_value and round(p_value, 4),
        "training_seconds": round(fmean(cell["training_seconds"]), 2),
        "words_per_second": round(words / max(sum(cell["parsing_seconds"]), 1e-6)),
        "model_bytes": round(fmean(cell["model_bytes"])),
        "crossing_recall": _percent(sum(crossing), len(crossing)) if crossing else None,
        "confusion": confusion,
        "by_relation": _recalls(cell["relation"]),
        "by_distance": _recalls(cell["distance"]),
    }


def _recalls(groups: list[list[Any]]) -> dict[str, dict[str, float]]:
    correct: Counter[str] = Counter()
    gold: Counter[str] = Counter()
    for name, hits, words in groups:
        correct[name] += hits
        gold[name] += words
    return {name: {"words": n, "las": _percent(correct[name], n)} for name, n in gold.items() if n}


def _percent(part: int, whole: int) -> float:
    return round(100 * (part / whole), 2) if whole else 0.0
