#!/usr/bin/env python3
"""CaRB's precision, recall and F1 for a model's facts, or for a file of extractions.

The measure is that of Bhardwaj, Aggarwal and Mausam (2019), with no confidence threshold.
"""

import argparse
import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import depparse

_FORMS_OF_BE = {"be", "is", "am", "are", "was", "were", "been", "being"}
_SPEECH_VERBS = ("said", "told", "added", "adds", "says")  # their arguments match in either order


class Extraction(NamedTuple):
    """Arguments after the first are joined into one."""

    relation: str
    arguments: tuple[str, ...]


class Scores(NamedTuple):
    precision: float
    recall: float

    @property
    def f1(self) -> float:
        return 2 * self.precision * self.recall / (self.precision + self.recall or 1)


Extractions = dict[str, list[Extraction]]


def by_sentence(rows: Iterable[Sequence[str]]) -> Extractions:
    """From rows of a sentence, a relation and arguments. Spacing does not tell sentences apart."""
    found = defaultdict(list)
    for sentence, relation, *arguments in rows:
        joined = (*arguments[:1], *([" ".join(arguments[1:])] if arguments[1:] else []))
        found["".join(sentence.split())].append(Extraction(relation, joined))
    return dict(found)


def read_gold(path: Path) -> Extractions:
    rows = (line.strip().split("\t") for line in _lines(path))
    return by_sentence([*row[:2], *(a for a in row[2:] if "C: " not in a)] for row in rows)


def read_extractions(path: Path) -> Extractions:
    """JSON Lines from `depparse triples`, or TSV: sentence, subject, relation, object."""
    rows = []
    for line in _lines(path):
        if line.startswith('{"'):
            record = json.loads(line)
            rows.append(_row(record["sentence"], *record["fact"].values()))
        else:
            rows.append(_row(*line.split("\t")))
    return by_sentence(rows)


def facts_of(sentences: Iterable[depparse.Sentence]) -> Extractions:
    return by_sentence(_row(each.text, *t.fact) for each in sentences for t in each.triples("all"))


def match(gold: Extraction, given: Extraction) -> Scores:
    found = _overlap(gold, given)
    if any(verb in gold.relation for verb in _SPEECH_VERBS):
        return max(found, _overlap(gold, given._replace(arguments=given.arguments[::-1])))
    return found


def score(gold: Extractions, given: Extractions) -> Scores:
    """Recall takes each gold tuple's best match. Precision pairs the two sides one to one."""
    precision = recall = 0.0
    for sentence, wanted in gold.items():
        table = [[match(one, other) for other in given.get(sentence, [])] for one in wanted]
        recall += sum(max((cell.recall for cell in row), default=0) for row in table)
        precision += sum(_greedy_pairs(table))
    offered = sum(len(given.get(sentence, [])) for sentence in gold)
    return Scores(precision / (offered or 1), recall / (sum(map(len, gold.values())) or 1))


def _overlap(gold: Extraction, given: Extraction) -> Scores:
    """The shares of words in common, slot by slot. The relations must have one."""
    wanted, offered = (Counter(each.relation.split()) for each in (gold, given))
    common = (wanted & offered).total()
    common += bool((offered - wanted)["be"] and _FORMS_OF_BE.intersection(wanted))
    if not common or len(given.arguments) < len(gold.arguments):
        return Scores(0, 0)
    for one, other in zip(gold.arguments, given.arguments, strict=False):
        ours, theirs = Counter(other.split()), Counter(one.split())
        common += (ours & theirs).total()
        wanted, offered = wanted + theirs, offered + ours
    return Scores(common / offered.total(), common / wanted.total())


def _greedy_pairs(table: list[list[Scores]]) -> Iterator[float]:
    cells = [(-cell.precision, i, j) for i, row in enumerate(table) for j, cell in enumerate(row)]
    rows, columns = set(), set()
    for cost, row, column in sorted(cells):
        if row not in rows and column not in columns:
            rows.add(row)
            columns.add(column)
            yield -cost


def _row(sentence: str, subject: str, relation: str, object_: str | None = None) -> list[str]:
    return [sentence, relation, subject, *([object_] if object_ else [])]


def _lines(path: Path) -> list[str]:
    return [line for line in path.read_text("utf-8").split("\n") if line.strip()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gold", type=Path, help="CaRB's dev.tsv or test.tsv")
    parser.add_argument("extractions", type=Path, nargs="?", help=read_extractions.__doc__)
    parser.add_argument("-m", "--model", default="en", help="parses the .txt beside the gold file")
    arguments = parser.parse_args()
    gold = read_gold(arguments.gold)
    if arguments.extractions:
        given = read_extractions(arguments.extractions)
    else:
        lines = _lines(arguments.gold.with_suffix(".txt"))
        sentences = [depparse.Sentence.from_words(line.split()) for line in lines]
        given = facts_of(depparse.load(arguments.model).parse(sentences))
    third = dict(list(gold.items())[2::3])
    for name, part in (("all sentences", gold), ("every third", third)):
        found = score(part, given)
        figures = (f"{100 * value:.1f}" for value in (*found, found.f1))
        print("{}: precision {}, recall {}, F1 {}".format(name, *figures))


if __name__ == "__main__":
    main()
