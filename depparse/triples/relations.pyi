from collections.abc import Iterable, Sequence

from depparse.triples.clause import Argument, Clause
from depparse.triples.coordination import Conjunct
from depparse.triples.nodes import Node, NodeTree
from depparse.triples.triple import HeadTriple
from depparse.triples.wordlists import WordLists

class Relation:
    kind: str
    clause: Clause
    subject: Conjunct | None
    object: Conjunct | None
    focus: Sequence[Argument]
    topic: Conjunct | None
    preposition: Node | None
    aligned: Sequence[Conjunct]
    is_choice: bool
    def __init__(
        self,
        kind: str,
        clause: Clause,
        subject: Conjunct | None,
        object: Conjunct | None,
        focus: Sequence[Argument] = (),
        topic: Conjunct | None = None,
        preposition: Node | None = None,
    ) -> None: ...
    def chosen(self) -> dict[Argument, Conjunct]: ...
    def heads(self, written: str, verb: Node | None, context: tuple[str, ...]) -> HeadTriple: ...

class ArgumentSplitter:
    def __init__(self, tree: NodeTree, words: WordLists) -> None: ...
    def split(self, arguments: list[Argument]) -> list[Conjunct]: ...
    def combine(
        self, subjects: Sequence[Conjunct | None], objects: Sequence[Conjunct]
    ) -> list[tuple[Conjunct | None, Conjunct]]: ...
    def relations(
        self, kind: str, clause: Clause, ends: list[Argument], with_preposition: bool
    ) -> list[Relation]: ...
    def complete(self, clauses: Iterable[Clause], only_transitive: bool) -> list[Clause]: ...
