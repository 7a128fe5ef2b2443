from collections.abc import Iterable, Sequence

from depparse.corpus.word import Word
from depparse.triples.roles import Role

PAIRS: dict[str, str]
QUOTES: frozenset[str]

class Node:
    word: Word
    role: Role
    parent: Node | None
    has_dependents: bool
    id: int
    first: int
    last: int
    is_verb: bool
    def __getitem__(self, role: Role) -> Sequence[Node]: ...
    def having(self, *roles: Role) -> list[Node]: ...
    def has(self, *roles: Role) -> bool: ...
    def dependents(self) -> list[Node]: ...

class NodeTree:
    nodes: list[Node]
    top_down: list[Node]
    is_caseless: bool
    opening: Node
    def __init__(self, words: list[Word], roles: dict[str, Role]) -> None: ...
    def is_set_off(self, node: Node) -> bool: ...

def conjuncts(first: Node) -> list[Node]: ...

class WordList(frozenset[str]):
    def has(self, word: Word) -> bool: ...
    def has_any_form(self, words: list[Word]) -> bool: ...
    def has_pair(self, first: Word, second: str) -> bool: ...

def most_voted(words: Iterable[Word], voters: dict[str, int], silent: frozenset[str]) -> int: ...
