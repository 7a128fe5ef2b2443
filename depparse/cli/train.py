from pathlib import Path
from typing import Any

import click

import depparse
from depparse.cli import options
from depparse.corpus.folders import training_files
from depparse.errors import InputError
from depparse.learning.classifiers import CLASSIFIER_NAMES, NEURAL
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
@click.option(
    "--dev",
    type=options.PATH,
    help="A held-out treebank to score on, and to calibrate confidences.",
)
@click.option("--only", type=click.Choice(["parser"]), help="Train the parser alone.")
@options.features
@click.option(
    "--classifier", type=click.Choice([*CLASSIFIER_NAMES, NEURAL]), default="svm", show_default=True
)
@click.option("--tagger", type=click.Choice(["svm", "hmm"]), default="svm", show_default=True)
@options.rounds
@click.option("--epochs", type=click.IntRange(1), default=50, show_default=True, help="If neural.")
@click.option("--vectors", type=options.PATH, help="If neural: a text file of word vectors.")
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

    Of a folder, the train file is learned, the dev file is --dev, and the test file is left alone.

    \b
    Example:
      depparse train corpora/sample.conllu -o sample.model
    """
    is_neural = settings["classifier"] == NEURAL
    for name in ("features", "tagger", "rounds") if is_neural else ("epochs", "vectors"):
        if options.was_given(name):
            raise click.UsageError(
                f"--{name} does not go with --classifier {settings['classifier']}"
            )
    checkpoint = Path(f"{output}.checkpoint") if is_neural else None
    train_files, dev_files = training_files(files, dev, encoding)
    sentences = list(options.read_treebanks(train_files, encoding, skip_invalid))
    if not sentences:
        raise InputError("there are no sentences to train on", ", ".join(files))
    held_out = options.read_treebanks(dev_files, encoding, skip_invalid) if dev_files else ()
    depparse.train(sentences, dev=held_out, checkpoint=checkpoint, **settings).save(output)
    if checkpoint:
        checkpoint.unlink(missing_ok=True)
    logger.info("Saved %s", output)
