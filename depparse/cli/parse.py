from collections.abc import Callable
from functools import partial

import click

from depparse.batch.batch import Batch
from depparse.batch.component import MAX_BEAM, Options
from depparse.cli import options
from depparse.cli.running import Job, batch_job, streaming
from depparse.corpus.sentence import TRACE_COMMENTS, Sentence
from depparse.drawing.output import OUTPUTS
from depparse.inputs.reader import Part, batch_of
from depparse.pipeline.model import load
from depparse.pipeline.pipeline import Pipeline


@click.command("parse")
@streaming
@options.model
@options.input_kind
@options.columns
@options.clean
@click.option("--to", type=click.Choice(list(OUTPUTS)), default="conllu", show_default=True)
@click.option("--retag", is_flag=True, help="Predict tags and lemmas even where input has them.")
@options.beam
@click.option(
    "--nbest", type=click.IntRange(1, MAX_BEAM), metavar="K", help="Give up to K trees a sentence."
)
@options.confidence
@click.option(
    "--probabilities",
    is_flag=True,
    help="Add a network's likely tags, heads and labels to MISC, for a student to learn.",
)
@click.option("--hints", is_flag=True, help="Add a teacher's word vectors to MISC, for the same.")
@click.option("--trace", is_flag=True, help="Show each move with the stack, queue and scores.")
@options.entities
@options.enhanced
@options.encoding
@options.skip_invalid
def command(
    model: str,
    kind: str,
    column: str | None,
    id_column: str | None,
    quoting: bool | None,
    clean: bool,
    to: str,
    retag: bool,
    beam: int,
    nbest: int | None,
    confidence: bool,
    probabilities: bool,
    trace: bool,
    hints: bool,
    entities: bool,
    enhanced: bool,
    encoding: str | None,
    skip_invalid: bool,
) -> Job:
    """Parse text, tables of texts, or CoNLL, from files, folders or standard input.

    \b
    Example:
      depparse parse -t "Ada wrote the notes." --to tree
      depparse parse reviews.csv --column text --id-column id
    """
    if nbest and (entities or probabilities):
        option = "--entities" if entities else "--probabilities"
        raise click.UsageError(f"{option} needs one tree for each sentence, so not --nbest")
    if trace and to not in ("conllu", "json", "tree"):
        raise click.UsageError(f"--to {to} has no place for a trace")
    columns = options.chosen_columns(kind, column, id_column, quoting)
    loaded, (render, join) = load(model), OUTPUTS[to]
    reader = loaded._reader(kind, encoding, skip_invalid, columns, clean)
    parse = partial(
        _parse,
        loaded._pipeline,
        Options(retag, beam, nbest, confidence, probabilities, trace, hints),
    )
    write = partial(_written, _traced_tree if trace and to == "tree" else render, to)
    link = loaded._pipeline.with_entities if entities else None
    return batch_job(reader.read, parse, link, write, join, to, enhanced, reader.preparation)


def _parse(pipeline: Pipeline, wanted: Options, part: Part) -> Batch:
    return pipeline(batch_of(part), wanted)


def _written(render: Callable[[Sentence], str], to: str, trees: Batch) -> list[str] | list[bytes]:
    if to != "conllu":
        return list(map(render, trees.sentences()))
    texts, has_own_columns = trees.conllu(), any(e.original is not None for e in trees.info)
    return texts if has_own_columns else [b"".join(texts)]  # which costs the main process least


def _traced_tree(sentence: Sentence) -> str:
    steps = (line[2:] for line in sentence.comments if line.startswith(TRACE_COMMENTS))
    return "".join(f"{step.removeprefix('move = ')}\n" for step in steps) + OUTPUTS["tree"].render(
        sentence
    )
