from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

import click

from depparse.cli import options
from depparse.cli.tables import delimited, table
from depparse.corpus.formatting import json_line
from depparse.files.tabular import tsv_line
from depparse.files.writing import write_text
from depparse.model.inputs import InputReader
from depparse.model.trees import TreeSource
from depparse.progress import logger
from depparse.triples.extraction import TripleExtractor
from depparse.triples.triple import DEFAULT_KINDS, KINDS, Triple

Record = dict[str, Any]


@click.command("triples")
@options.files
@options.text
@options.model
@options.output
@options.input_kind
@click.option(
    "--kinds",
    metavar="LIST|all",
    default=",".join(DEFAULT_KINDS),
    show_default=True,
    help=f"Some of {', '.join(KINDS)}.",
)
@click.option("--plain", is_flag=True, help="Each subject and object of a head; nothing inferred.")
@click.option("--count", is_flag=True, help="Rank lower-cased triples by frequency.")
@click.option("--pairs", is_flag=True, help="Rank plain subject-verb pairs by frequency.")
@click.option(
    "--to", type=click.Choice(["table", "tsv", "csv", "json"]), default="table", show_default=True
)
@click.option("--subject", "subjects", multiple=True, metavar="LABEL", help="A label of subjects.")
@click.option("--object", "objects", multiple=True, metavar="LABEL", help="A label of objects.")
@click.option("--language", metavar="CODE|FILE", help="Whose word lists to use.  [default: all]")
@options.encoding
@options.skip_invalid
def command(
    files: tuple[str, ...],
    text: str | None,
    model: str,
    output: str,
    kind: str,
    count: bool,
    pairs: bool,
    to: str,
    encoding: str | None,
    skip_invalid: bool,
    **settings: Any,
) -> None:
    """Extract subject-verb-object triples from text, or from CoNLL trees.

    \b
    Example:
      depparse triples -t "The window was broken by the storm."
    """
    if unknown := set(settings["kinds"].split(",")).difference(KINDS, ["all"]):
        raise click.BadParameter(f"unknown kind {min(unknown)!r}", param_hint="--kinds")
    extractor, source = TripleExtractor(**settings), TreeSource(model)
    reader = InputReader(source.splitter, kind, encoding, skip_invalid, check_trees=True)
    sentences = chain.from_iterable(map(source.trees, options.read_input(reader, files, text)))
    records: Iterable[Record]
    if pairs:
        found = chain.from_iterable(map(extractor.pairs, sentences))
        records = _ranked(({"subject": s, "verb": v} for s, v in found))
    else:
        triples = chain.from_iterable(map(extractor.triples, sentences))
        records = _ranked(map(_identity, triples)) if count else map(_RECORDS[to], triples)
    is_everything = pairs or extractor.plain or extractor.kinds == set(KINDS)
    hint = "Nothing found." + " Try --kinds all." * (not is_everything)
    write_text(_lines(_noting_emptiness(records, hint), to), output)


def _identity(triple: Triple) -> Record:
    return {name: getattr(triple, name) for name in ("subject", "verb", "object", "negated")}


def _summary(triple: Triple) -> Record:
    return {**_identity(triple), "kind": triple.remarks, "sentence": triple.sentence_id}


_RECORDS = {"table": _summary, "tsv": Triple.to_row, "csv": Triple.to_row, "json": Triple.to_dict}


def _ranked(records: Iterable[Record]) -> Iterator[Record]:
    counts = Counter(
        tuple((name, v.lower() if isinstance(v, str) else v) for name, v in record.items())
        for record in records
    )
    return ({"count": count, **dict(items)} for items, count in counts.most_common())


def _noting_emptiness(records: Iterable[Record], hint: str) -> Iterator[Record]:
    record = None
    for record in records:
        yield record
    if record is None:
        logger.info(hint)


def _lines(records: Iterator[Record], to: str) -> Iterator[str]:
    if to == "json":
        yield from map(json_line, records)
    elif to != "table":
        yield from delimited(records, tsv_line) if to == "tsv" else delimited(records)
    elif first := next(records, None):
        header = [name.title() for name in first if name != "negated"]
        yield from table(header, map(_table_row, chain([first], records)))


def _table_row(record: Record) -> list[object]:
    shown = {**record, "subject": record["subject"] or "(none)"}
    if shown.pop("negated", False):
        shown["verb"] = f"NOT {shown['verb']}"
    return list(shown.values())
