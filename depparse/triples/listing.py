"""Triples as records, one by one or counted, and those as text."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any

from depparse.corpus.formatting import json_line
from depparse.corpus.sentence import Sentence
from depparse.drawing.tables import delimited, table
from depparse.files.tabular import tsv_line
from depparse.progress import logger
from depparse.triples.extraction import TripleExtractor
from depparse.triples.triple import KINDS, Triple

Record = dict[str, Any]


@dataclass(frozen=True)
class Listing:
    extractor: TripleExtractor
    to: str
    count: bool = False
    pairs: bool = False

    def records(self, sentence: Sentence) -> list[Record]:
        if self.pairs:
            return [{"subject": s, "verb": v} for s, v in self.extractor.pairs(sentence)]
        record = _identity if self.count else _RECORDS[self.to]
        return list(map(record, self.extractor.triples(sentence)))

    def lines(self, records: Iterable[Record]) -> Iterator[str]:
        records = _ranked(records) if self.count or self.pairs else iter(records)
        if (first := next(records, None)) is None:
            more = not (self.pairs or self.extractor.plain or self.extractor.kinds == set(KINDS))
            logger.info("Nothing found." + " Try --kinds all." * more)
            return
        records = chain([first], records)
        if self.to == "json":
            yield from map(json_line, records)
        elif self.to == "table":
            yield from table([n.title() for n in first if n != "negated"], map(_table_row, records))
        else:
            yield from delimited(records, tsv_line) if self.to == "tsv" else delimited(records)


def _identity(triple: Triple) -> Record:
    return {name: getattr(triple, name) for name in ("subject", "verb", "object", "negated")}


def _summary(triple: Triple) -> Record:
    return {**_identity(triple), "kind": triple.remarks, "sentence": triple.sentence_id}


_RECORDS = {"table": _summary, "tsv": Triple.to_row, "csv": Triple.to_row, "json": Triple.to_dict}


def _ranked(records: Iterable[Record]) -> Iterator[Record]:
    counts = Counter(
        tuple((name, v.lower() if isinstance(v, str) else v) for name, v in record.items())
        for record in records
    )
    return ({"count": count, **dict(items)} for items, count in counts.most_common())


def _table_row(record: Record) -> list[object]:
    shown = {**record, "subject": record["subject"] or "(none)"}
    if shown.pop("negated", False):
        shown["verb"] = f"NOT {shown['verb']}"
    return list(shown.values())
