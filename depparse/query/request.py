"""A request and its clustering keys, as the parser gives them.

Each node and edge of a request has a *slot*, which is its place in a match.
"""

import re
from enum import IntEnum
from typing import NamedTuple

SENTENCE = 0  # the slot that holds each sentence's anchor, on which `global` is tested


class Test(NamedTuple):
    """A test of one feature. With no `values` and no `regex`, any value passes.

    If `negated`, another value is wanted, or with neither, no value at all.
    """

    feature: str
    values: frozenset[str] = frozenset()
    regex: re.Pattern[str] | None = None
    negated: bool = False

    def passes(self, value: str | None) -> bool:
        if not (self.values or self.regex):
            return (value is None) == self.negated
        if value is None:
            return False
        is_listed = bool(self.regex.fullmatch(value)) if self.regex else value in self.values
        return is_listed != self.negated


class Condition(NamedTuple):
    """What a slot holds must pass all the tests of one of the alternatives."""

    slot: int
    alternatives: list[list[Test]]


class SomeEdge(NamedTuple):
    """`* -[obj]-> Y`: the node has such an edge, which is not bound."""

    slot: int
    is_incoming: bool
    tests: list[Test]


class Edge(NamedTuple):
    slot: int
    head: int
    dependent: int


class Relation(IntEnum):
    """How two slots may be related. `matching.pyx` has the same numbers."""

    DELTA = 0
    LENGTH = 1
    DOMINATES = 2
    SAME = 3
    DIFFERENT = 4
    CROSSES = 5
    COVERED = 6
    DISJOINT = 7
    INSIDE = 8


class Constraint(NamedTuple):
    """A distance lies from `least` to `most`. Values are those of the two `features`."""

    relation: Relation
    first: int
    second: int
    least: int = 0
    most: int = 0
    features: tuple[str, ...] = ()


class Pattern(NamedTuple):
    """The clauses of one item. `kind` is `pattern`, `with`, `without` or, for a key, `whether`.

    `nodes` are the slots of the nodes that it is the first to name.
    """

    kind: str
    nodes: list[int]
    edges: list[Edge]
    conditions: list[Condition]
    some_edges: list[SomeEdge]
    constraints: list[Constraint]


class Slot(NamedTuple):
    name: str  # empty for an edge with none
    is_edge: bool


class Key(NamedTuple):
    """A way to cluster matches. `kind` says which of the other fields count."""

    text: str
    kind: str
    slots: tuple[int, ...] = ()
    features: tuple[str, ...] = ()
    bins: tuple[float, float | None, float | None] | None = None  # the gap, least and most


class Request(NamedTuple):
    """`patterns` starts with what must be found, and goes on with the filters."""

    slots: list[Slot]
    patterns: list[Pattern]
    keys: list[Key]

    @property
    def names(self) -> dict[str, int]:
        """The slots of the pattern's nodes, in the order of first use, then its named edges."""
        main = self.patterns[0]
        slots = [*main.nodes, *(edge.slot for edge in main.edges)]
        return {self.slots[slot].name: slot for slot in slots if self.slots[slot].name}
