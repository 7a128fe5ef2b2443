import click

import pcfg
from depparse.cli import options
from depparse.drawing.tables import json_document, table
from depparse.errors import warn
from depparse.files.writing import write_text
from pcfg.trees.penn import read_parses


@click.command("evaluate")
@click.argument("gold", type=options.PATH)
@click.argument("system", type=options.PATH)
@click.option("--max-length", type=click.IntRange(1), help="Score only sentences up to this long.")
@options.as_json
@options.output
@options.encoding
def command(
    gold: str, system: str, max_length: int | None, as_json: bool, output: str, encoding: str | None
) -> None:
    """Score trees as EVALB does with the Collins parameters.

    \b
    Example:
      pcfg evaluate corpora/sample.mrg parsed.mrg --max-length 40
    """
    references, parses = pcfg.read_trees(gold, encoding=encoding), read_parses(system, encoding)
    scores = pcfg.evaluate(references, parses, max_length=max_length)
    if scores.skipped:
        warn(f"{scores.skipped} sentences have no parse, and are left out of the scores", system)
    summary = scores.summary()
    rows = [(name.replace("_", " ").capitalize(), value) for name, value in summary.items()]
    write_text(
        json_document(summary) if as_json else table([], rows * bool(scores.sentences)), output
    )
