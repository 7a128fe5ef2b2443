"""A parsed text with its id."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from depparse.corpus.sentence import Sentence

if TYPE_CHECKING:
    from depparse import Triple


@dataclass(slots=True)
class Document:
    """A parsed text. The offsets of its words and triples point into `text`."""

    id: str
    text: str
    sentences: list[Sentence] = field(default_factory=list, repr=False)

    def triples(self, *kinds: Any, **options: Any) -> list[Triple]:
        """The triples of all its sentences. It takes the options of `Sentence.triples`."""
        return [each for sentence in self.sentences for each in sentence.triples(*kinds, **options)]
