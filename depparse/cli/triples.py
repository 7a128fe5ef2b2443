import shutil
import sys
from typing import Any

import click

from depparse.batch.component import Options
from depparse.cli import options
from depparse.cli.running import Job, batch_job, streaming
from depparse.pipeline.trees import TreeSource
from depparse.triples.extraction import TripleExtractor
from depparse.triples.listing import Listing
from depparse.triples.triple import DEFAULT_KINDS, KINDS


@click.command("triples")
@streaming
@options.model
@options.input_kind
@options.columns
@options.clean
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
@options.entities
@click.option("--about", metavar="NAME", help="Keep the facts whose subject or object this is.")
@click.option(
    "--verb",
    "verbs",
    metavar="LEMMA,...",
    multiple=True,
    callback=options.comma_separated,
    help="Keep the facts with one of these verbs.",
)
@click.option(
    "--keep",
    metavar="COLUMN,...",
    multiple=True,
    callback=options.comma_separated,
    help="Copy these columns of the table to each of a row's facts.",
)
@click.option("--count", is_flag=True, help="Rank triples by frequency.")
@click.option("--pairs", is_flag=True, help="Rank plain subject-verb pairs by frequency.")
@click.option(
    "--to",
    type=click.Choice(["table", "tsv", "csv", "json", "graphml"]),
    default="table",
    show_default=True,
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
    quoting: bool | None,
    clean: bool,
    entities: bool,
    about: str | None,
    verbs: tuple[str, ...],
    keep: tuple[str, ...],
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
      depparse triples news.csv --column text --keep date --entities --about Acme
    """
    if unknown := set(settings["kinds"].split(",")).difference(KINDS, ["all"]):
        raise click.BadParameter(f"unknown kind {min(unknown)!r}", param_hint="--kinds")
    if pairs and (facts or settings["only_asserted"]):
        raise click.UsageError("--pairs takes neither --facts nor --only-asserted")
    if pairs and (entities or about or verbs):
        raise click.UsageError("--pairs takes none of --entities, --about and --verb")
    if to == "graphml" and (count or pairs):
        raise click.UsageError("a graph has an edge for each fact, so not --count or --pairs")
    if about is not None and not about.strip():
        raise click.BadParameter("the name is empty", param_hint="--about")
    confidence = confidence or settings["min_confidence"] > 0
    source = TreeSource(model, Options(beam=beam, confidence=confidence))
    columns = options.chosen_columns(kind, column, id_column, quoting, keep)
    reader = source.reader(kind, encoding, skip_invalid, columns, clean)
    listing = Listing(
        TripleExtractor(**settings), to, count, pairs, facts, about, verbs, keep, _terminal_width()
    )
    link = source.with_entities if entities else None
    steps = reader.read, source.trees, link, listing.records, listing.lines
    return batch_job(*steps, to, preparation=reader.preparation)


def _terminal_width() -> int | None:
    """The width of the terminal, if that is where the results go."""
    is_shown = not (options.was_given("output") or options.was_given("output_dir"))
    return shutil.get_terminal_size().columns if is_shown and sys.stdout.isatty() else None
