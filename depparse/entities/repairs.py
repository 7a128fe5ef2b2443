"""Repairs of the names that tagging word by word cuts at a hyphen, mistypes or misses."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from depparse.batch.batch import Batch, Names
from depparse.entities.aliases import MAX_FORMS
from depparse.entities.candidates import DocumentStarts
from depparse.entities.gazetteer import GENDERS
from depparse.entities.recognizer import NameRecognizer
from depparse.entities.syntax import Syntax

_HYPHENS = frozenset("-‐‑")
_LISTED = 0.85  # the confidence of a name in the gazetteer, which a fuller name may yet overrule
_REPEATED = 0.8  # the share of its confidence that a name passes on to a missed mention


class _Span(NamedTuple):
    first: int
    last: int
    type: str
    confidence: float


def with_names(batches: Iterable[Batch], recognizer: NameRecognizer | None) -> Iterator[Batch]:
    """A stream of parsed batches with the recognizer's names, repaired."""
    known, starts = dict[str, _Span](), DocumentStarts()
    for batch in batches:
        if recognizer and batch.info:
            syntax = Syntax(batch)
            firsts, lasts, types, confidences = recognizer.names(syntax)
            spans = list(map(_Span, firsts.tolist(), lasts.tolist(), types, confidences.tolist()))
            spans = _with_listed(syntax, _unbroken(syntax, spans), recognizer)
            spans = [_untitled(span, batch, recognizer.gazetteer) for span in spans]
            spans = _with_repeats(syntax, spans, batch.starts[starts(batch)].tolist(), known)
            rows = np.array([span[:2] for span in spans], np.intp).reshape(-1, 2).T
            types, confidences = [span.type for span in spans], np.array([s[3] for s in spans])
            batch = replace(batch, names=Names(rows[0], rows[1], types, confidences))
        yield batch


def _unbroken(syntax: Syntax, spans: list[_Span]) -> list[_Span]:
    """Joins what a hyphen joins, as in `Day-Lewis` and `Kim Jong-un`."""
    batch, is_flat = syntax.batch, syntax.has_label("flat")
    is_proper = syntax.is_tagged("PROPN") | is_flat
    is_proper |= syntax.is_tagged("NOUN") & (syntax.spelling["form"] != syntax.spelling["lower"])
    is_hyphen = batch.forms.flags(_HYPHENS.__contains__) & syntax.follows(is_proper)
    is_modifier = syntax.has_label("compound", "amod")
    at = {row: span for span in spans for row in span[:2]}
    for row in (np.flatnonzero(is_proper & syntax.follows(is_hyphen)) - 1).tolist():
        parts = {at[each] for each in (row - 1, row, row + 1) if each in at}
        if not parts or not all("SpaceAfter=No" in misc for misc in batch.miscs[row - 1 : row + 1]):
            continue
        first = min(row - 1, *(part.first for part in parts))
        last = max(row + 1, *(part.last for part in parts))
        heads = syntax.heads[first : last + 1]
        tops = first + np.flatnonzero((heads < first) | (heads > last))
        # A pair of names may modify a noun: `the Clinton-Gore ticket`.
        if len(tops) > 1 or (is_modifier[tops].any() and last - first == 2 == len(parts)):
            continue
        best = max(parts, key=lambda part: (part.last - part.first, part.confidence))
        for edge in {edge for part in parts for edge in part[:2]}:
            del at[edge]
        at[first] = at[last] = best._replace(first=first, last=last)
    return sorted(set(at.values()))


def _with_listed(syntax: Syntax, spans: list[_Span], recognizer: NameRecognizer) -> list[_Span]:
    """Adds the gazetteer's names, or corrects their types, unless one is part of a surer name."""
    batch, openings = syntax.batch, recognizer.openings
    # A capital says nothing at the start of a sentence: `Apple pie is sweet`.
    is_proper = syntax.is_tagged("PROPN") & ~syntax.has_label("compound")
    is_proper |= recognizer.clusters.as_written(syntax.spelling["lower"])[:, 0] == 0
    is_proper |= syntax.rows > batch.starts[batch.segments]
    may_open = batch.forms.flags(openings.__contains__) & ~syntax.has_label("flat")
    at = {row: span for span in spans for row in range(span.first, span.last + 1)}
    for first in np.flatnonzero(may_open & ~syntax.is_tagged("VERB", "ADJ")).tolist():
        text, listed = "", None
        for last in range(first, len(may_open)):
            text += batch.forms.at(last)
            if text not in openings or batch.segments[last] != batch.segments[first]:
                break
            label = recognizer.gazetteer.get(text)
            if label and label not in GENDERS and (last > first or is_proper[first]):
                listed = _Span(first, last, label, _LISTED)
        if not listed:
            continue
        rows = range(first, listed.last + 1)
        rivals = {at[row] for row in rows if row in at}
        if not any(_outweighs(rival, listed) for rival in rivals):
            for rival in rivals:
                for row in range(rival.first, rival.last + 1):
                    del at[row]
            at |= dict.fromkeys(rows, listed)
    return sorted(set(at.values()))


def _outweighs(found: _Span, listed: _Span) -> bool:
    if found.first < listed.first or found.last > listed.last:
        return found.confidence >= 0.5
    return found[:3] == listed[:3] and found.confidence > listed.confidence


def _untitled(span: _Span, batch: Batch, gazetteer: dict[str, str]) -> _Span:
    if span.type == "PER" and span.first < span.last:
        title, after = batch.forms.at(span.first).rstrip("."), batch.forms.at(span.first + 1)
        if gazetteer.get(title) in GENDERS and after[:1].isupper():
            return span._replace(first=span.first + 1)
    return span


def _with_repeats(
    syntax: Syntax, spans: list[_Span], openers: list[int], known: dict[str, _Span]
) -> list[_Span]:
    """Adds each lone noun that the document has had as a name, or as a person's first or last.

    `openers` are the rows that open a document, and `known` has those words so far.
    """
    forms = syntax.batch.forms
    is_lone = syntax.is_tagged("PROPN", "NOUN") & ~syntax.has_label("compound", "flat")
    is_lone &= syntax.dependent(syntax.has_label("det", "compound", "flat", "amod", "nummod")) < 0
    is_lone &= syntax.spelling["form"] != syntax.spelling["lower"]
    for span in spans:
        is_lone[span.first : span.last + 1] = False
    events: dict[int, _Span | None] = dict.fromkeys(np.flatnonzero(is_lone).tolist())
    events |= {span.first: span for span in spans}
    found, waiting = [], openers[::-1]
    for row in sorted(events):
        while waiting and waiting[-1] <= row:
            waiting.pop()
            known.clear()
        if own := events[row]:
            found.append(own)
            if len(known) >= MAX_FORMS:
                known.clear()
            if own.first == own.last or own.type == "PER":
                known[forms.at(own.first)] = known[forms.at(own.last)] = own
        elif earlier := known.get(forms.at(row)):
            found.append(_Span(row, row, earlier.type, _REPEATED * earlier.confidence))
    if waiting:
        known.clear()
    return found
