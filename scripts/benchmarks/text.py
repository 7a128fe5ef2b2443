"""a text file in, trees out, on one core: depparse as a whole command, spaCy already loaded"""

import gzip
from collections.abc import Callable
from functools import partial
from pathlib import Path

import spacy

import depparse
from benchmarks.timing import Setup, best_in_turns, command, one_core, report, seconds

MODELS = ["en", "en-accurate"]
_GENRES = ["news", "forum", "fiction"]
_GENRE_WORDS = 86_000  # apart by spaces, which makes 100,000 with the punctuation


def run(setup: Setup) -> None:
    paragraphs, source = mixed_paragraphs(setup.corpora), setup.cache / "mixed.txt"
    source.write_text(text := "\n\n".join(paragraphs), "utf-8")
    words = sum(map(len, depparse.load().tokenize(text)))
    report("text", words, "words")

    def timer(name: str, model: str) -> Callable[[], float]:
        arguments = name, source, "-m", model, "-o", setup.cache / "out"
        return partial(seconds, partial(command, "depparse", *arguments))

    with one_core():
        nlp = spacy.load(setup.spacy_model, exclude=["ner"])
        peer, extract, *own = best_in_turns(
            3,
            partial(seconds, lambda: sum(map(len, nlp.pipe(paragraphs)))),
            timer("triples", MODELS[0]),
            *(timer("parse", name) for name in MODELS),
        )
        report(f"spaCy {setup.spacy_model} without NER", words / peer, "words/s")
        report("time of depparse triples / depparse parse", extract / own[0], "times")
        for name, taken in zip(MODELS, own, strict=True):
            report(name, words / taken, "words/s")
            report(f"{name} / spaCy", peer / taken, "times")
            start = partial(command, "depparse", "parse", "-m", name, "-t", "One sentence.")
            report(f"{name}: the whole command on one sentence", seconds(start, repeats=7), "s")


def mixed_paragraphs(corpora: Path) -> list[str]:
    """The start of each genre's file, with no paragraph twice."""
    chosen: dict[str, None] = {}
    for genre in _GENRES:
        words = 0
        with gzip.open(corpora / f"en_text/{genre}.txt.gz", "rt", encoding="utf-8") as lines:
            for line in filter(None, map(str.strip, lines)):
                words += 0 if line in chosen else len(line.split())
                chosen[line] = None
                if words >= _GENRE_WORDS:
                    break
    return list(chosen)
