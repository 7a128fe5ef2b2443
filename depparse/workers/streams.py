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


class Preparation:
    """Work that making the items needs, such as splitting text, and that can be done ahead.

    While workers run with it, `submit` hands an item to them, and `depth` may be under way.
    """

    def __init__(self, work: Callable[[Any], Any]) -> None:
        self.work, self.depth = work, 0
        self.submit: Submit = partial(_submit_here, work)  # a method would make a cycle

    def outcomes(self, inputs: Iterable[Outcome]) -> Iterator[Outcome]:
        return _in_order(self.submit, self.depth, inputs)


def _submit_here(work: Callable[[Any], Any], item: Any) -> Callable[[], Outcome]:
    return partial(attempt, work, item)


@light_dataclass
class Workers:
    """`jobs` processes on this machine, or the Dask cluster at the address `scheduler`."""

    jobs: int = 1
    scheduler: str | None = None

    def map(
        self,
        work: Callable[[Item], Result],
        items: Iterable[Item],
        preparation: Preparation | None = None,
    ) -> Iterator[Result]:
        """The result for each item. Warnings and errors come as they would from one process."""
        outcomes = self.outcomes(work, attempts(items), preparation)
        return (result for outcome in outcomes if (result := outcome.unwrap()) is not None)

    def outcomes(
        self,
        work: Callable[[Any], Any],
        inputs: Iterable[Outcome],
        preparation: Preparation | None = None,
    ) -> Iterator[Outcome]:
        """Works on the result of each input that has one. Only a few are under way at a time."""
        with self._pool(partial(_either, work, preparation.work if preparation else None)) as pool:
            submit, backlog = pool
            if preparation:
                preparation.submit, preparation.depth = lambda item: submit((True, item)), backlog
            yield from _in_order(lambda item: submit((False, item)), backlog, inputs)

    def _pool(self, work: Callable[[Any], Outcome]) -> AbstractContextManager[tuple[Submit, int]]:
        if self.scheduler:
            from depparse.workers.cluster import cluster_pool

            return cluster_pool(work, self.scheduler)
        if self.jobs > 1:
            from depparse.workers.processes import process_pool

            return process_pool(work, self.jobs)
        return nullcontext((lambda item: partial(work, item), 0))


def _either(
    work: Callable[[Any], Any], prepare: Callable[[Any], Any] | None, task: tuple[bool, Any]
) -> Outcome:
    is_preparation, item = task
    return attempt(prepare if is_preparation and prepare else work, item)


def _in_order(submit: Submit, backlog: int, inputs: Iterable[Outcome]) -> Iterator[Outcome]:
    waiting: deque[tuple[Outcome, Callable[[], Outcome] | None]] = deque()
    for each in inputs:
        waiting.append((each, None if each.result is None else submit(each.result)))
        if len(waiting) > backlog:
            yield _finish(*waiting.popleft())
    while waiting:
        yield _finish(*waiting.popleft())


def _finish(reading: Outcome, wait: Callable[[], Outcome] | None) -> Outcome:
    if wait is None:
        return reading
    done = wait()
    return done._replace(warnings=reading.warnings + done.warnings)
