from collections.abc import Iterator
from typing import Any

import click

import depparse
from depparse.cli import options
from depparse.drawing.tables import json_document, table
from depparse.evaluation.metrics import GROUPINGS, Evaluation
from depparse.files.decoding import UnlessUtf8
from depparse.files.writing import write_text


@click.command("evaluate")
@click.argument("gold", type=options.PATH)
@click.argument("system", type=options.PATH)
@click.option("--no-punct", is_flag=True, help="Leave punctuation unscored, as CoNLL-X did.")
@click.option("--by", type=click.Choice(list(GROUPINGS)), help="Break UAS and LAS down.")
@options.as_json
@options.output
@options.encoding
def command(
    gold: str,
    system: str,
    no_punct: bool,
    by: str | None,
    as_json: bool,
    output: str,
    encoding: str | None,
) -> None:
    """Score a parser's output with the CoNLL 2018 metrics.

    \b
    Example:
      depparse evaluate corpora/sample.conllu parsed.conllu --by relation
    """
    # Our own output is UTF-8, whatever the gold file is in.
    files = [depparse.read(path, encoding=UnlessUtf8(encoding)) for path in (gold, system)]
    scores = depparse.evaluate(files[0], files[1], punctuation=not no_punct)
    if as_json:
        report: dict[str, Any] = {**scores.summary()}
        if inapplicable := scores.inapplicable():
            report["not_applicable"] = inapplicable
        if by:
            report[f"by_{by}"] = _groups(scores, by)
        write_text(json_document(report), output)
    else:
        write_text(_tables(scores, by) if scores["words"].gold else [], output)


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


def _tables(scores: Evaluation, by: str | None) -> Iterator[str]:
    rows, inapplicable = [], scores.inapplicable()
    for name, score in scores.items():
        figures = ["n/a"] * 3 if name in inapplicable else [score.precision, score.recall, score.f1]
        rows.append([name.upper() if len(name) < 5 else name.title(), *figures])
    yield from table(["Metric", "Precision", "Recall", "F1"], rows)
    if inapplicable:
        lack = "no relations" if "las" in inapplicable else "relations that are not UD's"
        yield f"\nn/a: does not apply, because the gold file has {lack}.\n"
    if by:
        yield "\n"
        header = [by.title(), "Gold", "System", "UAS", "LAS precision", "LAS recall", "LAS F1"]
        yield from table(header, [list(group.values()) for group in _groups(scores, by)])
