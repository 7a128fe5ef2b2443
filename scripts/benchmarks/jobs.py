"""two jobs against one, on a million words, start-up included"""

from concurrent.futures import ThreadPoolExecutor

from benchmarks.large_files import large_files, parse
from benchmarks.timing import Setup, report


def run(setup: Setup) -> None:
    for kind, (path,) in large_files(setup, 1):
        one, two = parse(path)[0], parse(path, jobs=2)[0]
        report(f"{kind}: one job", one, "s")
        report(f"{kind}: speed of two jobs / one", one / two, "times")
        with ThreadPoolExecutor() as pool:
            both = max(taken for taken, _ in pool.map(parse, [path, path]))
        report(f"{kind}: the same for two separate runs, the ceiling", 2 * one / both, "times")
