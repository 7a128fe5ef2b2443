"""one call for each sentence of GUM's test set, on one core, with the models already loaded"""

import warnings
from collections.abc import Callable
from statistics import median

import spacy

import depparse
from benchmarks.text import MODELS
from benchmarks.timing import Setup, one_core, report, seconds

_ROUNDS = 5


def run(setup: Setup) -> None:
    texts = [sentence.text for sentence in depparse.read(setup.corpora / "gum/test.conllu")]

    def milliseconds(parse: Callable[[str], object]) -> float:
        return 1000 * seconds(lambda: list(map(parse, texts))) / len(texts)

    with one_core(), warnings.catch_warnings(action="ignore"):
        nlp = spacy.load(setup.spacy_model, exclude=["ner"])
        # A model is loaded anew for each round, so that it has met none of the words.
        rounds = [
            [milliseconds(nlp), *(milliseconds(depparse.load(name).parse) for name in MODELS)]
            for _ in range(_ROUNDS)
        ]
    peer, *own = map(median, zip(*rounds, strict=True))
    report(f"spaCy {setup.spacy_model} without NER", peer, "ms")
    for name, taken in zip(MODELS, own, strict=True):
        report(name, taken, "ms")
        report(f"{name} / spaCy", peer / taken, "times")
