"""`depparse.search`, and the matches that it gives."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from depparse.batch.batch import Batch, batches
from depparse.corpus.document import Document
from depparse.corpus.sentence import Sentence
from depparse.corpus.tokenlists import SentenceLike, as_sentence, is_sentence
from depparse.corpus.trees import tree_heads
from depparse.corpus.word import Word
from depparse.query.diagnosis import Diagnosis
from depparse.query.graph import ANCHOR_FORM
from depparse.query.parsing import parse_request
from depparse.query.planning import Matches, find_matches
from depparse.query.request import SENTENCE, Request


@dataclass(frozen=True, slots=True)
class Match:
    """One way in which a sentence fits a request. `match["V"]` is the word of the node V.

    `edges` has the label of each named edge. The anchor is a word with the ID 0.
    """

    sentence: Sentence
    nodes: dict[str, Word]
    edges: dict[str, str]

    def __getitem__(self, name: str) -> Word:
        return self.nodes[name]


def search(
    request: str, sentences: Iterable[SentenceLike] | SentenceLike | Document
) -> Iterator[Match]:
    """Stream the matches of a request, in Grew's language, among parsed sentences."""
    parsed = parse_request(request)
    if isinstance(sentences, str):
        raise TypeError(
            "search takes parsed sentences: pass model.parse(text) or depparse.read(path)"
        )
    given: Any = sentences.sentences if isinstance(sentences, Document) else sentences
    return _search(parsed, map(as_sentence, [given] if is_sentence(given) else given))


def _search(request: Request, sentences: Iterable[Sentence]) -> Iterator[Match]:
    diagnosis = Diagnosis()
    for group in batches(sentences):
        for sentence in group:
            tree_heads(sentence)
        matches = find_matches(request, Batch.of(group)).in_order(request)
        diagnosis.add(Diagnosis.of(request, matches))
        yield from as_objects(request, matches, group.__getitem__)
    diagnosis.report(request)


def as_objects(
    request: Request, matches: Matches, sentence_at: Callable[[int], Sentence]
) -> Iterator[Match]:
    graph, slots, names = matches.graph, request.slots, request.names.items()
    nodes = [(name, slot) for name, slot in names if not slots[slot].is_edge]
    edges = [(name, slot) for name, slot in names if slots[slot].is_edge]
    numbers = graph.sentences[matches.rows[:, SENTENCE]].tolist()
    for number, row in zip(numbers, matches.rows.tolist(), strict=True):
        sentence, ids = (
            sentence_at(number),
            {name: row[slot] - row[SENTENCE] for name, slot in nodes},
        )
        words = {name: sentence[n - 1] if n else Word(0, ANCHOR_FORM) for name, n in ids.items()}
        yield Match(sentence, words, {name: graph.labels.at(row[slot]) for name, slot in edges})
