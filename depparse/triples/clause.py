"""A predicate with its arguments, whether they are its own or understood."""

import sys
from typing import NamedTuple

from depparse.triples.nodes import HeadSpan, Node
from depparse.triples.roles import Role

SUBJECTS = (Role.SUBJECT, Role.PASSIVE_SUBJECT)
AUXILIARIES = (Role.AUXILIARY, Role.PASSIVE_AUXILIARY, Role.CAUSATIVE)


class Argument(NamedTuple):
    """An argument of a clause, with its preposition.

    `gap` is the clause below the node that it is an argument of, if there is one.

    A copula's predicate heads its clause, so as an argument it has itself as its gap.
    """

    node: Node
    gap: Node | None = None
    preposition: Node | None = None


class Clause(HeadSpan):
    """A predicate with its arguments, auxiliaries and negation.

    In `the problem is that she left`, two clauses share a head, and the first `is_outer`.
    """

    copula: Node | None = None
    antecedent: Argument | None = None  # what a relative pronoun stands for
    governor: Node | None = None
    above: "Clause | None" = None  # the clause that must be said before this one
    outer: "Clause | None" = None
    passive = False
    negated = False
    participial = False  # an adverbial participle, with the main clause's subject

    def __init__(self, head: Node, last: int = sys.maxsize) -> None:
        self.subjects: list[Argument] = []
        self.objects: list[Argument] = []
        self.recipients: list[Argument] = []
        self.agents: list[Argument] = []
        self.obliques: list[Argument] = []
        self.modals: list[Node] = []
        self.borrowed: list[
            Node
        ] = []  # more of the verb group, such as a first conjunct's auxiliaries

    @property
    def verb(self) -> Node:
        return self.copula or self.head
