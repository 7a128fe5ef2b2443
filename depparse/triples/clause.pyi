from depparse.triples.nodes import Node
from depparse.triples.roles import Role
from depparse.triples.wordlists import WordLists

class Argument:
    node: Node
    gap: Node | None
    preposition: Node | None
    def __init__(
        self, node: Node, gap: Node | None = None, preposition: Node | None = None
    ) -> None: ...

class Clause:
    head: Node
    verb: Node
    copula: Node | None
    governor: Node | None
    first: int
    last: int
    antecedent: Argument | None
    above: Clause | None
    outer: Clause | None
    is_outer: bool
    passive: bool
    negated: bool
    participial: bool
    subjects: list[Argument]
    objects: list[Argument]
    recipients: list[Argument]
    agents: list[Argument]
    obliques: list[Argument]
    modals: list[Node]
    borrowed: list[Node]
    def __init__(self, head: Node, last: int = ...) -> None: ...
    def having(self, *roles: Role) -> list[Node]: ...

def is_source(oblique: Argument, words: WordLists) -> bool: ...
def is_stranded(node: Node) -> bool: ...
