"""Rewrites GAP and LitBank as CoNLL-U files of words, with their chains in `Entity=`.

python -m scripts.english.coreference CORPORA FOLDER
"""

import csv
import sys
import tarfile
from collections.abc import Iterable, Iterator
from pathlib import Path

import depparse
from depparse import Sentence
from depparse.corpus import corefud
from depparse.corpus.entities import MentionSpan, Referent
from depparse.corpus.offsets import lay_out, typed_span
from depparse.entities.resolver_training import PARTIAL
from depparse.files.reading import read_lines

Marks = list[tuple[int, int, int, str]]  # a sentence's number, a first and last word, an entity


def gap_rows(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(read_lines(path), delimiter="\t", quoting=csv.QUOTE_NONE))


def gap_span(row: dict[str, str], column: str) -> range:
    return range(start := int(row[f"{column}-offset"]), start + len(row[column]))


def gap(path: Path) -> Iterator[Sentence]:
    """A passage whose pronoun is neither candidate is left out: its antecedent is not known."""
    model = depparse.load("en")
    for row in gap_rows(path):
        for name in [name for name in "AB" if row[f"{name}-coref"] == "TRUE"]:
            sentences = model.tokenize(row["Text"])
            spans = gap_span(row, "Pronoun"), gap_span(row, name)
            marks = [mark for span in spans for mark in _words_in(span, sentences)]
            yield from marked_document(row["ID"], sentences, marks)


def _words_in(span: range, sentences: list[Sentence]) -> Marks:
    marks = []
    for number, sentence in enumerate(sentences):
        places = lay_out(sentence.tokens(), sentence.words)[1]
        if ids := [n for n in range(1, len(places) + 1) if typed_span(places, n, n)[0] in span]:
            marks.append((number, ids[0], ids[-1], "e1"))
    return marks


def litbank(path: Path) -> Iterator[Sentence]:
    """It marks people and places alone, so most uses of `it` are not marked."""
    with tarfile.open(path) as archive:
        files = {
            each.name: stream.read().decode().splitlines()
            for each in archive
            if (stream := archive.extractfile(each))
        }
    for name in sorted(name for name in files if name.endswith(".ann")):
        sentences = [Sentence.from_words(line.split(" ")) for line in files[f"{name[:-4]}.txt"]]
        rows = [line.split("\t") for line in files[name]]
        entities = {row[1]: row[2] for row in rows if row[0] == "COREF"}
        numbers = {entity: number for number, entity in enumerate(entities.values())}
        marks = [
            (int(row[2]), int(row[3]) + 1, int(row[5]) + 1, f"e{numbers[entities[row[1]]]}")
            for row in rows
            if row[0] == "MENTION" and row[2] == row[4] and row[1] in entities
        ]
        yield from marked_document(Path(name).stem, sentences, marks)


def marked_document(name: str, sentences: list[Sentence], marks: Marks) -> Iterable[Sentence]:
    sentences[0].comments[:0] = f"# newdoc id = {name}", PARTIAL
    for number, sentence in enumerate(sentences):
        mentions = [
            MentionSpan(first, last, first, "", 1.0, Referent(entity, "", None))
            for own, first, last, entity in marks
            if own == number
        ]
        for word, value in corefud.brackets(mentions).items():
            sentence.words[word - 1].misc = corefud.with_brackets(
                sentence.words[word - 1].misc, value
            )
    return sentences


def main(corpora: Path, folder: Path) -> None:
    depparse.write(litbank(corpora / "litbank/coref-tsv.tar.xz"), folder / "litbank.conllu")
    depparse.write(gap(corpora / "gap/development.tsv.xz"), folder / "gap.conllu")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
