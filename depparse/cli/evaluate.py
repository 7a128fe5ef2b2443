from collections.abc import Iterable, Iterator

import click

import depparse
from depparse.cli import options
from depparse.drawing.tables import json_document, table
from depparse.evaluation.metrics import GROUPINGS
from depparse.evaluation.tables import Results, Table
from depparse.experiments.evaluation_report import report as html_report
from depparse.files.decoding import UnlessUtf8
from depparse.files.reading import source_name
from depparse.files.writing import write_text


@click.command("evaluate")
@click.argument("gold", type=options.PATH)
@click.argument("system", type=options.PATH)
@click.argument("other", type=options.PATH, required=False)
@click.option("--no-punct", is_flag=True, help="Leave punctuation unscored, as CoNLL-X did.")
@click.option("--subtypes", is_flag=True, help="Score relations with their subtypes.")
@click.option("--by", type=click.Choice(list(GROUPINGS)), help="Break UAS and LAS down.")
@click.option("--confusion", is_flag=True, help="Show which relations are taken for which.")
@options.as_json
@options.report
@options.output
@options.seed
@options.encoding
def command(
    gold: str,
    system: str,
    other: str | None,
    no_punct: bool,
    subtypes: bool,
    by: str | None,
    confusion: bool,
    as_json: bool,
    report: str | None,
    output: str,
    seed: int,
    encoding: str | None,
) -> None:
    """Score a parser's output, or two side by side, with the CoNLL 2018 metrics.

    \b
    Example:
      depparse evaluate corpora/sample.conllu parsed.conllu --by relation
      depparse evaluate gold.conllu ours.conllu theirs.conllu --confusion --report both.html
    """
    # Our own output is UTF-8, whatever the gold file is in.
    paths, encodings = [system, *filter(None, [other])], UnlessUtf8(encoding)
    trees = list(depparse.read(gold, encoding=encodings))
    scores = [
        depparse.evaluate(
            trees,
            depparse.read(path, encoding=encodings),
            punctuation=not no_punct,
            subtypes=subtypes,
        )
        for path in paths
    ]
    results = Results(list(map(source_name, paths)), scores, seed)
    if report:  # first, since the output may go into a pipe that is closed early
        write_text(html_report(results, source_name(gold), by), report)
    if as_json:
        write_text(json_document(results.record(by, confusion)), output)
    else:
        write_text(_text(results.tables(by, confusion)) if scores[0]["words"].gold else [], output)


def _text(tables: Iterable[Table]) -> Iterator[str]:
    for number, (_, header, rows, note) in enumerate(tables):
        yield "\n" * bool(number)
        yield from table(header, rows)
        yield f"\n{note}\n" if note else ""
