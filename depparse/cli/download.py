import re
import shlex
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from pathlib import Path

import click

from depparse.corpus import releases
from depparse.corpus.folders import sort_folder
from depparse.corpus.reader import read
from depparse.files.decoding import UnlessUtf8
from depparse.files.reading import read_lines

_LICENCE = re.compile(r"\s*Licen[sc]e:\s*(\S.*)")
_SAMPLED_SENTENCES = 200


def _checked(parse: Callable[[str], str]) -> Callable[[click.Context, click.Parameter, str], str]:
    def callback(context: click.Context, option: click.Parameter, value: str) -> str:
        try:
            return value if context.resilient_parsing else parse(value)
        except ValueError as error:
            raise click.BadParameter(str(error)) from None

    return callback


@click.command("download")
@click.argument("treebank", callback=_checked(releases.repository_name))
@click.option(
    "--release",
    metavar="NUMBER",
    default=releases.DEFAULT_RELEASE,
    show_default=True,
    callback=_checked(releases.release_number),
)
@click.option(
    "-o",
    "--output",
    metavar="FOLDER",
    type=click.Path(readable=False, path_type=Path),
    default=".",
    help="Make the treebank's folder here instead of in the current one.",
)
@click.option("--base-url", metavar="URL", default=releases.BASE_URL, help="A mirror to use.")
def command(treebank: str, release: str, output: Path, base_url: str) -> None:
    """Fetch a Universal Dependencies treebank, with its licence.

    \b
    Example:
      depparse download French-GSD
    """
    for line in report(releases.download(treebank, release, base_url, output)):
        click.echo(line)


def report(files: Sequence[Path]) -> Iterator[str]:
    """The lines that say what came, on what terms, and what to do next."""
    folder = files[0].parent
    yield f"Saved in {folder}: {', '.join(file.name for file in files)}"
    yield f"Licence: {_licence(files)}"
    data = [file for file in files if file.suffix == ".conllu"]
    if _lacks_words(max(data, key=lambda file: file.stat().st_size)):
        yield (
            "This treebank ships without its words, so it cannot be trained on as it is. "
            "Its README says how to get the text and merge it in."
        )
    elif not sort_folder(folder).train:
        yield "This treebank has no training file. It can score a model: see `depparse evaluate`."
    else:
        model = f"{folder.name.removeprefix('UD_').lower()}.model"
        yield f"To train a model:\n  {shlex.join(['depparse', 'train', str(folder), '-o', model])}"


def _licence(files: Sequence[Path]) -> str:
    """The licence, as the README's metadata names it, or else as the licence file starts."""
    readme, terms = (
        next((file for file in files if file.name.startswith(start)), None)
        for start in ("README", "LICEN")
    )
    stated = [match[1] for match in map(_LICENCE.match, _lines(readme)) if match]
    name = (stated[-1:] or _lines(terms) or ["not stated"])[0]
    name = "".join(filter(str.isprintable, name))[:200]
    limit = ", which allows no commercial use" * bool(re.search(r"\bNC\b|NonCommercial", name))
    return f"{name}{limit} ({f'see {terms}' if terms else 'no licence file came with it'})"


def _lines(file: Path | None) -> list[str]:
    lines = read_lines(file, UnlessUtf8("latin-1")) if file else ()
    return [line.strip() for line in lines if line.strip()]


def _lacks_words(file: Path) -> bool:
    """Whether most forms are blanked out. READMEs have been wrong about this."""
    sentences = islice(read(file, skip_invalid=True, check_trees=False), _SAMPLED_SENTENCES)
    blanks = [not word.form.strip("_") for sentence in sentences for word in sentence]
    return 2 * sum(blanks) > len(blanks)
