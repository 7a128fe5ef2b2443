import shutil

import click

from depparse.batch.component import DEFAULTS
from depparse.cli import options
from depparse.cli.running import Job, batch_job, streaming
from depparse.pipeline.trees import TreeSource
from depparse.query.parsing import parse_request
from depparse.query.results import Search
from depparse.query.tokens import RequestError

_FORMATS = ("concordance", "csv", "tsv", "json", "conllu", "tree", "html")
_WIDTH_IN_A_PIPE = 100


@click.command("search")
@click.argument("request")
@streaming
@options.model
@options.input_kind
@options.columns
@options.clean
@click.option("--count", is_flag=True, help="Give the number of matches.")
@click.option(
    "--by",
    "keys",
    metavar="KEY",
    multiple=True,
    help="Count by this key, such as V.lemma. Two keys give a cross table.",
)
@click.option("--to", type=click.Choice(_FORMATS), default=_FORMATS[0], show_default=True)
@options.enhanced
@options.encoding
@options.skip_invalid
def command(
    request: str,
    model: str,
    kind: str,
    column: str | None,
    id_column: str | None,
    quoting: bool | None,
    clean: bool,
    count: bool,
    keys: tuple[str, ...],
    to: str,
    enhanced: bool,
    encoding: str | None,
    skip_invalid: bool,
) -> Job:
    """Find a tree pattern in text, tables of texts, or CoNLL trees. REQUEST is in Grew's language.

    \b
    Example:
      depparse search 'pattern { V -[obj]-> O }' corpora/sample.conllu
      depparse search 'pattern { V -[obj]-> O }' corpora/sample.conllu --by V.lemma
    """
    if (count or keys) and to in ("conllu", "tree", "html"):
        raise click.UsageError(f"counts cannot be written --to {to}")
    try:
        parsed = parse_request(request, keys)
    except RequestError as error:
        raise click.UsageError(str(error)) from None
    width = shutil.get_terminal_size((_WIDTH_IN_A_PIPE, 0)).columns
    search, source = Search(parsed, to, count, width), TreeSource(model, DEFAULTS)
    columns = options.chosen_columns(kind, column, id_column, quoting)
    reader = source.reader(kind, encoding, skip_invalid, columns, clean)
    steps = reader.read, source.trees, None, search.found, search.lines
    return batch_job(*steps, to, enhanced, reader.preparation)
