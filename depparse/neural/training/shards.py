"""Gradients for a step from its shards, side by side. The sums do not depend on the threads."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import torch
from torch import Tensor, nn

from depparse.errors import InputError

SHARDS = 2


def find_device(name: str) -> torch.device:
    try:
        device = torch.device(name)
        torch.zeros(1, device=device).cpu()
    except (AssertionError, ImportError, RuntimeError) as error:
        cause = str(error).partition("\n")[0]
        raise InputError(f"PyTorch cannot use the device {name!r}: {cause}") from error
    return device


@contextmanager
def shard_threads(jobs: int | None, seed: int) -> Iterator[ThreadPoolExecutor]:
    """Each operation keeps to one thread: with more, sums would depend on the machine."""
    threads = torch.get_num_threads()
    count = SHARDS if jobs and jobs < 0 else min(jobs or 1, SHARDS)
    _prepare_thread()
    try:
        with (
            torch.random.fork_rng(devices=[]),
            ThreadPoolExecutor(count, initializer=_prepare_thread) as pool,
        ):
            torch.manual_seed(seed)
            yield pool
    finally:
        torch.set_num_threads(threads)
        torch.set_flush_denormal(False)


def set_gradients(
    pool: ThreadPoolExecutor,
    parameters: Sequence[nn.Parameter],
    losses: Sequence[Callable[[], Tensor]],
) -> None:
    def gradients(loss: Callable[[], Tensor]) -> Sequence[Tensor]:
        return torch.autograd.grad(loss(), parameters, materialize_grads=True)

    for parameter, first, *others in zip(parameters, *pool.map(gradients, losses), strict=True):
        # Two parameters may have been given the same tensor, so it is not added to in place.
        parameter.grad = (sum(others, first) if others else first.clone()).contiguous()


def _prepare_thread() -> None:
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)  # the optimizer's averages for rare words fade that far
