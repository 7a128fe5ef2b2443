"""raw text in, trees out, on one core, with the models already loaded"""

from collections.abc import Callable
from functools import partial

import spacy

import depparse
from benchmarks.timing import Setup, command, one_core, report, seconds

MODELS = ["en", "en-accurate"]


def run(setup: Setup) -> None:
    text = "\n".join(
        (setup.corpora / f"en_ewt/{n}.txt").read_text("utf-8") for n in ("dev", "test")
    )
    words = sum(map(len, depparse.load().tokenize(text)))
    source = setup.cache / "text.txt"
    source.write_text(text * 2, "utf-8")
    with one_core():
        nlp = spacy.load(setup.spacy_model, exclude=["ner"])
        peer = words / seconds(lambda: list(nlp.pipe(text.split("\n\n"))), repeats=2)
        report(f"spaCy {setup.spacy_model} without NER", peer, "words/s")
        parse = partial(command, "depparse", "parse", source, "-o", setup.cache / "out")
        extract = partial(command, "depparse", "triples", source, "-o", setup.cache / "out")
        report(
            "depparse triples / depparse parse", seconds(extract, 3) / seconds(parse, 3), "times"
        )
        for name in MODELS:
            # A new model each time, so that no run profits from the caches of the last.
            speed = words / min(seconds(_parsing(name, text)) for _ in range(3))
            report(name, speed, "words/s")
            report(f"{name} / spaCy", speed / peer, "times")
            start = partial(command, "depparse", "parse", "-m", name, "-t", "One sentence.")
            report(f"{name}: the whole command on one sentence", seconds(start, repeats=7), "s")


def _parsing(name: str, text: str) -> Callable[[], object]:
    return partial(depparse.load(name).parse, text)
