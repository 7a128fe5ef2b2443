import os

import click

from depparse.cli import options
from depparse.features.export import EXPORTS, oracle_examples, to_svmlight
from depparse.features.templates import load_features
from depparse.files.writing import write_text


@click.command("features")
@options.files
@options.features
@click.option("--to", type=click.Choice(list(EXPORTS)), default="csv", show_default=True)
@click.option(
    "--names",
    metavar="FILE",
    type=options.PATH,
    callback=options.writable,
    help="For svmlight: name the classes and features here, not in comments, as libsvm needs.",
)
@click.option("--labelled", is_flag=True, help="Use classes such as la.nsubj, not the four moves.")
@options.system
@options.root_last
@options.output
@options.encoding
@options.skip_invalid
def command(
    files: tuple[str, ...],
    features: str,
    to: str,
    names: str | None,
    labelled: bool,
    system: str,
    root_last: bool,
    output: str,
    encoding: str | None,
    skip_invalid: bool,
) -> None:
    """Export the oracle's training examples, a transition a row.

    \b
    Example:
      depparse features corpora/sample.conllu --features pos2+legal --to arff
    """
    if names and to != "svmlight":
        raise click.UsageError("--names goes with --to svmlight")
    if names and os.path.realpath(names) == os.path.realpath(output):
        raise click.UsageError("--names needs a file of its own")
    options.check_system(system, root_last=root_last)
    sentences = options.read_treebanks(files, encoding, skip_invalid)
    examples = oracle_examples(
        sentences,
        load_features(features, system),
        labelled=labelled,
        root_last=root_last,
        system=system,
    )
    if names:
        lines: list[str] = []
        write_text(to_svmlight(examples, lines), output)
        write_text(lines, names)
    else:
        write_text(EXPORTS[to](examples), output)
