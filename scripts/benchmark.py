#!/usr/bin/env python3
"""Measure every speed figure in the docs, each beside its peer in the same run."""

import argparse
import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from benchmarks.timing import Setup

SUITES = """
parser text calls markup entities charts constituency jobs scale search documents server training
""".split()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"of {', '.join(SUITES)}")
    parser.add_argument(
        "--corpora",
        type=Path,
        default=os.environ.get("DEPPARSE_CORPORA"),
        required="DEPPARSE_CORPORA" not in os.environ,
        help="the folder of treebanks that corpora/README.md describes",
    )
    parser.add_argument("--cache", type=Path, help="keep the models trained for the run here")
    parser.add_argument("--spacy-model", default="en_core_web_sm", help="a name or a path")
    parser.add_argument("--treesearch", default=sys.executable, help="a Python that has it")
    arguments = parser.parse_args()
    if unknown := set(arguments.suites).difference(SUITES):
        parser.error(f"unknown suite {unknown.pop()!r}")
    with tempfile.TemporaryDirectory() as scratch:
        cache = arguments.cache or Path(scratch)
        setup = Setup(arguments.corpora, cache, arguments.spacy_model, arguments.treesearch)
        setup.cache.mkdir(parents=True, exist_ok=True)
        for suite in arguments.suites or SUITES:
            module = import_module(f"benchmarks.{suite}")
            print(f"\n{suite}: {module.__doc__}", flush=True)
            module.run(setup)


if __name__ == "__main__":
    main()
