from collections.abc import Callable
from functools import partial

import click

from depparse.cli import options
from depparse.cli.running import Job, streaming
from depparse.corpus.sentence import Sentence
from depparse.drawing.output import OUTPUTS
from depparse.model.inputs import InputReader, Part
from depparse.model.model import load_pipeline
from depparse.model.pipeline import Pipeline
from depparse.parser.guided import MAX_BEAM, Search


@click.command("parse")
@streaming
@options.model
@options.input_kind
@click.option("--to", type=click.Choice(list(OUTPUTS)), default="conllu", show_default=True)
@click.option("--retag", is_flag=True, help="Predict tags and lemmas even where input has them.")
@options.beam
@click.option(
    "--nbest", type=click.IntRange(1, MAX_BEAM), metavar="K", help="Give up to K trees a sentence."
)
@options.confidence
@options.encoding
@options.skip_invalid
def command(
    model: str,
    kind: str,
    to: str,
    retag: bool,
    beam: int,
    nbest: int | None,
    confidence: bool,
    encoding: str | None,
    skip_invalid: bool,
) -> Job:
    """Parse text or CoNLL from files, folders or standard input.

    \b
    Example:
      depparse parse -t "Ada wrote the notes." --to tree
    """
    pipeline, (render, join) = load_pipeline(model), OUTPUTS[to]
    reader = InputReader(pipeline.splitter, kind, encoding, skip_invalid)
    work = partial(_parse, pipeline, retag, Search(beam, nbest, confidence), render)
    return Job(reader.read, work, join, to)


def _parse(
    pipeline: Pipeline, retag: bool, search: Search, render: Callable[[Sentence], str], part: Part
) -> list[str]:
    return list(map(render, pipeline.analyse(part, retag, search)))
