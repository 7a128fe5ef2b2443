"""The scores of one or two systems' output, as tables and as JSON."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from depparse.evaluation.metrics import Evaluation, SentenceScore
from depparse.evaluation.statistics import SAMPLES, bootstrap_interval, paired_f1_p_value

_CONFUSIONS_SHOWN = 20


class Table(NamedTuple):
    """A table with its title, and a note to go below it."""

    title: str
    header: list[str]
    rows: list[list[Any]]
    note: str = ""


@dataclass
class Results:
    """The evaluations of one or two files against the same gold file, with the files' names."""

    names: Sequence[str]
    scores: Sequence[Evaluation]
    seed: int = 0

    @cached_property
    def sentences(self) -> list[list[SentenceScore]]:
        return [each._by_sentence() for each in self.scores]

    @cached_property
    def intervals(self) -> list[tuple[float, float]]:
        """The 95% interval of each system's LAS."""
        return [
            bootstrap_interval([hits for hits, _ in own], [size for _, size in own], self.seed)
            for own in self._counts
        ]

    @cached_property
    def p_value(self) -> float:
        return paired_f1_p_value(self._counts[0], self._counts[1], self.seed)

    @cached_property
    def _counts(self) -> list[list[tuple[int, float]]]:
        return [
            [(each.correct, (len(each.gold) + len(each.system)) / 2) for each in own]
            for own in self.sentences
        ]

    def record(self, by: str | None, confusion: bool) -> dict[str, Any]:
        """The scores of one system, or of two under `systems`."""
        records = [_record(each, by, confusion) for each in self.scores]
        if len(records) == 1:
            return records[0]
        if not self.sentences[0]:
            return {"systems": records, "las_difference": 0.0, "p_value": None}
        systems = [
            {"file": name, **record, "las_low": round(low, 2), "las_high": round(high, 2)}
            for name, record, (low, high) in zip(self.names, records, self.intervals, strict=True)
        ]
        difference = round(self.scores[1]["las"].f1 - self.scores[0]["las"].f1, 2)
        return {"systems": systems, "las_difference": difference, "p_value": round(self.p_value, 4)}

    def tables(self, by: str | None, confusion: bool) -> Iterator[Table]:
        yield self._metrics() if len(self.scores) == 1 else self._side_by_side()
        if by:
            yield self._groups(by)
        if confusion:
            yield self._confusion()

    def _metrics(self) -> Table:
        (scores,), skipped = self.scores, self.scores[0].inapplicable()
        rows = [
            [_metric(name), *(["n/a"] * 3 if name in skipped else [s.precision, s.recall, s.f1])]
            for name, s in scores.items()
        ]
        return Table("Scores", ["Metric", "Precision", "Recall", "F1"], rows, _why_skipped(skipped))

    def _side_by_side(self) -> Table:
        first, second = self.scores
        rows, skipped = [], first.inapplicable()
        for name in first:
            a, b = first[name].f1, second[name].f1
            rows.append([_metric(name), *(["n/a"] * 3 if name in skipped else [a, b, b - a])])
        notes = [
            f"{letter}: {name}, LAS {low:.2f} to {high:.2f} (95% interval)"
            for letter, name, (low, high) in zip("AB", self.names, self.intervals, strict=True)
        ]
        test = f"a paired randomisation test over sentences, from {SAMPLES:,} samples"
        notes += [
            f"p = {self.p_value:.4f} for the difference in LAS, by {test}",
            _why_skipped(skipped),
        ]
        return Table("Scores", ["F1", "A", "B", "B - A"], rows, "\n".join(filter(None, notes)))

    def _groups(self, by: str) -> Table:
        groups = [{group[by]: group for group in _groups(each, by)} for each in self.scores]
        if len(groups) == 1:
            header = [by.title(), "Gold", "System", "UAS", "LAS precision", "LAS recall", "LAS F1"]
            return Table(f"By {by}", header, [list(each.values()) for each in groups[0].values()])
        rows = []
        for name, group in (groups[0] | groups[1]).items():
            a, b = (each[name]["las"] if name in each else 0.0 for each in groups)
            rows.append([name, group["gold"], a, b, b - a])
        return Table(f"By {by}", [by.title(), "Gold", "LAS of A", "LAS of B", "B - A"], rows)

    def _confusion(self) -> Table:
        counts = [Counter(each.confusion()) for each in self.scores]
        pairs = sum(counts, Counter[tuple[str, str]]()).most_common(_CONFUSIONS_SHOWN)
        header = ["Gold relation", "Taken for", *(["Words"] if len(counts) == 1 else "AB")]
        rows = [[*pair, *(each[pair] for each in counts)] for pair, _ in pairs]
        return Table(
            "Relations that are confused", header, rows, "" if rows else "No relation is wrong."
        )


def _record(scores: Evaluation, by: str | None, confusion: bool) -> dict[str, Any]:
    record: dict[str, Any] = {**scores.summary()}
    if inapplicable := scores.inapplicable():
        record["not_applicable"] = inapplicable
    if by:
        record[f"by_{by}"] = _groups(scores, by)
    if confusion:
        pairs = scores.confusion().items()
        record["confusion"] = [{"gold": a, "system": b, "words": count} for (a, b), count in pairs]
    return record


def _groups(scores: Evaluation, by: str) -> list[dict[str, Any]]:
    return [
        {
            by: name,
            "gold": group["las"].gold,
            "system": group["las"].system,
            "uas": round(100 * group["uas"].correct / max(group["uas"].gold, 1), 2),
            "precision": round(group["las"].precision, 2),
            "recall": round(group["las"].recall, 2),
            "las": round(group["las"].f1, 2),
        }
        for name, group in scores.by(by).items()
    ]


def _metric(name: str) -> str:
    return name.upper() if len(name) < 5 else name.title()


def _why_skipped(metrics: list[str]) -> str:
    lack = "no relations" if "las" in metrics else "relations that are not UD's"
    return f"n/a: does not apply, because the gold file has {lack}." if metrics else ""
