"""A few long tasks, such as fitting classifiers, through joblib."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from depparse.workers.processes import capped

Task = TypeVar("Task")
Result = TypeVar("Result")

_IDLE_SECONDS = 20  # then a worker leaves, and its memory is free for the fits that run alone


def run_tasks(
    work: Callable[[Task], Result], tasks: Sequence[Task], jobs: int | None
) -> Iterator[Result]:
    """The result of each task, in order."""
    from joblib import Parallel, delayed

    jobs = jobs and capped(jobs) if len(tasks) > 1 else 1
    parallel = Parallel(
        jobs,
        backend="loky",
        return_as="generator",
        max_nbytes=None,
        idle_worker_timeout=_IDLE_SECONDS,
    )
    yield from parallel(map(delayed(work), tasks))
