"""ten million words against one million"""

from benchmarks.large_files import large_files, parse
from benchmarks.timing import Setup, report


def run(setup: Setup) -> None:
    for kind, paths in large_files(setup, 1, 10):
        (short, little), (long, much) = map(parse, paths)
        report(f"{kind}: time", long / short, "times")
        report(f"{kind}: peak memory", much / little, "times")
        report(f"{kind}: peak memory on ten million", much / 1e6, "MB")
