from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

import depparse
from depparse.cli import options
from depparse.corpus.folders import training_files
from depparse.corpus.sentence import Sentence
from depparse.errors import InputError
from depparse.learning.estimators import CLASSIFIER_NAMES, NEURAL
from depparse.progress import logger
from depparse.training.options import PARTS, misplaced_flag


@click.command("train", cls=options.TakesFileLists)
@click.argument("files", metavar="TRAIN...", nargs=-1, type=options.PATH)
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
@options.silver
@click.option("--start-from", metavar="MODEL", help="Go on from a saved or bundled model.")
@click.option(
    "--slim",
    metavar="SHARE",
    type=options.Share(with_ends=False),
    help="If that is a network: keep this share of its multiplications, for speed.",
)
@click.option(
    "--only",
    type=click.Choice(PARTS),
    help="Train that alone. Words are the tokenizer and lemmatizer.",
)
@options.features
@options.system
@click.option(
    "--classifier", type=click.Choice([*CLASSIFIER_NAMES, NEURAL]), default="svm", show_default=True
)
@click.option("--tagger", type=click.Choice(["svm", "hmm"]), default="svm", show_default=True)
@options.rounds
@click.option(
    "--epochs",
    type=click.IntRange(1),
    help="If neural.  [default: 50 on gold alone]",
)
@click.option(
    "--vectors", type=options.PATH, help="If neural, or for entities: a text file of word vectors."
)
@click.option(
    "--encoder",
    metavar="NAME|FOLDER",
    type=click.Path(),
    help="If neural: a pretrained transformer to fine-tune, from Hugging Face or in its layout.",
)
@click.option("--layers", type=click.IntRange(1), help="Keep only the encoder's first layers.")
@click.option(
    "--lora",
    metavar="RANK",
    type=click.IntRange(1),
    help="Fine-tune the encoder through adapters of this rank, which is faster on a CPU.",
)
@click.option("--large", is_flag=True, help="If neural: a student for millions of silver words.")
@click.option(
    "--compact", is_flag=True, help="If neural: a fast model in a file of a few megabytes."
)
@click.option("--device", default="cpu", show_default=True, help="If neural: such as cuda.")
@click.option(
    "--language",
    metavar="CODE|FILE",
    help="Abbreviations, verbs of speech and irregular forms: a code such as `en`, or a TOML file.",
)
@click.option(
    "--text",
    multiple=True,
    type=options.PATH,
    help="Unlabelled text, which teaches abbreviations, sentence openers, real words and gender.",
)
@click.option(
    "--lemmas",
    multiple=True,
    type=options.PATH,
    help="A list of lemmas and their forms, which overrules the treebank.",
)
@click.option("--entities", is_flag=True, help="Learn names and pronouns from Entity= in MISC.")
@click.option(
    "--names",
    metavar="FILE...",
    multiple=True,
    type=options.PATH,
    help="Learn names from these IOB2 files. Put it after the treebanks.",
)
@click.option(
    "--gazetteer",
    multiple=True,
    type=options.PATH,
    help="A list of known names by type, which overrules what is learned.",
)
@click.option("--credit", help="Who made the data, for `depparse info`.")
@click.option("--licence", help="The model's licence, for `depparse info`.")
@options.seed
@options.training_jobs
@options.encoding
@options.skip_invalid
def command(
    files: tuple[str, ...],
    output: str,
    dev: str | None,
    silver: tuple[str, ...],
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
    given = set(filter(options.was_given, settings))
    if settings["only"] == "words":
        if not settings["start_from"]:
            raise click.UsageError("--only words needs --start-from")
        given -= {"language", "text"}
    if fault := misplaced_flag(given, settings["classifier"], bool(settings["start_from"])):
        raise click.UsageError(fault)
    options.check_system(
        settings["system"], neural=settings["classifier"] == NEURAL, rounds=settings["rounds"]
    )
    adds_entities = settings["only"] == "entities"
    has_examples = settings["entities"] or settings["names"]
    if adds_entities and not (settings["start_from"] and (has_examples or settings["gazetteer"])):
        raise click.UsageError(
            "--only entities needs --start-from, and --entities, --names or --gazetteer"
        )
    if settings["gazetteer"] and not (has_examples or adds_entities):
        raise click.UsageError("--gazetteer needs --entities, --names or --only entities")
    if not files and (settings["entities"] or not adds_entities):
        raise click.UsageError("Missing argument 'TRAIN...'.")
    may_be_neural = settings["classifier"] == NEURAL or settings["start_from"]
    checkpoint = Path(f"{output}.checkpoint") if may_be_neural else None
    train_files, dev_files = training_files(files, dev, encoding)
    sentences = list(options.read_treebanks(train_files, encoding, skip_invalid)) if files else []
    if files and not sentences:
        raise InputError("there are no sentences to train on", ", ".join(files))
    held_out = options.read_treebanks(dev_files, encoding, skip_invalid) if dev_files else ()
    settings |= {"checkpoint": checkpoint, "encoding": encoding}
    trees = (tree for path in silver for tree in _silver(path, encoding, skip_invalid))
    try:
        depparse.train(sentences, dev=held_out, silver=trees, **settings).save(output)
    except KeyboardInterrupt:
        resumes = checkpoint and checkpoint.exists()
        logger.info("Interrupted.%s", " The same command goes on from there." * bool(resumes))
        raise
    if checkpoint:
        checkpoint.unlink(missing_ok=True)
    logger.info("Saved %s", output)


def _silver(path: str, encoding: str | None, skip_invalid: bool) -> Iterator[Sentence]:
    trees = options.read_treebanks([path], encoding, skip_invalid)
    if (first := next(trees, None)) is None:
        raise InputError("there are no silver trees in it", path)
    yield first
    yield from trees
