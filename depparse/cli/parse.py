import click

import depparse
from depparse.cli import options
from depparse.corpus.formatting import FORMATS


@click.command("parse")
@options.files
@click.option("-m", "--model", type=options.PATH, required=True, help="A model file.")
@options.output
@click.option("--to", type=click.Choice(list(FORMATS)), default="conllu", show_default=True)
@options.encoding
@options.skip_invalid
def command(
    files: tuple[str, ...],
    model: str,
    output: str,
    to: str,
    encoding: str | None,
    skip_invalid: bool,
) -> None:
    """Parse CoNLL files, folders or standard input."""
    sentences = (
        sentence
        for path in files or ["-"]
        for sentence in depparse.read(
            path, encoding=encoding, skip_invalid=skip_invalid, check_trees=False
        )
    )
    depparse.write(depparse.load(model).stream(sentences), output, to=to)
