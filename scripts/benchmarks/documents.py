"""short rows of a CSV file against the same text as prose, in processor time"""

import csv
import sys
from functools import partial
from itertools import cycle, islice
from pathlib import Path

import depparse
from benchmarks.costs import cost
from benchmarks.timing import Setup, best_in_turns, report

ROWS = 100_000
_LIBRARY = """
import csv, sys, depparse
with open(sys.argv[1], encoding="utf-8", newline="") as file:
    for document in depparse.load().parse_documents(csv.reader(file)):
        sys.stdout.buffer.writelines(each.to_conllu().encode() for each in document.sentences)
"""


def run(setup: Setup, count: int = ROWS, rounds: int = 2) -> None:
    treebank = depparse.read(setup.corpora / "en_ewt/train.conllu")
    short = (each.text for each in treebank if 5 <= len(each) <= 15)
    texts = list(islice(cycle(short), count))
    prose = setup.cache / "prose.txt"
    gaps = cycle([" "] * 4 + ["\n\n"])
    prose.write_text("".join(text + next(gaps) for text in texts), "utf-8")
    table = _write_table(setup.cache / "rows.csv", texts)
    tenth = _write_table(setup.cache / "tenth.csv", texts[: count // 10])

    parse = [sys.executable, "-m", "depparse", "parse"]
    parse_rows = [*parse, "--column", "text", "--id-column", "id"]
    commands: list[list[str | Path]] = [
        [*parse, prose],
        [*parse_rows, table],
        [sys.executable, "-c", _LIBRARY, table],
    ]
    peaks = {}

    def seconds(number: int) -> float:
        _, taken, peaks[number] = cost(commands[number])
        return taken

    as_prose, as_rows, library = best_in_turns(rounds, *(partial(seconds, n) for n in range(3)))
    report(f"{count:,} rows", as_rows, "s")
    report("time of rows / prose", as_rows / as_prose, "times")
    report("time of parse_documents / the command", library / as_rows, "times")
    report("peak memory", peaks[1] / 1e6, "MB")
    fewer = cost([*parse_rows, tenth]).peak_bytes
    report("memory of these rows / a tenth of them", peaks[1] / fewer, "times")


def _write_table(path: Path, texts: list[str]) -> Path:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("id", "text"), *enumerate(texts)])
    return path
