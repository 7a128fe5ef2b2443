"""What comes of working on one item: its result, its warnings, or its error."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from depparse.errors import InputError, collecting_warnings, warn


class Outcome(NamedTuple):
    """What came of one item, with the warnings that it raised wherever it ran."""

    result: Any
    warnings: list[str]
    error: InputError | None = None

    def unwrap(self) -> Any:
        for message in self.warnings:
            warn(message)
        if self.error:
            raise self.error
        return self.result


Submit = Callable[[Any], Callable[[], Outcome]]  # hands an item out, and gives a way to wait


def attempt(work: Callable[..., Any], *arguments: Any) -> Outcome:
    with collecting_warnings() as messages:
        try:
            return Outcome(work(*arguments), messages)
        except InputError as error:
            return Outcome(None, messages, error)


def attempts(items: Iterable[Any]) -> Iterator[Outcome]:
    """The outcome of reading each item. The last has none: it holds the error, if there is one."""
    remaining = iter(items)
    while (outcome := attempt(next, remaining, None)).result is not None:
        yield outcome
    if outcome.warnings or outcome.error:
        yield outcome
