"""How the commands that stream go from input to output: into one file, or one for each input."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial, wraps
from itertools import chain, takewhile
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from depparse.cli import options
from depparse.errors import InputError, warn
from depparse.files.reading import STANDARD_STREAM, StrPath, expand_folders
from depparse.files.writing import write_text
from depparse.progress import logger, track
from depparse.startup import light_dataclass
from depparse.workers.memory import keep_freed_memory
from depparse.workers.outcomes import Outcome, attempts
from depparse.workers.streams import Preparation, Workers

if TYPE_CHECKING:
    from depparse.cli.ledger import Ledger

_END_OF_FILE = Outcome(None, [])
_SUFFIXES = {
    "json": ".jsonl",
    "concordance": ".txt",
    "latex": ".tex",
    "penn": ".mrg",
    "table": ".txt",
    "tree": ".txt",
}


@light_dataclass
class Job:
    """The three steps of a streaming command.

    `read` cuts files or a text into parts, `work` turns a part into a list of results, and
    `join` makes the output of them. `work` leaves this process, and so does the
    `preparation` that reading needs.
    """

    read: Callable[[Sequence[StrPath], str | None], Iterable[Any]]
    work: Callable[[Any], list[Any]]
    join: Callable[[Iterable[Any]], Iterable[str]]
    to: str
    preparation: Preparation | None = None


def batch_job(
    read: Callable[[Sequence[StrPath], str | None], Iterable[Any]],
    parse: Callable[[Any], Any],
    link: Callable[[Iterable[Any]], Iterable[Any]] | None,
    write: Callable[[Any], list[Any]],
    join: Callable[[Iterable[Any]], Iterable[str]],
    to: str,
    enhanced: bool = False,
    preparation: Preparation | None = None,
) -> Job:
    """The job that parses each part into a batch, and writes each batch as a list of results.

    `link` finds entities. It needs the batches in order, so it and `write` then stay in `join`.
    """
    if enhanced:
        from depparse.enhanced.graph import with_enhanced

        parse = partial(_composed, with_enhanced, parse)
    if not link:
        return Job(read, partial(_composed, write, parse), join, to, preparation)
    link([])  # so that a model with no entities says so before any input is read

    def finish(trees: Iterable[Any]) -> Iterable[str]:
        return join(chain.from_iterable(map(write, link(trees))))

    return Job(read, partial(_composed, _as_list, parse), finish, to, preparation)


def _composed(outer: Callable[[Any], Any], inner: Callable[[Any], Any], part: Any) -> Any:
    return outer(inner(part))


def _as_list(item: Any) -> list[Any]:
    return [item]


def streaming(make_job: Callable[..., Job]) -> Callable[..., None]:
    """Makes a command's body of a function that gives its Job, and adds the shared options."""

    @options.files
    @options.text
    @options.output
    @click.option(
        "--output-dir",
        type=options.PATH,
        help="Write a result for each file here, and skip those that the same work has done.",
    )
    @click.option("--jobs", type=click.IntRange(1), default=1, help="Processes to work in.")
    @options.scheduler
    @wraps(make_job)
    def run(
        files: tuple[str, ...],
        text: str | None,
        output: str,
        output_dir: str | None,
        jobs: int,
        scheduler: str | None,
        **settings: Any,
    ) -> None:
        if text is not None and files:
            raise click.UsageError("give either files or --text, not both")
        if output_dir and (output != STANDARD_STREAM or not files or STANDARD_STREAM in files):
            raise click.UsageError("--output-dir needs files or folders as input, and no -o")
        job, workers = make_job(**settings), Workers(jobs, scheduler)
        keep_freed_memory()
        if output_dir:
            from depparse.cli.ledger import Ledger

            ledger = Ledger(folder := Path(output_dir), make_job.__module__, settings)
            _write_folder(job, workers, _targets(files, folder, job.to), ledger)
        else:
            parts = job.read(files or [STANDARD_STREAM], text)
            results = workers.map(job.work, parts, job.preparation)
            write_text(job.join(chain.from_iterable(results)), output)

    return run


def _targets(paths: Sequence[str], folder: Path, to: str) -> dict[Path, Path]:
    """The input file for each output file. A folder's structure is kept."""
    targets: dict[Path, Path] = {}
    for path in paths:
        if Path(path).resolve() == folder.resolve():
            raise click.UsageError("--output-dir cannot be one of the input folders")
        for source in map(Path, expand_folders([path])):
            if os.path.isdir(path) and source.resolve().is_relative_to(folder.resolve()):
                continue  # the results of an earlier run
            name = source.relative_to(path) if os.path.isdir(path) else source.name
            target = folder / f"{name}{_SUFFIXES.get(to, f'.{to}')}"
            if targets.setdefault(target, source) != source:
                raise InputError(
                    f"{targets[target]} and {source} would both be written here", str(target)
                )
    return targets


def _write_folder(job: Job, workers: Workers, targets: dict[Path, Path], ledger: "Ledger") -> None:
    """Writes a result for each file. One stream serves all, to keep the workers busy."""
    if unknown := sum(map(ledger.is_unknown, targets)):
        cause = "nothing records what made them, so they cannot be checked, and are done again"
        warn(f"{unknown} of the results are there already, but {cause}")
    due = {
        target: source for target, source in targets.items() if not ledger.is_done(target, source)
    }
    fingerprints = {source: ledger.fingerprint(source) for source in due.values()}
    inputs = (
        each for source in due.values() for each in chain(_parts(job, source), [_END_OF_FILE])
    )
    outcomes, failures = workers.outcomes(job.work, inputs, job.preparation), []
    for target, source in track(due.items(), "Files", len(due)):
        own = takewhile(lambda outcome: outcome is not _END_OF_FILE, outcomes)
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            write_text(job.join(each for outcome in own for each in outcome.unwrap() or ()), target)
            ledger.add(target, fingerprints[source])
        except InputError as error:
            failures.append(str(error) if error.source == str(source) else f"{source}: {error}")
        for _ in own:
            pass
    written, skipped = len(due) - len(failures), len(targets) - len(due)
    logger.info("%d written, %d already finished, %d failed", written, skipped, len(failures))
    if failures:
        raise InputError("these files failed:\n  " + "\n  ".join(failures))


def _parts(job: Job, source: Path) -> Iterator[Outcome]:
    return attempts(job.read([source], None))
