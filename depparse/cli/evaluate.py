from collections.abc import Iterator
from typing import Any

import click

import depparse
from depparse.cli import options
from depparse.drawing.tables import json_document, table
from depparse.evaluation.metrics import GROUPINGS, Evaluation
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
    files = [depparse.read(path, encoding=encoding) for path in (gold, system)]
    scores = depparse.evaluate(files[0], files[1], punctuation=not no_punct)
    if as_json:
        groups = {f"by_{by}": _groups(scores, by)} if by else {}
        write_text(json_document({**scores.summary(), **groups}), output)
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
    rows = [
        (name.upper() if len(name) < 5 else name.title(), score.precision, score.recall, score.f1)
        for name, score in scores.items()
    ]
    yield from table(["Metric", "Precision", "Recall", "F1"], rows)
    if by:
        yield "\n"
        header = [by.title(), "Gold", "System", "UAS", "LAS precision", "LAS recall", "LAS F1"]
        yield from table(header, [list(group.values()) for group in _groups(scores, by)])
