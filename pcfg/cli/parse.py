from collections.abc import Iterator, Sequence
from functools import cache, partial
from itertools import islice
from typing import Any

import click

import pcfg
from depparse.cli import options
from depparse.cli.running import Job, streaming
from depparse.files.reading import StrPath
from depparse.pipeline.model import load_pipeline
from pcfg.grammar.grammar import DEFAULT_GRAMMAR
from pcfg.inputs import Words, check_prose, read_sentences
from pcfg.output import JOINS, Printer
from pcfg.parsers.parsing import ALGORITHMS, BEAM, Search
from pcfg.spans.model import NO_RULES, SpanModel

_BATCH, _SPAN_BATCH = 10, 400  # sentences
_ACCURATE = "en-accurate"


@click.command("parse")
@streaming
@click.option(
    "-g",
    "--grammar",
    type=options.PATH,
    help="en, en-accurate, or a grammar or span model file.  [default: en]",
)
@click.option("--lexicon", type=options.PATH, help="A second file, with the grammar's words.")
@click.option("--start", metavar="SYMBOL", help="[default: ROOT, TOP, S, or the first rule's]")
@click.option("--algorithm", type=click.Choice(list(ALGORITHMS)), default="cky", show_default=True)
@click.option(
    "--from",
    "kind",
    type=click.Choice(["text", "lines", "tokens", "trees"]),
    help="[default: text with no -g or with en-accurate, else tokens]",
)
@click.option("--to", type=click.Choice(list(JOINS)), default="penn", show_default=True)
@click.option("--weights", is_flag=True, help="Print each tree's weight in bits on the next line.")
@click.option("--nbest", type=click.IntRange(1), metavar="K", help="The K best trees.")
@click.option("--totals", is_flag=True, help="Print the number of parses and their summed weight.")
@click.option("--trace", is_flag=True, help="Print the chart's dotted rules by span.")
@click.option("--exact", is_flag=True, help="Never prune. Only cky on a learned grammar does.")
@click.option(
    "--beam",
    type=click.FloatRange(0),
    default=BEAM,
    show_default=True,
    metavar="NATS",
    help="How far below a span's best to prune.",
)
@click.option("--predict-once/--no-predict-once", default=True, help="An Earley speed-up.")
@click.option("--filter-grammar/--no-filter-grammar", default=True, help="An Earley speed-up.")
@click.option("--share-prefixes/--no-share-prefixes", default=True, help="An Earley speed-up.")
@click.option("--tokenizer", metavar="MODEL", default="en", help="The depparse model for raw text.")
@options.skip_invalid
@options.encoding
def command(
    grammar: str | None,
    lexicon: str | None,
    start: str | None,
    kind: str | None,
    to: str,
    weights: bool,
    nbest: int | None,
    totals: bool,
    trace: bool,
    tokenizer: str,
    skip_invalid: bool,
    encoding: str | None,
    **search: Any,
) -> Job:
    """Find each sentence's most probable tree.

    \b
    Example:
      pcfg parse -g corpora/toy.gr -t "Ada saw the comet with a telescope" --nbest 2 --weights
    """
    if (trace and to not in ("penn", "tree")) or (totals and to in ("svg", "html", "latex")):
        raise click.UsageError(f"--to {to} has no place for a trace or totals")
    rules = pcfg.load(grammar or DEFAULT_GRAMMAR, lexicon=lexicon, start=start, encoding=encoding)
    has_spans = isinstance(rules, SpanModel)
    for name in ("trace", "totals", *search) if has_spans else ():
        if options.was_given(name):
            raise click.UsageError(f"--{name.replace('_', '-')} needs a grammar: {NO_RULES}")
    printer = Printer(rules, Search(**search), to, weights, nbest, totals, trace)
    source, model = (
        kind or ("text" if grammar in (None, _ACCURATE) else "tokens"),
        cache(partial(load_pipeline, tokenizer)),
    )

    def read(paths: Sequence[StrPath], text: str | None) -> Iterator[list[Words]]:
        check_prose(paths if kind is None and text is None else (), encoding)
        sentences = read_sentences(paths, text, source, encoding, model, skip_invalid)
        while batch := list(islice(sentences, _SPAN_BATCH if has_spans else _BATCH)):
            yield batch

    return Job(read, printer, JOINS[to], to)
