"""A pool of processes that each get the work, with its model, once.

joblib is not used here: it sends the work with every item, and reads ahead of a slow consumer.
Items go through plain pipes, since shared memory would save under 2%. The main process is not one
of the jobs: that would save 2% on two cores, and leave a third core idle.
"""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any

from depparse.errors import WorkerError
from depparse.workers.outcomes import Outcome, Submit

WORKER_DIED = "a worker process died, perhaps for lack of memory"
_MOST_ON_WINDOWS = 60  # it waits on at most 63 handles, and a pool keeps up to three for itself


def capped(jobs: int) -> int:
    return min(jobs, _MOST_ON_WINDOWS) if sys.platform == "win32" else jobs


_BACKLOG = 3  # items for each process
_work: Callable[[Any], Outcome]


@contextmanager
def process_pool(work: Callable[[Any], Outcome], jobs: int) -> Iterator[tuple[Submit, int]]:
    pool = ProcessPoolExecutor(jobs := capped(jobs), initializer=_start, initargs=(work,))
    try:
        yield (lambda item: pool.submit(_run, item).result), _BACKLOG * jobs
    except BrokenProcessPool as error:
        raise WorkerError(WORKER_DIED) from error
    finally:
        pool.shutdown(cancel_futures=True)


def _start(work: Callable[[Any], Outcome]) -> None:
    global _work
    _work = work
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(item: Any) -> Outcome:
    return _work(item)
