"""Tells glibc's allocator what to do with freed memory. Elsewhere these do nothing."""

import ctypes
import sys

_TRIM_THRESHOLD, _MMAP_MAX = -1, -4  # the numbers of glibc's settings
_KEPT_BYTES = 256 << 20


def keep_freed_memory() -> None:
    """Keeps freed memory, whose pages the system would otherwise clear for each batch."""
    if sys.platform == "linux" and (tune := getattr(ctypes.CDLL(None), "mallopt", None)):
        tune(_TRIM_THRESHOLD, _KEPT_BYTES)
        tune(_MMAP_MAX, 0)


def return_freed_memory() -> None:
    """Gives freed memory back, before a large allocation that could not reuse its pieces."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
