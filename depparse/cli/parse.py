from collections.abc import Callable
from functools import cache, partial

import click

from depparse.cli import options
from depparse.cli.running import Job, streaming
from depparse.corpus.comments import opened_once
from depparse.corpus.sentence import Sentence
from depparse.drawing.output import OUTPUTS
from depparse.model.inputs import InputReader, Part
from depparse.model.language_check import known_words
from depparse.model.model import load_pipeline
from depparse.model.pipeline import Pipeline
from depparse.parser.guided import MAX_BEAM, Search


@click.command("parse")
@streaming
@options.model
@options.input_kind
@options.columns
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
    column: str | None,
    id_column: str | None,
    to: str,
    retag: bool,
    beam: int,
    nbest: int | None,
    confidence: bool,
    encoding: str | None,
    skip_invalid: bool,
) -> Job:
    """Parse text, tables of texts, or CoNLL, from files, folders or standard input.

    \b
    Example:
      depparse parse -t "Ada wrote the notes." --to tree
      depparse parse reviews.csv --column text --id-column id
    """
    columns = options.chosen_columns(kind, column, id_column)
    pipeline, (render, join) = load_pipeline(model), OUTPUTS[to]
    vocabulary = cache(partial(known_words, pipeline.lemmatizer))
    reader = InputReader(
        pipeline.splitter, kind, encoding, skip_invalid, columns=columns, vocabulary=vocabulary
    )
    search = Search(beam, nbest, confidence)
    if to == "conllu" and not nbest:
        return Job(reader.read, partial(_parse_to_conllu, pipeline, retag, search), join, to)
    work = partial(_parse, pipeline, retag, search, render)
    return Job(reader.read, work, join, to)


def _parse(
    pipeline: Pipeline, retag: bool, search: Search, render: Callable[[Sentence], str], part: Part
) -> list[str]:
    parses = pipeline.analyse(part, retag, search)
    return list(map(render, opened_once(parses) if search.nbest else parses))


def _parse_to_conllu(pipeline: Pipeline, retag: bool, search: Search, part: Part) -> list[str]:
    return pipeline.parse(part, retag, search).trees.conllu()
