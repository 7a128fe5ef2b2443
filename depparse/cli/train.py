from typing import Any

import click

import depparse
from depparse.cli import options
from depparse.errors import InputError
from depparse.learning.classifiers import CLASSIFIER_NAMES
from depparse.progress import logger


@click.command("train")
@click.argument("files", metavar="TRAIN...", nargs=-1, required=True, type=options.PATH)
@click.option(
    "-o",
    "--output",
    metavar="MODEL",
    type=options.PATH,
    required=True,
    callback=options.writable,
    help="The model file to write.",
)
@click.option("--dev", type=options.PATH, help="A held-out treebank to report scores on.")
@click.option("--only", type=click.Choice(["parser"]), help="Train the parser alone.")
@options.features
@click.option("--classifier", type=click.Choice(CLASSIFIER_NAMES), default="svm", show_default=True)
@click.option("--tagger", type=click.Choice(["svm", "hmm"]), default="svm", show_default=True)
@options.rounds
@options.seed
@options.training_jobs
@options.encoding
@options.skip_invalid
def command(
    files: tuple[str, ...],
    output: str,
    dev: str | None,
    encoding: str | None,
    skip_invalid: bool,
    **settings: Any,
) -> None:
    """Train a model on CoNLL-U or CoNLL-X treebanks.

    \b
    Example:
      depparse train corpora/sample.conllu -o sample.model
    """
    sentences = list(options.read_treebanks(files, encoding, skip_invalid))
    if not sentences:
        raise InputError("there are no sentences to train on", ", ".join(files))
    held_out = options.read_treebanks([dev], encoding, skip_invalid) if dev else ()
    depparse.train(sentences, dev=held_out, **settings).save(output)
    logger.info("Saved %s", output)
