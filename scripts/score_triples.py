#!/usr/bin/env python3
"""Precision and recall of the triples from raw text, against those from its gold trees."""

import argparse
from collections.abc import Iterable, Iterator
from pathlib import Path

import depparse
from depparse import Sentence, Triple
from depparse.evaluation.alignment import Document, align
from depparse.evaluation.metrics import Score, expected_calibration_error
from depparse.triples.triple import DEFAULT_KINDS, KINDS

Identity = tuple[object, ...]


def identify(document: Document, *, through_partners: bool) -> Iterator[tuple[Identity, Triple]]:
    """A triple is its kind, its polarity, and the gold words that are its three heads."""
    for first, node in enumerate(document.nodes):
        if node.word.id == 1:
            for triple in node.sentence.triples("all"):
                heads = [document.nodes[first + word - 1] for word in triple.ids if word]
                heads = [head.partner or head for head in heads] if through_partners else heads
                yield (triple.kind, triple.negated, *heads), triple


def report(gold: Iterable[Sentence], parsed: Iterable[Sentence]) -> None:
    documents = Document(gold), Document(parsed)
    align(*documents)
    wanted = dict(identify(documents[0], through_partners=False))
    found = dict(identify(documents[1], through_partners=True))
    default = {key for key in wanted if key[0] in DEFAULT_KINDS}
    given = {key: t.confidence or 0 for key, t in found.items() if key[0] in DEFAULT_KINDS}
    print(f"{'confidence':<16}{'kept':>6}{'precision':>11}{'recall':>8}")
    for least in (0, 0.5, 0.7, 0.8, 0.9):
        kept = {key for key, confidence in given.items() if confidence >= least}
        score = Score(len(kept & default), len(default), len(kept))
        share = len(kept) / max(len(given), 1)
        print(f"{least:<16}{share:>6.0%}{score.precision:>11.1f}{score.recall:>8.1f}")
    print(f"{'kinds':<16}{'gold':>6}{'precision':>11}{'recall':>8}")
    for kinds in (DEFAULT_KINDS, *((kind,) for kind in KINDS)):
        ours, theirs = ({key for key in side if key[0] in kinds} for side in (found, wanted))
        score = Score(len(ours & theirs), len(theirs), len(ours))
        print(f"{','.join(kinds):<16}{score.gold:>6}{score.precision:>11.1f}{score.recall:>8.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gold", type=Path, help="a treebank")
    parser.add_argument("text", type=Path, help="its running text")
    parser.add_argument("-m", "--model", default="en")
    arguments = parser.parse_args()
    model, gold = depparse.load(arguments.model), list(depparse.read(arguments.gold))
    calibrated = "confidence" in model.info["components"]
    report(gold, model.parse_file(arguments.text, confidence=calibrated))
    if calibrated:
        error = expected_calibration_error(gold, model.parse(gold, retag=True, confidence=True))
        print(f"expected calibration error of the arcs, from gold words: {error:.4f}")


if __name__ == "__main__":
    main()
