"""A predicate with its arguments, whether they are its own or understood."""

import sys
from dataclasses import dataclass, field
from typing import NamedTuple

from depparse.triples.nodes import Node
from depparse.triples.roles import Role

SUBJECTS = (Role.SUBJECT, Role.PASSIVE_SUBJECT)
AUXILIARIES = (Role.AUXILIARY, Role.PASSIVE_AUXILIARY, Role.CAUSATIVE)


class Argument(NamedTuple):
    """`gap` is the clause below the node that it is an argument of, if there is one.

    A copula's predicate heads its clause, so as an argument it has itself as its gap.
    """

    node: Node
    gap: Node | None = None
    preposition: Node | None = None


@dataclass(slots=True, eq=False)
class Clause:
    """In `the problem is that she left`, two clauses share a head.

    Each has the dependents with IDs from `first` to `last`.
    """

    head: Node
    first: int = 0
    last: int = sys.maxsize
    subjects: list[Argument] = field(default_factory=list)
    objects: list[Argument] = field(default_factory=list)
    recipients: list[Argument] = field(default_factory=list)
    agents: list[Argument] = field(default_factory=list)
    obliques: list[Argument] = field(default_factory=list)
    modals: list[Node] = field(default_factory=list)
    borrowed: list[Node] = field(default_factory=list)  # a first conjunct's auxiliaries and such
    copula: Node | None = None
    antecedent: Argument | None = None  # what a relative pronoun stands for
    governor: Node | None = None
    above: "Clause | None" = None  # the clause that must be said before this one
    outer: "Clause | None" = None
    passive: bool = False
    negated: bool = False
    participial: bool = False  # an adverbial participle, with the main clause's subject

    def having(self, *roles: Role) -> list[Node]:
        found = self.head.having(*roles)
        if self.first or self.is_outer:
            return [node for node in found if self.first <= node.id <= self.last]
        return found

    @property
    def is_outer(self) -> bool:
        return self.last < self.head.id

    @property
    def verb(self) -> Node:
        return self.copula or self.head
