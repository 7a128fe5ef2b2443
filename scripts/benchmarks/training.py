"""time and peak memory of `depparse train`, on 200,000 words and on two million"""

import gzip
import sys
from pathlib import Path

from benchmarks.costs import cost
from benchmarks.timing import Setup, command, report

_TEXT_WORDS = 1_560_000  # apart by spaces, which makes 1.8 million with the punctuation


def run(setup: Setup) -> None:
    gold, model = setup.corpora / "en_ewt/train.conllu", setup.cache / "trained.model"
    for name, more in ("200,000", []), ("two million", ["--silver", _silver(setup)]):
        words = sys.executable, "-m", "depparse", "train", gold, *more, "-o", model
        seconds, _, peak = cost(list(map(str, words)), with_workers=True)
        report(f"{name} words: time", seconds / 60, "min")
        report(f"{name} words: peak memory of all processes", peak / 1e9, "GB")


def _silver(setup: Setup) -> Path:
    """Text of every kind, as `en-accurate` labels it."""
    text, silver = setup.cache / "text.txt", setup.cache / "silver.conllu"
    if not silver.exists():
        files = sorted(setup.corpora.glob("en_text/*.txt.gz"))
        lines = [line for path in files for line in gzip.decompress(path.read_bytes()).splitlines()]
        share = _TEXT_WORDS / sum(len(line.split()) for line in lines)
        text.write_bytes(
            b"\n\n".join(line for n, line in enumerate(lines) if n * share % 1 < share)
        )
        command("depparse", "parse", text, "-m", "en-accurate", "--jobs", 2, "-o", silver)
    return silver
