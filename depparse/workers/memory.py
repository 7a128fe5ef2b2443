"""Tells glibc's allocator what to do with freed memory. Elsewhere these do nothing."""

import ctypes
import sys

_TRIM_THRESHOLD, _MMAP_MAX = -1, -4  # the numbers of glibc's settings
_KEPT_BYTES = 256 << 20


def keep_freed_memory() -> None:
    """Or glibc gives each batch's arrays back, and the system clears their pages for the next."""
    if sys.platform == "linux" and (tune := getattr(ctypes.CDLL(None), "mallopt", None)):
        tune(_TRIM_THRESHOLD, _KEPT_BYTES)
        tune(_MMAP_MAX, 0)


def return_freed_memory() -> None:
    """Before one large allocation, which could not reuse the small pieces that were freed."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
