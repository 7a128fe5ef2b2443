"""What goes wrong with a user's input, as opposed to with the program."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from importlib import import_module

_collected: ContextVar[list[str] | None] = ContextVar("collected", default=None)


class InputError(ValueError):
    """Input that cannot be used. The message names the file, the line and the cause."""

    def __init__(self, cause: str, source: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, source, line)
        self.cause, self.source, self.line = cause, source, line

    def __str__(self) -> str:
        return _located(self.cause, self.source, self.line)


class ModelError(InputError):
    """A model file that cannot be opened, or a model asked for something that it lacks."""


class MissingExtraError(ModelError):
    """A sound model or request, which needs a package that is not installed."""


class WorkerError(OSError):
    """Processes or a cluster failed, through no fault of the input."""


class InputWarning(UserWarning):
    """Input that was used, but under an assumption that its owner should know of."""


def warn(cause: str, source: str | None = None, line: int | None = None) -> None:
    if (messages := _collected.get()) is None:
        warnings.warn(_located(cause, source, line), InputWarning, stacklevel=3)
    else:
        messages.append(_located(cause, source, line))


@contextmanager
def collecting_warnings() -> Iterator[list[str]]:
    """Holds back this thread's warnings, so that a worker can send them home."""
    messages: list[str] = []
    token = _collected.set(messages)
    try:
        yield messages
    finally:
        _collected.reset(token)


def _located(cause: str, source: str | None, line: int | None) -> str:
    place = [str(part) for part in (source, line and f"line {line}") if part]
    return f"{', '.join(place)}: {cause}" if place else cause


_PACKAGES = {"neural": ["torch"], "encoder": ["torch", "transformers"]}


def require_extra(extra: str, purpose: str) -> None:
    """Raises an error that says how to install an optional dependency, if it is missing."""
    packages = _PACKAGES[extra]
    try:
        for package in packages:
            import_module(package)
    except ImportError as error:
        raise MissingExtraError(
            f"{purpose} needs the `{extra}` extra: run `pip install {' '.join(packages)}`, or in "
            f"a checkout of depparse `pip install '.[{extra}]'`"
        ) from error
