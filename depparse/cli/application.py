"""What every command shares: late imports, one-line errors, and quiet stops."""

import atexit
import gc
import glob
import io
import logging
import os
import signal
import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib import import_module
from itertools import pairwise
from typing import Any

import click

from depparse import progress
from depparse.errors import InputError, InputWarning, WorkerError
from depparse.version import __version__

_INTERRUPTED = 130
_TAKE_TEXT = ("-t", "--text", "--column", "--id-column")


class Application(click.Group):
    """A group that imports a subcommand's module only when it is called."""

    def __init__(self, name: str, package: str, subcommands: list[str], help: str) -> None:
        super().__init__(name, help=help, context_settings={"help_option_names": ["-h", "--help"]})
        self.package, self.subcommands = package, subcommands
        click.version_option(__version__, prog_name=name)(self)

    def list_commands(self, ctx: click.Context) -> list[str]:
        return self.subcommands

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.subcommands:
            return None
        command: click.Command = import_module(f"{self.package}.{cmd_name}").command
        return command

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        """Start as a program, which may set things for the whole process."""
        # Sentences are many small objects in no cycles: frequent collections only cost time.
        gc.set_threshold(200_000, 20, 100)
        # No command gains from BLAS threads, and starting them delays every one.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        signal.signal(signal.SIGTERM, signal.default_int_handler)  # so partial files are removed
        if sys.platform != "win32" and signal.getsignal(signal.SIGHUP) == signal.SIG_DFL:
            signal.signal(signal.SIGHUP, signal.default_int_handler)  # unless under nohup
        for stream in (sys.stdout, sys.stderr):
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="backslashreplace")
        if sys.platform == "win32" and not args:
            kwargs.setdefault("args", list(expand_like_a_shell(sys.argv[1:])))
        atexit.register(gc.freeze)  # or Python searches all its objects for cycles as it leaves
        return self.main(*args, **{"prog_name": self.name, **kwargs})

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with _reporting():
                return super().invoke(ctx)
        except (InputError, WorkerError) as error:
            raise click.ClickException(str(error)) from error
        except KeyboardInterrupt:
            ctx.exit(_INTERRUPTED)
        except BrokenPipeError:
            _discard_output()
            ctx.exit(0)
        except OSError as error:
            _discard_output()
            place = f"{error.filename}: " if error.filename else ""
            raise click.ClickException(f"{place}{error.strerror or error}") from error
        except MemoryError as error:
            raise click.ClickException(f"out of memory. {error}") from error


def expand_like_a_shell(arguments: list[str]) -> Iterator[str]:
    """Expands `*`, `~` and `%NAME%` in paths, which Windows leaves to the program.

    click would expand them in texts too.
    """
    for before, argument in pairwise(["", *arguments]):
        if before in _TAKE_TEXT or argument.startswith("-"):
            yield argument
        else:
            expanded = os.path.expandvars(os.path.expanduser(argument))
            yield from sorted(glob.glob(expanded, recursive=True)) or [expanded]


def _discard_output() -> None:
    """Drops buffered output, which Python would otherwise try again at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


class _StandardError(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        print(record.getMessage(), file=sys.stderr)


@contextmanager
def _reporting() -> Iterator[None]:
    handler = _StandardError()
    progress.logger.addHandler(handler)
    progress.logger.setLevel(logging.INFO)
    token = progress.display.set(_progress_bar if sys.stderr.isatty() else None)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_, **__: progress.logger.warning(
                "Warning: %s", message
            )
            yield
    finally:
        progress.display.reset(token)
        progress.logger.removeHandler(handler)


def _progress_bar(items: Iterable[Any], title: str, total: int | None) -> Iterator[Any]:
    from depparse.cli.bars import progress_bar

    return progress_bar(items, title, total)
