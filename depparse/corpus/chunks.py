"""Noun chunks by UD's labels: a noun or pronoun with its determiners, adjectives and name parts."""

from collections.abc import Iterator, Sequence

from depparse.corpus.trees import dependents

_NOMINAL_TAGS = ("NOUN", "PROPN", "PRON")
_NOMINAL_RELATIONS = ("nsubj", "obj", "iobj", "obl", "nmod", "appos")  # for words with no UPOS
_BEFORE_A_NOUN = ("det", "amod", "nummod", "compound", "nmod:poss", "nmod:desc", "poss")
_AFTER_A_NOUN = ("flat", "fixed", "goeswith", "compound", "amod")


def chunk_spans(
    tags: Sequence[str], labels: Sequence[str], heads: Sequence[int]
) -> Iterator[tuple[int, int]]:
    """The start and stop of each chunk, counted from 0. `heads` are IDs, and a tag may be empty."""
    below, chunks = dependents(heads), []

    def has_label(word: int, wanted: tuple[str, ...]) -> bool:
        return labels[word - 1] in wanted or labels[word - 1].partition(":")[0] in wanted

    for word, tag in enumerate(tags, 1):
        if tag in _NOMINAL_TAGS or (not tag and has_label(word, _NOMINAL_RELATIONS)):
            before = [
                each for each in below[word] if each < word and has_label(each, _BEFORE_A_NOUN)
            ]
            for each in before:
                before += below[each]
            last = word
            for each in below[word]:
                last += each == last + 1 and has_label(each, _AFTER_A_NOUN)
            chunks.append((min([word, *before]) - 1, last))
    covered = 0
    for start, stop in sorted(chunks, key=lambda chunk: (chunk[0], -chunk[1])):
        if start >= covered:
            covered = stop
            yield start, stop
