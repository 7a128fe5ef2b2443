"""How many processes a pool may have."""

import sys

_MOST_ON_WINDOWS = 60  # it waits on at most 63 handles, and a pool keeps up to three for itself


def capped(jobs: int) -> int:
    return min(jobs, _MOST_ON_WINDOWS) if sys.platform == "win32" else jobs
