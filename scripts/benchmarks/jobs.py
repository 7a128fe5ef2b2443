"""two jobs against one, on a million words, start-up included"""

from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from benchmarks.large_files import large_files, parse
from benchmarks.timing import Setup, best_in_turns, report


def run(setup: Setup) -> None:
    for kind, (path,) in large_files(setup, 1):
        timers = partial(_seconds, path, 1), partial(_seconds, path, 2), partial(_two_runs, path)
        one, two, both = best_in_turns(3, *timers)
        report(f"{kind}: one job", one, "s")
        report(f"{kind}: speed of two jobs / one", one / two, "times")
        report(f"{kind}: the same for two separate runs, the ceiling", 2 * one / both, "times")


def _seconds(path: Path, jobs: int) -> float:
    return parse(path, jobs)[0]


def _two_runs(path: Path) -> float:
    with ThreadPoolExecutor() as pool:
        return max(pool.map(_seconds, [path, path], [1, 1]))
