"""Triples as records, one by one or counted, and those as text."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from depparse.corpus.formatting import json_line
from depparse.corpus.sentence import Sentence
from depparse.drawing.tables import delimited, table
from depparse.files.tabular import tsv_line
from depparse.progress import logger
from depparse.startup import light_dataclass
from depparse.triples.extraction import TripleExtractor
from depparse.triples.roles import Role
from depparse.triples.triple import KINDS, HeadTriple, Triple, remarks_on

Record = dict[str, Any]

_LABELS = "labels"  # the one key of the record for a sentence with no triples
_QUALIFIERS = ("asserted", "context", "governor", "modals")
_LABELS_IN_A_HINT = 8


@light_dataclass
class Listing:
    """Turns sentences into records of triples, and records into the lines of a format."""

    extractor: TripleExtractor
    to: str
    count: bool = False
    pairs: bool = False
    facts: bool = False

    def records(self, sentence: Sentence) -> list[Record]:
        triples = self.extractor.triples
        if self.pairs:
            found = [{"subject": s, "verb": v} for s, v in self.extractor.pairs(sentence)]
        elif self.to != "table" and not self.count:
            whole = Triple.to_dict if self.to == "json" else Triple.to_row
            found = list(map(whole, triples(sentence)))
        elif self.facts:
            found = [
                self._record(each, each.fact._asdict(), sentence) for each in triples(sentence)
            ]
        else:
            head_triples = self.extractor.head_triples(sentence)
            found = [self._record(each, _head_words(each), sentence) for each in head_triples]
        return found or [{_LABELS: [word.deprel for word in sentence.words if word.head]}]

    def lines(self, records: Iterable[Record]) -> Iterator[str]:
        labels: Counter[str] = Counter()
        records = _without_labels(records, labels)
        records = _ranked(records) if self.count or self.pairs else records
        if (first := next(records, None)) is None:
            logger.info("Nothing found.%s", self._hint(labels))
            return
        records = chain([first], records)
        if self.to == "json":
            yield from map(json_line, records)
        elif self.to == "table":
            names = [name for name, cell in _cells(first).items() if cell or name != "document"]
            rows = ([cells[name] for name in names] for cells in map(_cells, records))
            yield from table([name.title() for name in names], rows)
        else:
            flat = map(_flat, records) if self.count else records
            yield from delimited(flat, tsv_line) if self.to == "tsv" else delimited(flat)

    def _record(self, triple: Triple | HeadTriple, record: Record, sentence: Sentence) -> Record:
        if self.count:
            return record if self.extractor.plain else record | self._qualifiers(triple)
        is_placed = sentence.number is not None and not self.facts  # by its ID in a treebank
        return record | {
            "kind": remarks_on(triple),
            "sentence": sentence.id or str(sentence.number or ""),
            "document": None if is_placed else sentence.document,
        }

    def _qualifiers(self, triple: Triple | HeadTriple) -> Record:
        """The fields that keep counts apart. A fact has governor and modals in its words."""
        return {name: getattr(triple, name) for name in _QUALIFIERS[: 2 if self.facts else None]}

    def _hint(self, labels: Counter[str]) -> str:
        extractor = self.extractor
        roles = {label: extractor.roles[label] for label in labels}
        unknown = sum(labels[label] for label, role in roles.items() if role is Role.OTHER)
        lacks_ends = not {Role.SUBJECT, Role.OBJECT}.issubset(roles.values())
        if lacks_ends and 4 * (unknown - labels["dep"]) > labels.total():
            commonest = ", ".join(label for label, _ in labels.most_common(_LABELS_IN_A_HINT))
            return (
                " Name the labels of subjects and objects with --subject and --object."
                f" The commonest here are {commonest}."
            )
        if not (self.pairs or extractor.plain or extractor.kinds == set(KINDS)):
            return (
                " Try --kinds all"
                + ", or leave out --only-asserted" * extractor.only_asserted
                + "."
            )
        return ""


def _head_words(heads: HeadTriple) -> Record:
    subject, verb, object_, _, negated = heads[:5]
    return {"subject": subject, "verb": verb, "object": object_, "negated": negated}


def _without_labels(records: Iterable[Record], labels: Counter[str]) -> Iterator[Record]:
    """Counts the labels for a hint, until a triple shows that none is needed."""
    is_empty = True
    for record in records:
        if _LABELS not in record:
            is_empty = False
            yield record
        elif is_empty:
            labels.update(record[_LABELS])


def _ranked(records: Iterable[Record]) -> Iterator[Record]:
    counts = Counter(
        tuple((name, v.lower() if isinstance(v, str) else v) for name, v in record.items())
        for record in records
    )
    return ({"count": count, **dict(items)} for items, count in counts.most_common())


def _flat(record: Record) -> Record:
    return {name: " ".join(v) if isinstance(v, tuple) else v for name, v in record.items()}


def _cells(record: Record) -> Record:
    cells = {name: "" if value is None else value for name, value in record.items()}
    cells["subject"] = cells["subject"] or "(none)"
    if cells.pop("negated", False):
        cells["verb"] = f"NOT {cells['verb']}"
    if "asserted" in cells:
        governor, modals = cells.pop("governor", ""), cells.pop("modals", ())
        reasons = [" ".join(cells.pop("context")), *modals, *[f"under {governor}"] * bool(governor)]
        cells["asserted"] = "yes" if cells["asserted"] else f"no: {', '.join(reasons)}"
    return cells
