from collections.abc import Iterable
from typing import Any

import click

import depparse
from depparse.cli import options
from depparse.corpus.sentence import Sentence
from depparse.drawing.tables import delimited, json_document, table
from depparse.errors import InputError
from depparse.files.reading import source_name
from depparse.files.writing import write_text
from depparse.learning.estimators import CLASSIFIER_NAMES
from depparse.transitions.systems import SYSTEM_NAMES


def _names(context: click.Context, option: click.Parameter, text: str | None) -> list[str] | None:
    names = list(dict.fromkeys(filter(None, map(str.strip, (text or "").split(",")))))
    if choices := {"classifiers": CLASSIFIER_NAMES, "systems": SYSTEM_NAMES}.get(option.name or ""):
        names = [click.Choice(choices).convert(name, option, context) for name in names]
    return names or None


def _described(path: str, sentences: list[Sentence]) -> str:
    words = sum(map(len, sentences))
    return f"{source_name(path)} ({len(sentences):,} sentences, {words:,} words)"


@click.command("compare")
@click.argument("train", type=options.PATH)
@click.argument("test", type=options.PATH, required=False)
@click.option(
    "--features",
    metavar="A,B",
    callback=_names,
    help="Named sets or template files.  [default: pos1,pos2,pos3,rich]",
)
@click.option(
    "--classifier", "classifiers", metavar="A,B", callback=_names, help="[default: tree,svm]"
)
@click.option(
    "--system",
    "systems",
    metavar="A,B",
    callback=_names,
    help="Some of arc-eager, arc-standard and swap.  [default: arc-eager]",
)
@click.option("--folds", type=click.IntRange(2), metavar="K", help="Cross-validate on TRAIN alone.")
@click.option("--ablate", is_flag=True, help="Also drop each group of templates in turn.")
@click.option("--curve", is_flag=True, help="Also train on an eighth, a quarter and a half.")
@options.rounds
@options.as_json
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV.")
@options.report
@options.output
@click.option("--cache", type=options.PATH, help="[default: ~/.cache/depparse/compare]")
@click.option("--no-cache", is_flag=True, help="Neither use nor keep finished cells.")
@options.seed
@options.training_jobs
@options.scheduler
@options.encoding
@options.skip_invalid
def command(
    train: str,
    test: str | None,
    as_json: bool,
    as_csv: bool,
    report: str | None,
    output: str,
    cache: str | None,
    no_cache: bool,
    encoding: str | None,
    skip_invalid: bool,
    **settings: Any,
) -> None:
    """Train and score a parser for each feature set and classifier, on the treebank's own tags.

    \b
    Example:
      depparse compare corpora/sample.conllu --folds 3 --features pos1,pos2 --report grid.html
    """
    # Imported here so that `depparse --help` does not wait for scikit-learn.
    from depparse.experiments import report as reports
    from depparse.experiments.cache import default_folder
    from depparse.experiments.rows import DETAILS

    if (test is None) == (settings["folds"] is None):
        raise click.UsageError("give either TEST or --folds")
    if as_json and as_csv:
        raise click.UsageError("give either --json or --csv")
    for system in settings["systems"] or ():
        options.check_system(system, rounds=settings["rounds"])
    training = list(options.read_treebanks([train], encoding, skip_invalid))
    held_out = list(options.read_treebanks([test], encoding, skip_invalid)) if test else None
    rows = depparse.compare(
        training,
        held_out,
        cache=None if no_cache else cache or default_folder(),
        **settings,
    )
    lines: Iterable[str] = json_document(rows) if as_json else table(*reports.summary_table(rows))
    if as_csv:
        lines = delimited({k: v for k, v in row.items() if k not in DETAILS} for row in rows)
    write_text(lines, output)
    if report:
        scoring = (
            f"on {_described(test, held_out or [])}"
            if test
            else f"by {settings['folds']}-fold cross-validation"
        )
        data = f"Trained on {_described(train, training)}, and scored {scoring}."
        write_text(reports.report(rows, data), report)
    if failed := [row for row in rows if row["error"]]:
        causes = (f"{row['features']} with {row['classifier']}: {row['error']}" for row in failed)
        raise InputError("some cells failed:\n  " + "\n  ".join(causes))
