from typing import Any

import click

import depparse
import pcfg
from depparse.cli import options
from depparse.drawing.tables import json_document, table
from depparse.files.writing import write_text


@click.command("versus")
@click.option("--train-trees", type=options.PATH, required=True, help="Bracketed trees.")
@click.option("--train-deps", type=options.PATH, required=True, help="The same sentences in CoNLL.")
@click.option("--test-trees", type=options.PATH, required=True)
@click.option("--test-deps", type=options.PATH, required=True)
@click.option("--max-length", type=click.IntRange(1), help="Test only sentences up to this long.")
@click.option("--neural", is_flag=True, help="Train the accurate tier on both sides.")
@click.option("--start-from", metavar="MODEL", help="With --neural: a neural depparse model.")
@click.option("--epochs", type=click.IntRange(1), help="With --neural: on each side.")
@options.as_json
@options.report
@options.output
@options.seed
@options.training_jobs
@options.encoding
def command(
    train_trees: str,
    train_deps: str,
    test_trees: str,
    test_deps: str,
    as_json: bool,
    report: str | None,
    output: str,
    encoding: str | None,
    **settings: Any,
) -> None:
    """Train a constituency and a dependency parser on the same sentences, and score both.

    \b
    Example:
      pcfg versus --train-trees train.mrg --train-deps train.conllu \\
                  --test-trees test.mrg --test-deps test.conllu --report versus.html
    """
    if not settings["neural"] and (settings["start_from"] or settings["epochs"]):
        raise click.UsageError("--start-from and --epochs need --neural")
    # Imported here so that `pcfg --help` does not wait for scikit-learn.
    from pcfg.versus import report as reports
    from pcfg.versus.contest import run_contest
    from pcfg.versus.scores import summarise

    train, test = (
        (pcfg.read_trees(trees, encoding=encoding), depparse.read(deps, encoding=encoding))
        for trees, deps in ((train_trees, train_deps), (test_trees, test_deps))
    )
    contest = run_contest(train, test, **settings)
    summary = summarise(contest, settings["seed"])
    tables = "\n".join("".join(table(*each)) for each in reports.tables(summary))
    write_text(json_document(summary) if as_json else [tables], output)
    if report:
        write_text(reports.report(contest, summary), report)
