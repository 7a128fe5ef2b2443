"""A Dask cluster as a pool. Workers need depparse installed, but see none of the files."""

import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from depparse.errors import WorkerError
from depparse.progress import logger
from depparse.workers.outcomes import Outcome, Submit

try:
    import distributed
except ImportError as error:
    raise WorkerError(
        "--scheduler needs Dask: run `pip install distributed`, or in a checkout of depparse "
        "`pip install '.[dask]'`"
    ) from error

_BACKLOG = 3  # items for each of the cluster's threads


class _Resident(distributed.WorkerPlugin):
    """The work, as a plugin: the scheduler gives it to each worker once, also to late ones."""

    def __init__(self, work: Callable[[Any], Outcome]) -> None:
        self.work = work


@contextmanager
def cluster_pool(work: Callable[[Any], Outcome], address: str) -> Iterator[tuple[Submit, int]]:
    """A pool on a cluster. If a worker dies, the scheduler runs its items elsewhere."""
    dask: Any = distributed
    name = f"depparse-{uuid.uuid4().hex}"
    try:
        dask.comm.get_address_host_port(address, strict=False)  # Client hangs on a malformed one
        client = dask.Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise WorkerError(f"cannot reach the Dask scheduler at {address}: {error}") from error
    with client:
        if not (threads := sum(client.nthreads().values())):
            logger.info("Waiting for a worker to join %s", address)
        try:
            client.register_plugin(_Resident(work), name=name)
        except Exception as error:  # Dask passes on whatever went wrong over there
            cause = f"the cluster at {address} cannot load the job; has it this depparse? {error}"
            raise WorkerError(cause) from error
        try:
            yield (
                lambda item: client.submit(_run, name, _Sealed(item), pure=False).result,
                _BACKLOG * max(threads, 2),
            )
        except (dask.KilledWorker, dask.CancelledError, dask.comm.CommClosedError) as error:
            raise WorkerError(f"the cluster at {address} gave up: {error}") from error
        finally:
            if client.status == "running":
                client.unregister_worker_plugin(name)


class _Sealed:
    """Keeps Dask from searching lists, tuples and dataclasses for tasks of its own."""

    def __init__(self, item: Any) -> None:
        self.item = item


def _run(name: str, sealed: _Sealed) -> Outcome:
    resident: Any = distributed.get_worker().plugins[name]
    outcome: Outcome = resident.work(sealed.item)
    return outcome
