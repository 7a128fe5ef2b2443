"""Many texts, each a document. Short ones are split in one go, and then told apart again."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields, replace
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from depparse.corpus.sentence import Sentence
from depparse.errors import InputError, collecting_warnings, warn
from depparse.files.records import Record
from depparse.text.passages import Origin, Passage, passages
from depparse.text.splitter import Splitter
from depparse.workers.streams import attempts

Batch = list[tuple[int, Record]]  # each document with its number in the output

_BATCH_LENGTH = 30_000  # characters, which `passages` takes as one
_BETWEEN = "\n\n"  # the splitter never looks across a blank line


class _Label(NamedTuple):
    id: str
    number: int
    line: int | None = None


@dataclass(frozen=True)
class DocumentPassage(Passage):
    """Whole documents at the places `spans` in the text, or with no spans a piece of one."""

    labels: tuple[_Label, ...] = ()
    spans: tuple[tuple[int, int], ...] = ()

    def sentences(self) -> list[Sentence]:
        return [
            sentence
            for label, passage in zip(self.labels, self._apart(), strict=True)
            if len(passage.closes)
            for sentence in _labelled(passage, label)
        ]

    def _apart(self) -> Iterator[Passage]:
        whole = Passage(**_fields(self))
        if not self.spans:
            yield whole
            return
        bounds = np.searchsorted(self.tokens.starts, self.spans)
        shifts = np.repeat([start for start, _ in self.spans], bounds[:, 1] - bounds[:, 0])
        tokens = self.tokens._replace(
            starts=self.tokens.starts - shifts, ends=self.tokens.ends - shifts
        )
        shared = _fields(self)
        for label, (start, end), (first, stop) in zip(
            self.labels, self.spans, bounds.tolist(), strict=True
        ):
            shared["text"], shared["closes"] = self.text[start:end], self.closes[first:stop]
            shared["tokens"] = tokens.select(slice(first, stop))
            shared["origin"] = Origin(self.origin.source, label.number)
            yield Passage(**shared)


def batched(records: Iterable[Record], numbers: Iterator[int]) -> Iterator[Batch]:
    """A long document gets a batch of its own."""
    batch: Batch = []
    size = 0
    for record, number in zip(records, numbers, strict=False):
        length = len(record.text) + len(_BETWEEN)
        if batch and size + length > _BATCH_LENGTH:
            yield batch
            batch, size = [], 0
        batch.append((number, record))
        size += length
    if batch:
        yield batch


def document_passages(
    batch: Batch, mode: str, splitter: Splitter | None, source: str | None = None, pad: bool = True
) -> Iterator[Passage]:
    """With `pad`, a space follows each document, as CoNLL-U wants before the next."""
    if len(batch) > 1 and (joined := _joined(batch, mode, splitter, source)):
        yield replace(joined, ends_text=pad)
        return
    for number, (name, text, line) in batch:
        for outcome in attempts(passages([text], mode, splitter, Origin(None, number))):
            for message in outcome.warnings:
                warn(f"in document {name}, {message}", source, line)
            if outcome.error:
                raise InputError(f"in document {name}, {outcome.error}", source, line)
            if passage := outcome.result:
                own: dict[str, Any] = {
                    "origin": Origin(source, number),
                    "ends_text": pad and passage.ends_text,
                }
                labels = (_Label(name, number, line),)
                yield DocumentPassage(**_fields(passage) | own, labels=labels)


def of_file(passage: Passage) -> Passage:
    """One of several files is a document, named by its path."""
    if not (number := passage.origin.document):
        return passage
    name = "_".join((passage.origin.source or "").split())
    return DocumentPassage(**_fields(passage), labels=(_Label(name, number),))


def _joined(
    batch: Batch, mode: str, splitter: Splitter | None, source: str | None
) -> DocumentPassage | None:
    """None if there is a warning, which must name its own document."""
    texts = [record.text for _, record in batch]
    with collecting_warnings() as warnings:
        found = list(passages([text := _BETWEEN.join(texts)], mode, splitter, Origin(source)))
    if warnings or [passage.text for passage in found] != [text]:
        return None
    starts = accumulate((len(each) + len(_BETWEEN) for each in texts), initial=0)
    return DocumentPassage(
        **_fields(found[0]),
        labels=tuple(_Label(record.id, number, record.line) for number, record in batch),
        spans=tuple((start, start + len(each)) for each, start in zip(texts, starts, strict=False)),
    )


def _labelled(passage: Passage, label: _Label) -> list[Sentence]:
    sentences = passage.sentences()
    if passage.number == 1:
        sentences[0].comments[0] = f"# newdoc id = {' '.join(label.id.split())}"
    for sentence in sentences:
        sentence.document, sentence.line = label.id, label.line or sentence.line
    return sentences


def _fields(passage: Passage) -> dict[str, Any]:
    return {field.name: getattr(passage, field.name) for field in fields(Passage)}
