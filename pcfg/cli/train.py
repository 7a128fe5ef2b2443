import click

import pcfg
from depparse.cli import options
from depparse.errors import InputError
from depparse.files.reading import STANDARD_STREAM
from depparse.files.writing import write_text
from depparse.progress import logger
from pcfg.learning.estimation import training_fault
from pcfg.trees.normalise import normalise
from pcfg.trees.penn import TreeReader


@click.command("train")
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
@options.skip_invalid
@options.encoding
def command(
    files: tuple[str, ...],
    output: str | None,
    plain: bool,
    counts: bool,
    lexicon: str | None,
    nltk: bool,
    skip_invalid: bool,
    encoding: str | None,
    **orders: int,
) -> None:
    """Learn a grammar from bracketed trees.

    \b
    Example:
      pcfg train corpora/sample.mrg --plain --counts
    """
    if plain and any(map(options.was_given, orders)):
        raise click.UsageError("--plain has no annotation, so no --vertical or --horizontal")
    if not plain and (lexicon or nltk or output == STANDARD_STREAM or not (output or counts)):
        raise click.UsageError("a learned grammar needs -o FILE; only a --plain one is text")
    reader, trees = TreeReader(encoding, skip_invalid), []
    for tree in reader.trees(files):
        if skip_invalid and (fault := training_fault(normalise(tree), needs_tags=not plain)):
            reader.reject(fault)
        else:
            trees.append(tree)
    if not trees:
        raise InputError("there are no trees to train on", ", ".join(files))
    grammar = pcfg.Grammar.from_trees(trees, plain=plain, **orders)
    if counts and grammar.counts:
        totals = grammar.counts
        pairs = zip(grammar.rules, grammar.lines(grammar.rules), strict=True)
        write_text(f"{round(rule.probability * totals[rule.lhs])}\t{line}" for rule, line in pairs)
    if output or not counts:
        grammar.save(output or STANDARD_STREAM, lexicon=lexicon, nltk=nltk)
    if output:
        logger.info("Saved %s: %d rules", output, len(grammar.rules))
