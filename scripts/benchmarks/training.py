"""time and peak memory of `depparse train`, on 200,000 words and on two million"""

import gzip
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks.timing import Setup, command, report

_TEXT_WORDS = 1_560_000  # apart by spaces, which makes 1.8 million with the punctuation


def run(setup: Setup) -> None:
    gold = setup.corpora / "en_ewt/train.conllu"
    for name, more in ("200,000", []), ("two million", ["--silver", _silver(setup)]):
        seconds, peak = cost("train", gold, *more, "-o", setup.cache / "trained.model")
        report(f"{name} words: time", seconds / 60, "min")
        report(f"{name} words: peak memory of all processes", peak / 1e9, "GB")


def cost(*arguments: object) -> tuple[float, int]:
    """Seconds, and the most resident bytes that the command and its workers held together."""
    words = [sys.executable, "-m", "depparse", *map(str, arguments)]
    start, peak = time.perf_counter(), 0
    with psutil.Popen(words) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(each.memory_info().rss for each in family))
            time.sleep(0.5)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, words)
    return time.perf_counter() - start, peak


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
