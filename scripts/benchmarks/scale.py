"""ten million words against one million"""

import subprocess
import time
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks.large_files import large_files, parse_command
from benchmarks.timing import Setup, report


def run(setup: Setup) -> None:
    for kind, paths in large_files(setup, 1, 10):
        (short, little), (long, much) = map(_watch, paths)
        report(f"{kind}: time", long / short, "times")
        report(f"{kind}: peak memory", much / little, "times")
        report(f"{kind}: peak memory on ten million", much / 1e6, "MB")


def _watch(path: Path) -> tuple[float, int]:
    """The seconds and the peak resident bytes of a parse."""
    command, start, peak = parse_command(path), time.perf_counter(), 0
    with psutil.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, process.memory_info().rss)
            time.sleep(0.05)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
    return time.perf_counter() - start, peak
