"""A parsed text with its id."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from depparse.corpus.entities import Entity, Mention
from depparse.corpus.offsets import lay_out, typed_span
from depparse.corpus.sentence import Sentence

if TYPE_CHECKING:
    from depparse import Triple


@dataclass(slots=True)
class Document:
    """A parsed text. The offsets of its words and triples point into `text`.

    `entities` is empty unless it was parsed with `entities=True`.
    """

    id: str
    text: str
    sentences: list[Sentence] = field(default_factory=list, repr=False)
    entities: list[Entity] = field(default_factory=list, repr=False)

    def triples(self, *kinds: Any, **options: Any) -> list[Triple]:
        """The triples of all its sentences. It takes the options of `Sentence.triples`."""
        return [each for sentence in self.sentences for each in sentence.triples(*kinds, **options)]


def entities_of(document: Document) -> list[Entity]:
    """The entities that its sentences mention, in the order of their first mentions."""
    found: dict[str, Entity] = {}
    for sentence in document.sentences:
        places = lay_out(sentence.tokens(), sentence.words)[1] if sentence.mentions else []
        for first, last, _, kind, confidence, referent in sentence.mentions or ():
            start, end = typed_span(places, first, last)
            entity = found.setdefault(referent.id, Entity(*referent))
            entity.name = referent.name  # a long document may give a fuller one late
            entity.mentions.append(Mention(document.text[start:end], start, end, kind, confidence))
    return list(found.values())
