"""Large inputs made of repeated EWT sentences, and a run of `depparse parse` over one."""

import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import psutil

import depparse
from benchmarks.timing import Setup


def large_files(setup: Setup, *millions: int) -> Iterator[tuple[str, list[Path]]]:
    """For text and for CoNLL, a file of about each number of words."""
    sentences = list(depparse.read(setup.corpora / "en_ewt/train.conllu"))
    copies = round(1_000_000 / sum(map(len, sentences)))
    for kind, content in (
        ("text", "".join(s.text + (" " if n % 5 else "\n\n") for n, s in enumerate(sentences))),
        ("conll", "".join(sentence.to_conllu() for sentence in sentences)),
    ):
        paths = [setup.cache / f"{kind}-{size}" for size in millions]
        for path, size in zip(paths, millions, strict=True):
            with path.open("w", encoding="utf-8") as file:
                file.writelines([content] * copies * size)
        yield kind, paths
        for path in paths:
            path.unlink()


def parse(path: Path, jobs: int = 1) -> tuple[float, int]:
    """Seconds, and the main process's peak resident bytes."""
    command = [sys.executable, "-m", "depparse", "parse", str(path), "--jobs", str(jobs)]
    start, peak = time.perf_counter(), 0
    with psutil.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, process.memory_info().rss)
            time.sleep(0.05)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, command)
    return time.perf_counter() - start, peak
