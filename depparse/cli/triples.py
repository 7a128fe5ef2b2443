from functools import partial
from typing import Any

import click

from depparse.batch.component import Options
from depparse.cli import options
from depparse.cli.running import Job, streaming
from depparse.inputs.reader import Part
from depparse.pipeline.trees import TreeSource
from depparse.triples.extraction import TripleExtractor
from depparse.triples.listing import Listing, Record
from depparse.triples.triple import DEFAULT_KINDS, KINDS


@click.command("triples")
@streaming
@options.model
@options.input_kind
@options.columns
@click.option(
    "--kinds",
    metavar="LIST|all",
    default=",".join(DEFAULT_KINDS),
    show_default=True,
    help=f"Some of {', '.join(KINDS)}.",
)
@click.option("--facts", is_flag=True, help="Show or count whole facts, not head words.")
@click.option("--only-asserted", is_flag=True, help="Keep only what the text itself claims.")
@click.option("--plain", is_flag=True, help="Each subject and object of a head; nothing inferred.")
@click.option("--count", is_flag=True, help="Rank lower-cased triples by frequency.")
@click.option("--pairs", is_flag=True, help="Rank plain subject-verb pairs by frequency.")
@click.option(
    "--to", type=click.Choice(["table", "tsv", "csv", "json"]), default="table", show_default=True
)
@click.option("--subject", "subjects", multiple=True, metavar="LABEL", help="A label of subjects.")
@click.option("--object", "objects", multiple=True, metavar="LABEL", help="A label of objects.")
@click.option("--language", metavar="CODE|FILE", help="Whose word lists to use.  [default: all]")
@options.beam
@options.confidence
@click.option(
    "--min-confidence",
    type=options.Share(),
    default=0.0,
    metavar="P",
    help="Leave out the triples that are less sure than this.",
)
@options.encoding
@options.skip_invalid
def command(
    model: str,
    kind: str,
    column: str | None,
    id_column: str | None,
    count: bool,
    pairs: bool,
    facts: bool,
    to: str,
    beam: int,
    confidence: bool,
    encoding: str | None,
    skip_invalid: bool,
    **settings: Any,
) -> Job:
    """Extract subject-verb-object triples from text, tables of texts, or CoNLL trees.

    \b
    Example:
      depparse triples -t "The window was broken by the storm."
      depparse triples notes.txt --kinds all --facts --only-asserted
    """
    if unknown := set(settings["kinds"].split(",")).difference(KINDS, ["all"]):
        raise click.BadParameter(f"unknown kind {min(unknown)!r}", param_hint="--kinds")
    if pairs and (facts or settings["only_asserted"]):
        raise click.UsageError("--pairs takes neither --facts nor --only-asserted")
    confidence = confidence or settings["min_confidence"] > 0
    source = TreeSource(model, Options(beam=beam, confidence=confidence))
    reader = source.reader(
        kind, encoding, skip_invalid, options.chosen_columns(kind, column, id_column)
    )
    listing = Listing(TripleExtractor(**settings), to, count, pairs, facts)
    return Job(reader.read, partial(_extract, source, listing), listing.lines, to)


def _extract(source: TreeSource, listing: Listing, part: Part) -> list[Record]:
    sentences = source.trees(part).sentences()
    return [record for sentence in sentences for record in listing.records(sentence)]
