"""Arguments and options that several commands take."""

import math
import os
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import click
from click.core import ParameterSource

from depparse.corpus.reader import read
from depparse.corpus.sentence import Sentence
from depparse.files.decoding import decode
from depparse.files.reading import STANDARD_STREAM
from depparse.files.records import Columns
from depparse.files.writing import check_writable

# Whether a path exists is left to the readers: that is bad input, not a wrong call.
PATH = click.Path(readable=False, allow_dash=True)


class Share(click.FloatRange):
    """A number from 0 to 1. A plain range would let `nan` through."""

    def __init__(self, with_ends: bool = True) -> None:
        super().__init__(0, 1, min_open=not with_ends, max_open=not with_ends)

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        if math.isnan(share := float(super().convert(value, param, ctx))):
            self.fail(f"{value} is not a number", param, ctx)
        return share


def _known_encoding(
    context: click.Context, option: click.Parameter, name: str | None
) -> str | None:
    try:
        "".encode(name or "utf-8")
    except (LookupError, UnicodeError):
        raise click.BadParameter(f"unknown encoding {name!r}") from None
    return name


def _as_typed(context: click.Context, option: click.Parameter, text: str | None) -> str | None:
    """The text, with any bytes that the locale could not decode read as a file's would be."""
    if text and any("\udc80" <= character <= "\udcff" for character in text):
        return "".join(decode([os.fsencode(text)], "--text"))
    return text


def comma_separated(
    context: click.Context, option: click.Parameter, lists: Sequence[str]
) -> tuple[str, ...]:
    items = [item.strip() for each in lists for item in each.split(",")]
    if not all(items):
        raise click.BadParameter("an item is empty")
    return tuple(dict.fromkeys(items))


def writable(context: click.Context, option: click.Parameter, path: str | None) -> str | None:
    if path and path != STANDARD_STREAM and not context.resilient_parsing:
        check_writable(path)
    return path


files = click.argument("files", nargs=-1, type=PATH)
text = click.option("-t", "--text", callback=_as_typed, help="Take this text as the input.")
model = click.option(
    "-m",
    "--model",
    type=PATH,
    default="en",
    show_default=True,
    help="A bundled model's name, or a model file.",
)
input_kind = click.option(
    "--from",
    "kind",
    type=click.Choice(["auto", "text", "lines", "tokens", "conll", "csv", "tsv", "jsonl"]),
    default="auto",
    show_default=True,
    help="Running text, a sentence a line, the same with spaces between words, CoNLL, or a table.",
)
_column = click.option(
    "--column", metavar="NAME", help="The texts of a CSV, TSV or JSON Lines file: one in each row."
)
_id_column = click.option(
    "--id-column", metavar="NAME", help="The texts' ids.  [default: the rows' numbers]"
)
_quoting = click.option(
    "--quoting/--no-quoting",
    default=None,
    help="Whether a TSV file quotes its cells.  [default: as its rows show]",
)
clean = click.option(
    "--clean/--no-clean",
    default=True,
    help="Read through tags, character references, broken words, quote margins and cue times.",
)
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
    "--skip-invalid", is_flag=True, help="Leave out malformed sentences or rows, and count them."
)
features = click.option(
    "--features",
    metavar="NAME|FILE",
    default="rich",
    show_default=True,
    help="rich; lean; pos1, pos2 or pos3, each with optional +form and +legal; or a template file.",
)
root_last = click.option(
    "--root-last",
    is_flag=True,
    help="Put the root at the end of the queue, as the parser does, not on the stack.",
)
system = click.option(
    "--system",
    type=click.Choice(["arc-eager", "arc-standard", "swap"]),
    default="arc-eager",
    show_default=True,
    help="The transition system.",
)
rounds = click.option(
    "--rounds",
    type=click.IntRange(0),
    help="Rounds of retraining on the parser's own mistakes.  [default: 1 if linear, arc-eager]",
)
report = click.option(
    "--report", metavar="FILE.html", type=PATH, callback=writable, help="Also write an HTML page."
)
beam = click.option(
    "--beam", type=click.IntRange(1, 1_000), default=1, metavar="N", help="Keep N parses going."
)
confidence = click.option("--confidence", is_flag=True, help="Give each arc its probability.")
entities = click.option(
    "--entities", is_flag=True, help="Find names, and what each pronoun refers to."
)
enhanced = click.option(
    "--enhanced", is_flag=True, help="Fill DEPS with the enhanced graph of each tree."
)
scheduler = click.option("--scheduler", metavar="ADDRESS", help="Work on this Dask cluster.")
as_json = click.option("--json", "as_json", is_flag=True, help="Print one JSON document.")
seed = click.option("--seed", type=click.IntRange(0, 2**32 - 1), default=0, show_default=True)
silver = click.option(
    "--silver",
    metavar="FILE...",
    multiple=True,
    type=PATH,
    help="Trees that a model made, to learn from as well. Put it after the gold files.",
)
training_jobs = click.option(
    "--jobs",
    type=click.IntRange(1),
    default=min(os.cpu_count() or 1, 2),
    show_default=True,
    help="Processes to work in. Each needs its own memory.",
)


class TakesFileLists(click.Command):
    """A command whose `--silver` and `--names` take all the file names that follow them."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Reads `--silver a b` as `--silver a --silver b`.

        Otherwise a shell's `*` would pass silver as gold.
        """
        spread: list[str] = []
        for word in args:
            before, last = ["", "", *spread][-2:]
            option = last.partition("=")[0] if last.startswith("--") and "=" in last else before
            goes_on = option in ("--silver", "--names") and not word.startswith("-")
            spread += [option, word] if goes_on else [word]
        return super().parse_args(ctx, spread)


def columns(command: Callable[..., Any]) -> Callable[..., Any]:
    return _column(_id_column(_quoting(command)))


def chosen_columns(
    kind: str,
    column: str | None,
    id_column: str | None,
    quoting: bool | None,
    kept: tuple[str, ...] = (),
) -> Columns:
    if kept and not column:
        raise click.UsageError("--keep is for tables of texts, and needs --column")
    if kind == "conll" and (column or id_column):
        raise click.UsageError("--column and --id-column are for tables of texts, not for CoNLL")
    return Columns(column, id_column, kept, quoting)


def check_system(system: str, **given: object) -> None:
    from depparse.transitions.systems import needs_arc_eager

    if fault := needs_arc_eager(system, **given):
        raise click.UsageError(fault)


def was_given(name: str) -> bool:
    return click.get_current_context().get_parameter_source(name) != ParameterSource.DEFAULT


def read_treebanks(
    paths: Sequence[str], encoding: str | None, skip_invalid: bool = False
) -> Iterator[Sentence]:
    for path in paths or [STANDARD_STREAM]:
        yield from read(path, encoding=encoding, skip_invalid=skip_invalid)
