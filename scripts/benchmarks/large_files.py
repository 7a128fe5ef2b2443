"""Large inputs made of repeated EWT sentences, and the command that parses one."""

import sys
from collections.abc import Iterator
from pathlib import Path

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


def parse_command(path: Path, jobs: int = 1) -> list[str]:
    return [sys.executable, "-m", "depparse", "parse", str(path), "--jobs", str(jobs)]
