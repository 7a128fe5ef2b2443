"""A few long tasks, such as fitting classifiers, through joblib."""

import os
import signal
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from depparse.errors import WorkerError
from depparse.workers.processes import WORKER_DIED, capped

Task = TypeVar("Task")
Result = TypeVar("Result")

_IDLE_SECONDS = 20  # then a worker leaves, and its memory is free for the fits that run alone


def run_tasks(
    work: Callable[[Task], Result], tasks: Sequence[Task], jobs: int | None
) -> Iterator[Result]:
    """The result of each task, in order."""
    from joblib import Parallel, delayed
    from joblib.externals.loky.process_executor import BrokenProcessPool

    jobs = jobs and capped(jobs) if len(tasks) > 1 else 1
    parallel = Parallel(
        jobs,
        backend="loky",
        return_as="generator",
        max_nbytes=None,
        idle_worker_timeout=_IDLE_SECONDS,
        initializer=_start,
        initargs=(os.getpid(),),
    )
    results = None
    try:
        with _interrupts_held():
            results = parallel(map(delayed(work), tasks))
        for result in results:  # noqa: UP028 (`yield from` would close it first)
            yield result
    except BrokenProcessPool as error:
        raise WorkerError(WORKER_DIED) from error
    finally:
        if results is not None:
            with warnings.catch_warnings(action="ignore"):  # that tasks were cancelled
                results.close()


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """Puts off Ctrl-C. The workers that start meanwhile inherit that, and so never see one."""
    if sys.platform == "win32":
        yield
        return
    from multiprocessing import resource_tracker

    from joblib.externals.loky.backend import resource_tracker as loky_tracker

    for tracker in (resource_tracker, loky_tracker):
        tracker.ensure_running()  # which unblocks the signal, the first time
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _start(parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()


def _end_with(parent: int) -> None:
    while os.getppid() == parent or sys.platform == "win32":
        time.sleep(0.5)
    os._exit(1)
