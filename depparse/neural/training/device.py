"""The device that a network trains on."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

import torch

from depparse.errors import InputError


def find_device(name: str) -> torch.device:
    try:
        device = torch.device(name)
        torch.zeros(1, device=device).cpu()
    except (AssertionError, ImportError, RuntimeError) as error:
        cause = str(error).partition("\n")[0]
        raise InputError(f"PyTorch cannot use the device {name!r}: {cause}") from error
    return device


@contextmanager
def deterministic(device: torch.device) -> Iterator[None]:
    """A context in which a GPU adds in a fixed order, so that a seed decides the model."""
    if device.type != "cuda" or torch.are_deterministic_algorithms_enabled():
        yield
        return
    os.environ.setdefault("CUBLAS_WORKSPACE_CONFIG", ":4096:8")  # older PyTorch asks for it
    torch.use_deterministic_algorithms(True, warn_only=True)
    try:
        yield
    finally:
        torch.use_deterministic_algorithms(False)
