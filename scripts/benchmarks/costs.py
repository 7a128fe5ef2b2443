"""The time and memory that a command takes."""

import os
import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil


class Cost(NamedTuple):
    seconds: float
    processor_seconds: float
    peak_bytes: int


def cost(command: Sequence[str | Path], with_workers: bool = False) -> Cost:
    """The peak is of resident bytes. Workers are slow to find, so they are sampled less often."""
    start, used, peak = time.perf_counter(), sum(os.times()[2:4]), 0
    with psutil.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                workers = process.children(recursive=True) if with_workers else []
                peak = max(peak, sum(each.memory_info().rss for each in [process, *workers]))
            time.sleep(0.5 if with_workers else 0.05)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
    return Cost(time.perf_counter() - start, sum(os.times()[2:4]) - used, peak)
