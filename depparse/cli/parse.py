import click

from depparse.cli import options
from depparse.drawing.output import OUTPUTS
from depparse.files.writing import write_text
from depparse.model.inputs import InputReader
from depparse.model.model import load_pipeline


@click.command("parse")
@options.files
@options.text
@options.model
@options.output
@options.input_kind
@click.option("--to", type=click.Choice(list(OUTPUTS)), default="conllu", show_default=True)
@click.option("--retag", is_flag=True, help="Predict tags and lemmas even where input has them.")
@options.encoding
@options.skip_invalid
def command(
    files: tuple[str, ...],
    text: str | None,
    model: str,
    output: str,
    kind: str,
    to: str,
    retag: bool,
    encoding: str | None,
    skip_invalid: bool,
) -> None:
    """Parse text or CoNLL from files, folders or standard input.

    \b
    Example:
      depparse parse -t "Ada wrote the notes." --to tree
    """
    pipeline = load_pipeline(model)
    reader = InputReader(pipeline.splitter, kind, encoding, skip_invalid)
    parts = options.read_input(reader, files, text)
    render, join = OUTPUTS[to]
    write_text(join(render(s) for part in parts for s in pipeline.analyse(part, retag)), output)
