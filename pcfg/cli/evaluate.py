from collections.abc import Iterable

import click

from depparse.cli import options
from depparse.drawing.tables import json_document, table
from depparse.errors import warn
from depparse.files.writing import write_text
from pcfg.evaluation import score_pairs
from pcfg.trees.alignment import paired, with_empty_lines
from pcfg.trees.penn import Entry, TreeReader, counted


@click.command("evaluate")
@click.argument("gold", type=options.PATH)
@click.argument("system", type=options.PATH)
@click.option("--max-length", type=click.IntRange(1), help="Score only sentences up to this long.")
@click.option(
    "--evalb",
    is_flag=True,
    help="Give EVALB's own figures: count ROOT, and drop sentences whose punctuation tags differ.",
)
@options.skip_invalid
@options.as_json
@options.output
@options.encoding
def command(
    gold: str,
    system: str,
    max_length: int | None,
    evalb: bool,
    skip_invalid: bool,
    as_json: bool,
    output: str,
    encoding: str | None,
) -> None:
    """Score labelled brackets, after EVALB with the Collins parameters.

    \b
    Example:
      pcfg evaluate corpora/sample.mrg parsed.mrg --max-length 40
    """
    references: Iterable[Entry] = TreeReader(encoding, skip_invalid).entries([gold])
    parses: Iterable[Entry] = TreeReader(encoding, skip_invalid).entries([system])
    if evalb:
        references = list(references)
        parses = with_empty_lines(references, list(parses))
    scores = score_pairs(paired(references, parses), max_length, evalb)
    if scores.errors:
        cause = "whose words or punctuation tags differ from the gold"
        warn(f"the scores leave out {counted(scores.errors, 'sentence')} {cause}", system)
    if scores.skipped:
        warn(f"the scores leave out {counted(scores.skipped, 'sentence')} with no parse", system)
    summary = scores.summary()
    rows = [(name.replace("_", " ").capitalize(), value) for name, value in summary.items()]
    write_text(
        json_document(summary) if as_json else table([], rows * bool(scores.sentences)), output
    )
