"""Makes a batch of a passage, with the comments and MISC items that tie it to its text."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from depparse.batch.batch import Batch, SentenceInfo
from depparse.batch.column import Column, flagged
from depparse.batch.labels import LABEL_END
from depparse.batch.loops import decoded, lengths_up_to
from depparse.batch.words import sentence_texts
from depparse.corpus.spacing import CLEAN_FORM, escaped_item, spacing_item
from depparse.startup import lazy_pattern
from depparse.tokenizer.passages import DocumentSpan, Passage, parts_paragraphs
from depparse.tokenizer.spans import with_ranges
from depparse.tokenizer.typography import without_terminal_codes
from depparse.tokenizer.windows import Reading

_SPACE = lazy_pattern(r"[\s\x00-\x1f\x7f-\x9f]+")


def token_batch(passage: Passage) -> Batch:
    """The batch of a passage, with a row for each token."""
    text, (starts, ends, _, ends_label) = passage.text, passage.tokens
    bounds = starts.searchsorted([extent[:2] for extent in passage.extents])
    documents = [
        (extent, first, stop)
        for extent, (first, stop) in zip(passage.extents, bounds.tolist(), strict=True)
        if first < stop
    ]
    typed, gaps = passage.tokens.forms(text), _gaps(passage, documents)
    forms, items = typed.map(_form) if _has_spaces(typed) else typed, gaps.map(_gap_item).tolist()
    if passage.clean:
        forms, gaps = _with_clean_forms(passage.clean, forms, gaps, items, documents)
    if forms is not typed and forms.values != typed.values:
        changed = forms.paired(typed).flags(lambda pair: pair[0] != pair[1])
        for row in np.flatnonzero(changed).tolist():
            items[row] += spacing_item("SpacesInToken", typed.at(row))
    for extent, first, _ in documents:
        if before := text[extent.start : starts[first]]:
            items[first] = spacing_item("SpacesBefore", before) + items[first]
    for row in () if ends_label is None else np.flatnonzero(ends_label).tolist():
        items[row] += f"{LABEL_END}|"
    origins = [(stop, extent.start - passage.offset) for extent, _, stop in documents]
    lasts = flagged(passage.closes)
    info = list(_sentence_info(passage, documents, lasts, forms, gaps))
    miscs = with_ranges(items, starts, ends, origins)
    return Batch.of_forms(info, lengths_up_to(lasts), forms, miscs, passage.mode != "tokens")


def _gaps(passage: Passage, documents: list[tuple[DocumentSpan, int, int]]) -> Column[str]:
    """What follows each token, up to the next one or to its document's end."""
    starts, ends, *_ = passage.tokens
    limits, padded = np.concatenate([starts[1:], starts[:1]]), []
    for extent, _, stop in documents:
        limits[stop - 1] = extent.end
        if extent.number and passage.ends_text and ends[stop - 1] == extent.end:
            padded.append(stop - 1)  # UD forbids SpaceAfter=No before a new document
    gaps = Column.of_spans(passage.text, ends, limits)
    if not padded:
        return gaps
    return gaps.replaced(np.array(padded, np.intp), Column.filled(" ", len(padded)))


def _with_clean_forms(
    clean: Reading,
    forms: Column[str],
    gaps: Column[str],
    items: list[str],
    documents: list[tuple[DocumentSpan, int, int]],
) -> tuple[Column[str], Column[str]]:
    """The forms to write and the gaps as they were read. It adds what differs to `items`."""
    (starts, ends, *_), lasts = clean.tokens, np.array([stop - 1 for *_, stop in documents])
    pairs = forms.paired(clean.tokens.forms(clean.text).map(_form))
    read = Column.of_spans(clean.text, ends, np.append(starts[1:], len(clean.text)))
    read = read.replaced(lasts, gaps.select(lasts))
    for row in np.flatnonzero(gaps.flags(bool) & ~read.flags(bool)).tolist():
        items[row] = f"SpaceAfter=No|{items[row]}"
    for row in np.flatnonzero(pairs.flags(lambda pair: pair[0] != pair[1])).tolist():
        items[row] = f"{escaped_item(CLEAN_FORM, pairs.at(row)[1])}|{items[row]}"
    # UD allows a space only in a word that is meant to have one.
    return pairs.map(lambda pair: pair[0] if " " in pair[1] else pair[0].replace(" ", "")), read


def _sentence_info(
    passage: Passage,
    documents: list[tuple[DocumentSpan, int, int]],
    lasts: NDArray[np.intp],
    forms: Column[str],
    gaps: Column[str],
) -> Iterator[SentenceInfo]:
    texts, text, starts = sentence_texts(lasts, forms, gaps), passage.text, passage.tokens.starts
    sentences = zip(lasts.tolist(), texts, decoded(gaps.values, gaps.codes[lasts]), strict=True)
    for extent, first, end in documents:
        number, opens, line = passage.number, passage.opens_paragraph, passage.line
        counted, prefix = extent.start, f"{extent.number}-" if extent.number else ""
        while first < end:
            (last, written, gap), offset = next(sentences), starts.item(first)
            line, counted = line + text.count("\n", counted, offset), offset
            comments = [f"# sent_id = {prefix}{number}", f"# text = {written}"]
            if opens:
                comments.insert(0, "# newpar")
            if number == 1 and extent.id is not None:
                comments.insert(0, f"# newdoc id = {' '.join(extent.id.split())}")
            place = passage.source, extent.line or line, None, extent.id
            yield SentenceInfo(comments, (), (), *place, kept=extent.kept)
            first, number = last + 1, number + 1
            opens = gap == "\n\n" or (gap != " " and parts_paragraphs(gap))


def _has_spaces(typed: Column[str]) -> bool:
    joined = "".join(typed.values)
    return " " in joined or not joined.isprintable()


def _form(typed: str) -> str:
    if len(typed) == 1 or typed.isalnum() or not _SPACE.search(typed):
        return typed
    return _SPACE.sub(" ", without_terminal_codes(typed))


def _gap_item(gap: str) -> str:
    if gap == " ":
        return ""
    return spacing_item("SpacesAfter", gap) if gap else "SpaceAfter=No|"
