"""Triples as records, one by one or counted, and those as text."""

from collections import Counter
from collections.abc import Container, Iterable, Iterator
from itertools import chain
from typing import Any

from depparse.batch.batch import Batch
from depparse.corpus.formatting import json_line
from depparse.corpus.sentence import Sentence
from depparse.drawing.tables import delimited, table
from depparse.files.tabular import tsv_line
from depparse.progress import logger
from depparse.startup import light_dataclass
from depparse.triples.extraction import TripleExtractor
from depparse.triples.filtering import has_verb, is_about
from depparse.triples.graph import EDGE_KEYS, edge_record, graphml
from depparse.triples.roles import Role
from depparse.triples.triple import KINDS, HeadTriple, Triple, remarks_on

Record = dict[str, Any]

_LABELS = "labels"  # the one key of the record for a batch with no triples
_QUALIFIERS = ("asserted", "context", "governor", "modals")
_LABELS_IN_A_HINT = 8
_RESERVED = (
    _LABELS,
    *_QUALIFIERS,
    "count",
    "negated",
    "document",
    "ends",
)  # which steer the output


@light_dataclass
class Listing:
    """Turns sentences into records of triples, and records into the lines of a format.

    `about` and `verbs` choose among the triples, `kept` names the cells that come with each
    sentence, and a table is wrapped to `width`.
    """

    extractor: TripleExtractor
    to: str
    count: bool = False
    pairs: bool = False
    facts: bool = False
    about: str | None = None
    verbs: tuple[str, ...] = ()
    kept: tuple[str, ...] = ()
    width: int | None = None

    def records(self, trees: Batch) -> list[Record]:
        found = []
        for info, sentence in zip(trees.info, trees.each_sentence(), strict=True):
            own = self._records(sentence)
            if own and self.kept:
                cells = dict(zip(self._kept_keys(own[0]), info.kept, strict=True))
                own = [record | cells for record in own]
            found += own
        if found:
            return found
        return [{_LABELS: trees.labels.select(trees.heads > 0).tolist()}]

    def _kept_keys(self, taken: Container[str]) -> list[str]:
        """A column with the name of a field gets a prefix, so that neither is lost."""
        return [
            f"kept_{name}" if name in taken or name in _RESERVED else name for name in self.kept
        ]

    def _records(self, sentence: Sentence) -> list[Record]:
        if self.pairs:
            pairs = self.extractor.pairs(sentence)
            return [{"subject": subject.lower(), "verb": verb.lower()} for subject, verb in pairs]
        is_brief = self.to == "table" or self.count
        if is_brief and not (
            self.facts or self.about or self.verbs or sentence.mentions is not None
        ):
            head_triples = self.extractor.head_triples(sentence)
            return [self._record(each, _head_words(each), sentence) for each in head_triples]
        triples = list(filter(self._is_wanted, self.extractor.triples(sentence)))
        if is_brief:
            return [self._record(each, self._shown(each), sentence) for each in triples]
        if self.to == "graphml":
            return [edge_record(each, _are_pronouns(each, sentence)) for each in triples]
        return list(map(Triple.to_dict if self.to == "json" else Triple.to_row, triples))

    def _is_wanted(self, triple: Triple) -> bool:
        if self.verbs and not has_verb(triple, self.verbs):
            return False
        return not self.about or is_about(triple, self.about)

    def _shown(self, triple: Triple) -> Record:
        """The cells of a table or a count, in which an entity goes by its name."""
        if self.facts:
            return (triple.resolved or triple.fact)._asdict()
        record = _head_words(triple)
        if triple.entities:
            record |= triple.lemmas._asdict() if self.count else {}
            record |= {end: e.name for end, e in triple.entities._asdict().items() if e}
        return record

    def lines(self, records: Iterable[Record]) -> Iterator[str]:
        labels: Counter[str] = Counter()
        records = _without_labels(records, labels)
        if self.to == "graphml":
            yield from graphml(records, self._kept_keys(EDGE_KEYS))
            return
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
            yield from table([name.title() for name in names], rows, self.width)
        else:
            flat = map(_flat, records) if self.count else records
            yield from delimited(flat, tsv_line) if self.to == "tsv" else delimited(flat)

    def _record(self, triple: Triple | HeadTriple, record: Record, sentence: Sentence) -> Record:
        if self.count:
            record |= {} if self.extractor.plain else self._qualifiers(triple)
            ends = (
                triple.entities._asdict() if isinstance(triple, Triple) and triple.entities else {}
            )
            named = [
                end for end, entity in ends.items() if entity and entity.type and not self.facts
            ]
            return {
                name: value.lower() if isinstance(value, str) and name not in named else value
                for name, value in record.items()
            }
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


def _head_words(triple: Triple | HeadTriple) -> Record:
    subject, verb, object_ = triple.subject, triple.verb, triple.object
    return {"subject": subject, "verb": verb, "object": object_, "negated": triple.negated}


def _are_pronouns(triple: Triple, sentence: Sentence) -> list[bool]:
    ends = triple.ids.subject, triple.ids.object
    return [bool(end and sentence.words[end - 1].pos in ("PRON", "PRP")) for end in ends]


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
    counts = Counter(tuple(record.items()) for record in records)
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
