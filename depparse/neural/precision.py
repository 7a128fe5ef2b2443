"""Mixed precision: matrix products in bfloat16, on request, and all else in 32-bit floats."""

import os
from contextlib import AbstractContextManager, nullcontext

import torch


def mixed_precision(device: torch.device) -> AbstractContextManager[object]:
    """A context in which this thread multiplies in bfloat16, if the environment asks for that."""
    is_used = os.environ.get("DEPPARSE_BFLOAT16") == "1" and has_bfloat16(device)
    return torch.autocast(device.type, torch.bfloat16) if is_used else nullcontext()


def has_bfloat16(device: torch.device) -> bool:
    """On a processor without it, PyTorch's LSTM would fail."""
    if device.type != "cpu":
        return True
    is_built = torch.backends.mkldnn.is_available()  # type: ignore[no-untyped-call]
    return bool(is_built and torch.ops.mkldnn._is_mkldnn_bf16_supported())
