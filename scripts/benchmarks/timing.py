"""Clocks and reporting for the suites."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Setup:
    corpora: Path
    cache: Path
    spacy_model: str
    treesearch_python: str = sys.executable


@contextmanager
def one_core() -> Iterator[None]:
    """Also binds the child processes. Only Linux offers this; elsewhere nothing is bound."""
    if sys.platform != "linux":
        yield
        return
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The best time on the clock of `repeats` runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def best_in_turns(rounds: int, *timers: Callable[[], float]) -> list[float]:
    """Each timer's best. Taking turns spreads a machine's slow spells over all of them."""
    times = [[timer() for timer in timers] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def command(*arguments: object) -> None:
    """Run one of the project's commands as a user would, in a new process."""
    subprocess.run([sys.executable, "-m", *map(str, arguments)], check=True, capture_output=True)


def report(name: str, value: float, unit: str) -> None:
    digits = 0 if value >= 100 else 1 if value >= 10 else 2 if value >= 0.1 else 4
    print(f"  {name:<58}{value:>12,.{digits}f} {unit}", flush=True)
