"""An endless stream of small items, worked on in parallel but given back in order."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from typing import Any, TypeVar

from depparse.startup import light_dataclass
from depparse.workers.outcomes import Outcome, Submit, attempt, attempts

Item = TypeVar("Item")
Result = TypeVar("Result")


@light_dataclass
class Workers:
    """`jobs` processes on this machine, or the Dask cluster at the address `scheduler`."""

    jobs: int = 1
    scheduler: str | None = None

    def map(self, work: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        """The result for each item. Warnings and errors come as they would from one process."""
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


def _finish(reading: Outcome, wait: Callable[[], Outcome] | None) -> Outcome:
    if wait is None:
        return reading
    done = wait()
    return done._replace(warnings=reading.warnings + done.warnings)
