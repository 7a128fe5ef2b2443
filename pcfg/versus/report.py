"""The contest as tables, and as one HTML page."""

from collections.abc import Iterator
from operator import ne
from typing import Any

from depparse.drawing.diagram import to_svg
from depparse.drawing.markup import escape, figure, html_table, page
from depparse.drawing.plots import Series, plot
from pcfg.versus.contest import Contest, Outcome
from pcfg.versus.scores import SIDES

Table = tuple[list[str], list[list[object]]]

_EXAMPLES, _READABLE_LENGTH = 10, 20
_NAMES = {
    "uas": "UAS",
    "bracket_precision": "Unlabelled bracket precision",
    "bracket_recall": "Unlabelled bracket recall",
    "bracket_f1": "Unlabelled bracket F1",
    "las": "LAS",
    "f1": "EVALB F1",
    "coverage": "Coverage",
    "training_seconds": "Training seconds",
    "words_per_second": "Words a second",
}


def tables(summary: dict[str, Any]) -> list[Table]:
    overall = [
        [title, *(summary[side].get(key) for side in SIDES)] for key, title in _NAMES.items()
    ]
    by_length = [
        [
            row["length"],
            row["sentences"],
            *(row[s][key] for key in ("uas", "bracket_f1") for s in SIDES[:2]),
        ]
        for row in summary["by_length"]
    ]
    return [
        (["", *map(str.title, SIDES)], overall),
        (
            ["Words", "Sentences", "UAS dep.", "UAS const.", "Brackets dep.", "Brackets const."],
            by_length,
        ),
    ]


def report(contest: Contest, summary: dict[str, Any]) -> Iterator[str]:
    return page(_sections(contest, summary), "Dependency against constituency parsing")


def _sections(contest: Contest, summary: dict[str, Any]) -> Iterator[str]:
    yield (
        f"<p>{summary['sentences']:,} test sentences, parsed from their words alone. The ceiling "
        "is what a perfect parser of the other kind would score after conversion. For the "
        f"difference in UAS, p = {summary['uas_p_value']}.</p>\n"
    )
    yield f'<div class="wrapped">\n{"".join(html_table(*each) for each in tables(summary))}</div>\n'
    yield '<section class="wrapped">\n'
    rows = summary["by_length"]
    for key in ("uas", "bracket_f1") * (len(rows) > 1):
        series = [Series(s, [(x, row[s][key]) for x, row in enumerate(rows)]) for s in SIDES]
        picture = plot(series, "words in the sentence", "%", [row["length"] for row in rows])
        yield figure(picture, _NAMES[key])
    yield "</section>\n<h2>Where they disagree most</h2>\n"
    yield (
        f"<p>By the number of words with different heads, among sentences of up to "
        f"{_READABLE_LENGTH} words. Red arcs differ from the converted tree's.</p>\n"
    )
    readable = [each for each in contest.outcomes if len(each.dependency) <= _READABLE_LENGTH]
    ranked = sorted(readable or contest.outcomes, key=lambda each: -len(_disputed(each)))
    yield from map(_example, filter(_disputed, ranked[:_EXAMPLES]))


def _disputed(outcome: Outcome) -> list[int]:
    return [n for n, differs in enumerate(map(ne, outcome.heads, outcome.converted), 1) if differs]


def _example(outcome: Outcome) -> str:
    def caption(side: str, heads: list[int]) -> str:
        wrong = sum(map(ne, heads, outcome.gold.heads))
        return f"{side}: {wrong} of {len(heads)} heads wrong"

    tree = outcome.constituency.tree
    arcs = to_svg(outcome.dependency, wrong=_disputed(outcome))
    return (
        f'<section><h3>{escape(outcome.gold.sentence.text)}</h3>\n<div class="beside">\n'
        + figure(arcs, caption("Dependency", outcome.heads))
        + figure(tree.to_svg() if tree else "", caption("Constituency", outcome.converted))
        + "</div></section>\n"
    )
