"""two jobs against one, on a million words, start-up included"""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median

from benchmarks.large_files import large_files, parse_command
from benchmarks.timing import Setup, report, seconds

_ROUNDS = 9  # on a shared host, the ratio of a single round is off by a tenth
# Runs the command, and prints the processor time of its main thread.
_TIMED = """
import atexit, sys, time
atexit.register(lambda: print(time.thread_time(), file=sys.stderr))
from depparse.cli import main
main()
"""


def run(setup: Setup) -> None:
    text = setup.corpora / "en_text/wikipedia.txt.gz"
    shares = [_main_thread_seconds(text, 1) / _main_thread_seconds(text, 2) for _ in range(5)]
    report("processor time of one job / the main thread's with two", median(shares), "times")
    for kind, (path,) in large_files(setup, 1):
        rounds = [(_seconds(path, 1), _seconds(path, 2), _two_runs(path)) for _ in range(_ROUNDS)]
        ones, twos, boths = zip(*rounds, strict=True)
        for name, pick in (("best", min), ("median", median)):
            one, two, both = pick(ones), pick(twos), pick(boths)
            report(f"{kind}, {name}: one job", one, "s")
            report(f"{kind}, {name}: speed of two jobs / one", one / two, "times")
            report(f"{kind}, {name}: the same for two separate runs", 2 * one / both, "times")


def _main_thread_seconds(path: Path, jobs: int) -> float:
    command = [sys.executable, "-c", _TIMED, "parse", str(path), "--jobs", str(jobs)]
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True)
    return float(done.stderr.split()[-1])


def _seconds(path: Path, jobs: int) -> float:
    command = parse_command(path, jobs)
    return seconds(partial(subprocess.run, command, stdout=subprocess.DEVNULL, check=True))


def _two_runs(path: Path) -> float:
    """The host's ceiling: nothing passes between the two, and they start up side by side."""
    with ThreadPoolExecutor() as pool:
        return max(pool.map(_seconds, [path, path], [1, 1]))
