"""An endless stream of small items, worked on in parallel but given back in order."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple, TypeVar

from depparse.errors import InputError, collecting_warnings, warn

Item = TypeVar("Item")
Result = TypeVar("Result")
Submit = Callable[[Any], Callable[[], "Outcome"]]  # hands an item out, and gives a way to wait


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


@dataclass(frozen=True)
class Workers:
    """`jobs` processes on this machine, or the Dask cluster at the address `scheduler`."""

    jobs: int = 1
    scheduler: str | None = None

    def map(self, work: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        """Results, warnings and errors come exactly as they would from one process."""
        results = (outcome.unwrap() for outcome in self.outcomes(work, attempts(items)))
        return (result for result in results if result is not None)

    def outcomes(self, work: Callable[[Any], Any], inputs: Iterable[Outcome]) -> Iterator[Outcome]:
        """Works on the result of each input that has one. Only a few are under way at a time."""
        with self._pool(partial(attempt, work)) as (submit, backlog):
            waiting: deque[tuple[Outcome, Callable[[], Outcome] | None]] = deque()
            for each in inputs:
                waiting.append((each, None if each.result is None else submit(each.result)))
                if len(waiting) > backlog:
                    yield _finish(*waiting.popleft())
            while waiting:
                yield _finish(*waiting.popleft())

    def _pool(self, work: Callable[[Any], Outcome]) -> AbstractContextManager[tuple[Submit, int]]:
        if self.scheduler:
            from depparse.workers.cluster import cluster_pool

            return cluster_pool(work, self.scheduler)
        if self.jobs > 1:
            from depparse.workers.processes import process_pool

            return process_pool(work, self.jobs)
        return nullcontext((lambda item: partial(work, item), 0))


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


def _finish(reading: Outcome, wait: Callable[[], Outcome] | None) -> Outcome:
    if wait is None:
        return reading
    done = wait()
    return done._replace(warnings=reading.warnings + done.warnings)
