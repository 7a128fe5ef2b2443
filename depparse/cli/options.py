"""Arguments and options that several commands take."""

import os
from collections.abc import Iterator, Sequence
from typing import Any

import click

from depparse.corpus.reader import read
from depparse.corpus.sentence import Sentence
from depparse.files.reading import STANDARD_STREAM
from depparse.files.writing import check_writable

# Whether a path exists is left to the readers: that is bad input, not a wrong call.
PATH = click.Path(readable=False, allow_dash=True)


def _known_encoding(context: click.Context, option: click.Parameter, name: str | None) -> Any:
    try:
        "".encode(name or "utf-8")
    except (LookupError, UnicodeError):
        raise click.BadParameter(f"unknown encoding {name!r}") from None
    return name


def writable(context: click.Context, option: click.Parameter, path: str | None) -> str | None:
    if path and path != STANDARD_STREAM and not context.resilient_parsing:
        check_writable(path)
    return path


files = click.argument("files", nargs=-1, type=PATH)
output = click.option(
    "-o",
    "--output",
    type=PATH,
    default=STANDARD_STREAM,
    callback=writable,
    help="Write here instead of to standard output.",
)
encoding = click.option(
    "--encoding",
    metavar="NAME",
    callback=_known_encoding,
    help="The input's encoding, if detecting it goes wrong.",
)
skip_invalid = click.option(
    "--skip-invalid", is_flag=True, help="Leave out malformed sentences, and report their number."
)
features = click.option(
    "--features",
    metavar="NAME|FILE",
    default="rich",
    show_default=True,
    help="rich; pos1, pos2 or pos3, each with optional +form and +legal; or a template file.",
)
root_last = click.option(
    "--root-last",
    is_flag=True,
    help="Put the root at the end of the queue, as the parser does, not on the stack.",
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
seed = click.option("--seed", type=click.IntRange(0, 2**32 - 1), default=0, show_default=True)
training_jobs = click.option(
    "--jobs",
    type=click.IntRange(1),
    default=min(os.cpu_count() or 1, 2),
    show_default=True,
    help="Processes to work in. Each needs its own memory.",
)


def read_treebanks(
    paths: Sequence[str], encoding: str | None, skip_invalid: bool = False
) -> Iterator[Sentence]:
    for path in paths or [STANDARD_STREAM]:
        yield from read(path, encoding=encoding, skip_invalid=skip_invalid)
