from depparse.triples.clause import Clause
from depparse.triples.nodes import Node, NodeTree
from depparse.triples.wordlists import WordLists

CONTEXTS: tuple[str, ...]

class Factuality:
    words: WordLists
    clauses: dict[Node | None, Clause]
    def __init__(
        self, tree: NodeTree, words: WordLists, clauses: dict[Node | None, Clause]
    ) -> None: ...
    def of(self, clause: Clause, is_alternative: bool = False) -> tuple[str, ...]: ...
    def of_apposition(self, node: Node) -> tuple[str, ...]: ...
    def is_speech_tag(self, node: Node) -> bool: ...
