"""`parse --entities` as a whole command on one core, against spaCy with NER, already loaded"""

from functools import partial

import spacy

import depparse
from benchmarks.costs import cost
from benchmarks.large_files import parse_command
from benchmarks.text import MODELS, mixed_paragraphs
from benchmarks.timing import Setup, best_in_turns, command, one_core, report, seconds


def run(setup: Setup) -> None:
    paragraphs, source = mixed_paragraphs(setup.corpora), setup.cache / "mixed.txt"
    source.write_text(text := "\n\n".join(paragraphs), "utf-8")
    words = sum(map(len, depparse.load().tokenize(text)))
    parse = partial(command, "depparse", "parse", source, "--entities", "-o", setup.cache / "out")
    with one_core():
        nlp = spacy.load(setup.spacy_model)
        peer, *own = best_in_turns(
            3,
            partial(seconds, lambda: sum(map(len, nlp.pipe(paragraphs)))),
            *(partial(seconds, partial(parse, "-m", name)) for name in MODELS),
        )
        report(f"spaCy {setup.spacy_model} with NER", words / peer, "words/s")
        for name, taken in zip(MODELS, own, strict=True):
            report(name, words / taken, "words/s")
            report(f"{name} / spaCy", peer / taken, "times")
        (longer := setup.cache / "longer.txt").write_text("\n\n".join([text] * 10), "utf-8")
        small, large = (cost([*parse_command(path), "--entities"]) for path in (source, longer))
    report("one document ten times as long: time", large.seconds / small.seconds, "times")
    report("one document ten times as long: memory", large.peak_bytes / small.peak_bytes, "times")
