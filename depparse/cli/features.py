import click

from depparse.cli import options
from depparse.features.export import EXPORTS, oracle_examples
from depparse.features.sets import load_features
from depparse.files.writing import write_text


@click.command("features")
@options.files
@options.features
@click.option("--to", type=click.Choice(list(EXPORTS)), default="csv", show_default=True)
@click.option("--labelled", is_flag=True, help="Use classes such as la.nsubj, not the four moves.")
@options.root_last
@options.output
@options.encoding
@options.skip_invalid
def command(
    files: tuple[str, ...],
    features: str,
    to: str,
    labelled: bool,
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
    sentences = options.read_treebanks(files, encoding, skip_invalid)
    examples = oracle_examples(
        sentences, load_features(features), labelled=labelled, root_last=root_last
    )
    write_text(EXPORTS[to](examples), output)
