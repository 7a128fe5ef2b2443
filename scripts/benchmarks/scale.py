"""ten million words against one million"""

from benchmarks.costs import cost
from benchmarks.large_files import large_files, parse_command
from benchmarks.timing import Setup, report


def run(setup: Setup) -> None:
    for kind, paths in large_files(setup, 1, 10):
        (short, _, little), (long, _, much) = (cost(parse_command(path)) for path in paths)
        report(f"{kind}: time", long / short, "times")
        report(f"{kind}: peak memory", much / little, "times")
        report(f"{kind}: peak memory on ten million", much / 1e6, "MB")
