"""`depparse parse` on large files, start-up included"""

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil

import depparse
from benchmarks.timing import Setup, report

_MILLION = 1_000_000


def run(setup: Setup) -> None:
    sentences = list(depparse.read(setup.corpora / "en_ewt/train.conllu"))
    words = sum(map(len, sentences))
    for kind, content in (
        ("text", "".join(s.text + (" " if n % 5 else "\n\n") for n, s in enumerate(sentences))),
        ("conll", "".join(sentence.to_conllu() for sentence in sentences)),
    ):
        small, large = setup.cache / f"small-{kind}", setup.cache / f"large-{kind}"
        copies = round(_MILLION / words)
        for path, times in ((small, copies), (large, 10 * copies)):
            with path.open("w", encoding="utf-8") as file:
                file.writelines([content] * times)
        (one, memory), (two, _) = _parse(small, 1), _parse(small, 2)
        report(f"{kind}: a million words", one, "s")
        report(f"{kind}: two jobs / one", one / two, "times as fast")
        with ThreadPoolExecutor() as pool:
            side_by_side = max(taken for taken, _ in pool.map(_parse, [small] * 2, [1] * 2))
        report(
            f"{kind}: two separate runs / one, the machine's ceiling",
            2 * one / side_by_side,
            "times as fast",
        )
        longer, more = _parse(large, 1)
        report(f"{kind}: ten million words / one million, time", longer / one, "times")
        report(f"{kind}: ten million words / one million, peak memory", more / memory, "times")
        report(f"{kind}: peak memory", more / 1e6, "MB")
        large.unlink()


def _parse(path: Path, jobs: int) -> tuple[float, int]:
    """Seconds, and the main process's peak resident bytes."""
    command = [sys.executable, "-m", "depparse", "parse", str(path), "--jobs", str(jobs)]
    start, peak = time.perf_counter(), 0
    with psutil.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            peak = max(peak, process.memory_info().rss)
            time.sleep(0.05)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
    return time.perf_counter() - start, peak
