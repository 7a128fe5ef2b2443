from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import click

import pcfg
from depparse.cli import options
from depparse.errors import InputError
from depparse.files.reading import STANDARD_STREAM
from depparse.files.writing import write_text
from depparse.progress import logger
from pcfg.learning.estimation import training_fault
from pcfg.spans.model import NO_RULES
from pcfg.trees.normalise import normalise
from pcfg.trees.penn import TreeReader
from pcfg.trees.tree import Tree

_RULE_OPTIONS = ("plain", "counts", "lexicon", "nltk", "vertical", "horizontal")


@click.command("train", cls=options.TakesFileLists)
@click.argument("files", metavar="TREES...", nargs=-1, required=True, type=options.PATH)
@click.option(
    "-o",
    "--output",
    metavar="GRAMMAR",
    type=options.PATH,
    callback=options.writable,
    help="The file to write. A plain grammar may go to standard output instead.",
)
@click.option("--plain", is_flag=True, help="The trees' own rules, by relative frequency, as text.")
@click.option("--counts", is_flag=True, help="Print each rule with its count and probability.")
@click.option("--lexicon", type=options.PATH, help="With --plain: put the one-word rules here.")
@click.option("--nltk", is_flag=True, help="With --plain: write NLTK's notation.")
@click.option(
    "--vertical",
    type=click.IntRange(1),
    default=2,
    show_default=True,
    help="1 for bare labels, 2 to add the parent's, and so on.",
)
@click.option(
    "--horizontal",
    type=click.IntRange(0),
    default=2,
    show_default=True,
    help="How many neighbours each child of a long rule depends on, at most.",
)
@click.option("--neural", is_flag=True, help="Train a span model: slower to train, more accurate.")
@click.option("--dev", type=options.PATH, help="With --neural: trees that choose the best epoch.")
@options.silver
@click.option(
    "--start-from", metavar="MODEL", help="With --neural: a span model or neural depparse model."
)
@click.option(
    "--encoder",
    metavar="NAME|FOLDER",
    type=click.Path(),
    help="With --neural: a pretrained transformer to fine-tune, by its name or its folder.",
)
@click.option(
    "--epochs",
    type=click.IntRange(1),
    help="With --neural.  [default: 20; 6 with --start-from or --encoder]",
)
@click.option("--device", default="cpu", show_default=True, help="With --neural: such as cuda.")
@click.option("--credit", help="With --neural: who made the trees, to be recorded.")
@click.option("--licence", help="With --neural: the model's licence, to be recorded.")
@options.seed
@options.training_jobs
@options.skip_invalid
@options.encoding
def command(
    files: tuple[str, ...],
    output: str | None,
    plain: bool,
    counts: bool,
    lexicon: str | None,
    nltk: bool,
    vertical: int,
    horizontal: int,
    neural: bool,
    skip_invalid: bool,
    encoding: str | None,
    **settings: Any,
) -> None:
    """Learn a grammar from bracketed trees.

    \b
    Example:
      pcfg train corpora/sample.mrg --plain --counts
    """
    for name in _RULE_OPTIONS if neural else settings:
        if options.was_given(name):
            cause = f"does not go with --neural: {NO_RULES}" if neural else "needs --neural"
            raise click.UsageError(f"--{name.replace('_', '-')} {cause}")
    if settings["encoder"] and settings["start_from"]:
        raise click.UsageError("--encoder does not go with --start-from, which brings its own")
    if plain and any(map(options.was_given, ("vertical", "horizontal"))):
        raise click.UsageError("--plain has no annotation, so no --vertical or --horizontal")
    if not plain and (lexicon or nltk or output == STANDARD_STREAM or not (output or counts)):
        raise click.UsageError("a learned grammar needs -o FILE; only a --plain one is text")
    read = partial(_read, encoding=encoding, skip_invalid=skip_invalid, needs_tags=not plain)
    trees = read(files)
    if neural and output:
        settings["dev"] = read([settings["dev"]]) if settings["dev"] else ()
        settings["silver"] = [tree for path in settings["silver"] for tree in read([path])]
        checkpoint = Path(f"{output}.checkpoint")
        pcfg.train_span_model(trees, checkpoint=checkpoint, **settings).save(output)
        checkpoint.unlink(missing_ok=True)
        logger.info("Saved %s", output)
        return
    grammar = pcfg.Grammar.from_trees(trees, plain=plain, vertical=vertical, horizontal=horizontal)
    if counts and grammar.counts:
        totals = grammar.counts
        pairs = zip(grammar.rules, grammar.lines(grammar.rules), strict=True)
        write_text(f"{round(rule.probability * totals[rule.lhs])}\t{line}" for rule, line in pairs)
    if output or not counts:
        grammar.save(output or STANDARD_STREAM, lexicon=lexicon, nltk=nltk)
    if output:
        logger.info("Saved %s: %d rules", output, len(grammar.rules))


def _read(
    files: Sequence[str], encoding: str | None, skip_invalid: bool, needs_tags: bool
) -> list[Tree]:
    reader, trees = TreeReader(encoding, skip_invalid), []
    for tree in reader.trees(files):
        if skip_invalid and (fault := training_fault(normalise(tree), needs_tags=needs_tags)):
            reader.reject(fault)
        else:
            trees.append(tree)
    if not trees:
        raise InputError("there are no trees to train on", ", ".join(files))
    return trees
