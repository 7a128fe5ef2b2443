"""Entities and their mentions."""

from dataclasses import dataclass, field
from typing import NamedTuple

NAME, NOUN, PRONOUN = "name", "noun", "pronoun"


class Referent(NamedTuple):
    """The entity that a mention refers to. No two entities of one output share an `id`."""

    id: str
    name: str
    type: str | None


class MentionSpan(NamedTuple):
    """A mention as its sentence has it. `first`, `last` and `head` are word IDs."""

    first: int
    last: int
    head: int
    kind: str
    confidence: float
    entity: Referent


@dataclass(frozen=True, slots=True)
class Mention:
    """A name, noun phrase or pronoun. `start` and `end` point into its document's text.

    `confidence` is the probability that a name's span and type are right, or a pronoun's link.
    """

    text: str
    start: int
    end: int
    kind: str
    confidence: float


@dataclass(slots=True)
class Entity:
    """Someone or something that a document mentions, under its fullest name or noun phrase."""

    id: str
    name: str
    type: str | None
    mentions: list[Mention] = field(default_factory=list, repr=False)
