"""Mixed precision: matrix products in bfloat16, on request, and all else in 32-bit floats."""

import os
from contextlib import AbstractContextManager, nullcontext

import torch


def mixed_precision(device: torch.device) -> AbstractContextManager[object]:
    """A context in which this thread multiplies in bfloat16, if the environment asks for that."""
    is_wanted = os.environ.get("DEPPARSE_BFLOAT16") == "1"
    return torch.autocast(device.type, torch.bfloat16) if is_wanted else nullcontext()
