from collections.abc import Iterable, Mapping, Sequence

from depparse.corpus.word import Word
from depparse.triples.roles import Role

class Node:
    word: Word
    role: Role
    parent: Node | None
    children: dict[Role, list[Node]]
    id: int
    first: int
    last: int
    is_verb: bool
    def __getitem__(self, role: Role) -> Sequence[Node]: ...
    def having(self, *roles: Role) -> list[Node]: ...
    def dependents(self) -> list[Node]: ...

class HeadSpan:
    head: Node
    first: int
    last: int
    is_outer: bool
    def __init__(self, head: Node, last: int = ...) -> None: ...
    def having(self, *roles: Role) -> list[Node]: ...

def link_nodes(words: list[Word], roles: Mapping[str, Role]) -> tuple[list[Node], list[Node]]: ...
def unlink_nodes(nodes: list[Node]) -> None: ...
def heads_of_clauses(top_down: list[Node], signs: frozenset[Role]) -> list[Node]: ...

class WordList(frozenset[str]):
    def has(self, word: Word) -> bool: ...
    def has_pair(self, first: Word, second: str) -> bool: ...

def votes(
    words: Iterable[Word], voters: dict[str, list[str]], silent: frozenset[str]
) -> dict[str, int]: ...
