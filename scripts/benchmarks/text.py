"""raw text in, trees out, on one core, with the models already loaded"""

from functools import partial

import spacy

import depparse
from benchmarks.timing import Setup, best_in_turns, command, one_core, report, seconds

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
        peer, *own = best_in_turns(
            3,
            partial(seconds, lambda: list(nlp.pipe(text.split("\n\n")))),
            *(partial(_time_parsing, name, text) for name in MODELS),
        )
        report(f"spaCy {setup.spacy_model} without NER", words / peer, "words/s")
        runs = (
            partial(seconds, partial(command, "depparse", name, source, "-o", setup.cache / "out"))
            for name in ("parse", "triples")
        )
        parse, extract = best_in_turns(3, *runs)
        report("time of depparse triples / depparse parse", extract / parse, "times")
        for name, taken in zip(MODELS, own, strict=True):
            report(name, words / taken, "words/s")
            report(f"{name} / spaCy", peer / taken, "times")
            start = partial(command, "depparse", "parse", "-m", name, "-t", "One sentence.")
            report(f"{name}: the whole command on one sentence", seconds(start, repeats=7), "s")


def _time_parsing(name: str, text: str) -> float:
    """With a new model, so that no run profits from the caches of the last."""
    return seconds(partial(depparse.load(name).parse, text))
