"""The words and the text of a mention."""

from depparse.batch.batch import Batch
from depparse.batch.loops import decoded

# What belongs to the phrase that names a thing, before its head and after it.
_BEFORE = frozenset(["det", "amod", "compound", "nummod", "nmod", "flat", "fixed", "clf"])
_AFTER = frozenset(["amod", "compound", "nummod", "flat", "fixed", "det", "clf"])
_MAX_PHRASE = 12  # words, beyond which a phrase loses its prepositional modifier


def text_of(batch: Batch, sentence: int, first: int, last: int) -> str:
    """The words in the rows `first` to `last`, spaced as in their sentence."""
    if first == last:
        return batch.forms.at(first)
    forms, shift = batch.forms, int(batch.starts[sentence]) - 1
    pieces = [
        forms.at(row) + " " * ("SpaceAfter=No" not in batch.miscs[row])
        for row in range(first, last + 1)
    ]
    for token in batch.info[sentence].multiwords:
        start, stop = token.first + shift - first, token.last + shift - first + 1
        if start >= 0 and stop <= len(pieces):
            whole = token.form + " " * ("SpaceAfter=No" not in token.misc)
            pieces[start:stop] = [whole, *[""] * (stop - start - 1)]
    return "".join(pieces).rstrip(" ")


def noun_phrase(batch: Batch, head: int, is_group: bool) -> tuple[int, int]:
    """The first and last row of a noun's phrase, without its preposition and its clauses.

    A group's phrase goes on to its last conjunct.
    """
    start = int(batch.starts[sentence := batch.segments[head]])
    rows = range(start, start + int(batch.lengths[sentence]))
    below: dict[int, list[int]] = {}
    for row, above in zip(rows, batch.heads[start : rows.stop].tolist(), strict=True):
        below.setdefault(start + above - 1, []).append(row)

    labels = decoded(batch.labels.values, batch.labels.codes[start : rows.stop])

    def relation(row: int) -> str:
        return labels[row - start].partition(":")[0]

    def subtree(top: int) -> list[int]:
        found = [top]
        for row in found:
            found += below.get(row, ())
        return [row for row in found if row == top or relation(row) != "punct"]

    def end(noun: int) -> int:
        last, has_modifier = noun, False
        for child in (child for child in below.get(noun, ()) if child > noun):
            if relation(child) in _AFTER:
                last = max(subtree(child))
            elif relation(child) == "nmod" and not has_modifier and child - head < _MAX_PHRASE:
                if min(subtree(child)) == last + 1 and relation(last + 1) != "punct":
                    last, has_modifier = end(child), True
            elif relation(child) != "punct":
                break
        return last

    first = head
    for child in reversed([child for child in below.get(head, ()) if child < head]):
        if relation(child) in _BEFORE:
            first = min(subtree(child))
        elif relation(child) not in ("punct", "advmod"):
            break
    conjuncts = [row for row in below.get(head, ()) if relation(row) == "conj" and row > head]
    nominal = [row for row in conjuncts if batch.tags.at(row).upos in ("NOUN", "PROPN")]
    return first, end(nominal[-1] if is_group and nominal else head)
