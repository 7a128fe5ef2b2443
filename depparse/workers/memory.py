"""Tunes the allocator of a process that works on one batch after another."""

import ctypes
import sys

_TRIM_THRESHOLD, _MMAP_MAX = -1, -4  # the numbers of glibc's settings
_KEPT_BYTES = 256 << 20


def keep_freed_memory() -> None:
    """Or glibc gives each batch's arrays back, and the system clears their pages for the next."""
    if sys.platform == "linux" and (tune := getattr(ctypes.CDLL(None), "mallopt", None)):
        tune(_TRIM_THRESHOLD, _KEPT_BYTES)
        tune(_MMAP_MAX, 0)
