"""Many texts, each a document. Short ones are split in one go, and then told apart again."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import accumulate

from depparse.errors import InputError, collecting_warnings, warn
from depparse.files.records import Record
from depparse.tokenizer.passages import DocumentSpan, Origin, Passage, passages
from depparse.tokenizer.splitter import Splitter
from depparse.workers.outcomes import attempts

Records = list[tuple[int, Record]]  # each document with its number in the output

_BATCH_LENGTH = 60_000  # characters, which `passages` takes as one
_BETWEEN = "\n\u2029\n"  # the splitter never looks across a paragraph separator


def batched(records: Iterable[Record], numbers: Iterator[int]) -> Iterator[Records]:
    """Groups numbered documents, to be split together. A long one gets a group of its own."""
    batch: Records = []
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
    batch: Records,
    mode: str,
    splitter: Splitter | None,
    source: str | None = None,
    pad: bool = True,
) -> Iterator[Passage]:
    """The passages of some documents.

    With `pad`, a space follows each document, as CoNLL-U wants before the next.
    """
    if len(batch) > 1 and (joined := _joined(batch, mode, splitter, source)):
        yield replace(joined, ends_text=pad)
        return
    for number, (name, text, line, kept) in batch:
        for outcome in attempts(passages([text], mode, splitter, Origin(None, number))):
            for message in outcome.warnings:
                warn(f"in document {name}, {message}", source, line)
            if outcome.error:
                raise InputError(f"in document {name}, {outcome.error}", source, line)
            if passage := outcome.result:
                extents = [DocumentSpan(0, len(passage.text), name, number, line, kept)]
                ends_text = pad and passage.ends_text
                yield replace(passage, source=source, extents=extents, ends_text=ends_text)


def _joined(
    batch: Records, mode: str, splitter: Splitter | None, source: str | None
) -> Passage | None:
    """One passage for all the documents, or None on a warning, which must name its document."""
    texts = [record.text for _, record in batch]
    with collecting_warnings() as warnings:
        found = list(passages([text := _BETWEEN.join(texts)], mode, splitter, Origin(source)))
    if warnings or [passage.text for passage in found] != [text]:
        return None
    starts = accumulate((len(each) + len(_BETWEEN) for each in texts), initial=0)
    extents = [
        DocumentSpan(start, start + len(record.text), record.id, number, record.line, record.kept)
        for (number, record), start in zip(batch, starts, strict=False)
    ]
    return replace(found[0], extents=extents)
