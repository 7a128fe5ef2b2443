"""Dropout from a generator of the calling thread's own, so that threads share no random numbers."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import torch
from torch import Tensor, nn

_generator: ContextVar[torch.Generator | None] = ContextVar("generator", default=None)


@contextmanager
def seeded_dropout(seed: int, device: torch.device) -> Iterator[None]:
    """Switches dropout on for this thread, with a seed. Outside it nothing is dropped."""
    token = _generator.set(torch.Generator(device).manual_seed(seed))
    try:
        yield
    finally:
        _generator.reset(token)


def keep_mask(like: Tensor, rate: float) -> Tensor | None:
    """Which elements dropout keeps, or None if it is off.

    A byte decides for each element: PyTorch's own masks are several times slower on a CPU.
    """
    if (generator := _generator.get()) is None:
        return None
    count = like.numel()
    bits = torch.empty(count // 8 + 1, dtype=torch.int64, device=like.device)
    bits.random_(-(2**63), None, generator=generator)
    return bits.view(torch.uint8)[:count].view(like.shape) >= round(256 * rate)


def dropout(values: Tensor, rate: float) -> Tensor:
    kept = keep_mask(values, rate)
    return values if kept is None else values * (kept / (1 - round(256 * rate) / 256))


class Dropout(nn.Dropout):
    """PyTorch's dropout layer, drawing from the thread's own generator."""

    def forward(self, input: Tensor) -> Tensor:
        return dropout(input, self.p)
