from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NoReturn

import click

from depparse.batch.batch import Batch
from depparse.cli import options
from depparse.cli.running import Job, batch_job, streaming
from depparse.corpus.folders import treebank_files
from depparse.corpus.sentence import Sentence
from depparse.corpus.writer import without_projective_heads
from depparse.drawing.output import OUTPUTS
from depparse.errors import InputError
from depparse.files.reading import StrPath
from depparse.inputs.reader import InputReader, Part, batch_of


@click.command("convert")
@streaming
@click.option("--to", type=click.Choice(list(OUTPUTS)), default="conllu", show_default=True)
@options.enhanced
@options.encoding
@options.skip_invalid
def command(to: str, enhanced: bool, encoding: str | None, skip_invalid: bool) -> Job:
    """Write the trees of a treebank in another format, or draw them. Nothing is parsed.

    \b
    Example:
      depparse convert corpora/sample.conllu --to html -o sample.html
    """
    render, join = OUTPUTS[to]
    reader = InputReader(_no_splitter, "conll", encoding, skip_invalid, check_trees=True)

    def read(paths: Sequence[StrPath], text: str | None) -> Iterator[Part]:
        return reader.read(
            [file for path in paths for file in treebank_files(path, encoding)], text
        )

    return batch_job(read, batch_of, None, partial(_convert, render, to), join, to, enhanced)


def _convert(render: Callable[[Sentence], str], to: str, trees: Batch) -> list[str]:
    sentences = trees.sentences()
    return list(
        map(render, map(without_projective_heads, sentences) if to == "conllu" else sentences)
    )


def _no_splitter() -> NoReturn:
    raise InputError("convert reads trees; `depparse parse` reads text")
