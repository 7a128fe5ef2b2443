from depparse.triples.clause import Clause
from depparse.triples.nodes import Node, NodeTree
from depparse.triples.wordlists import WordLists

class ClauseReader:
    clauses: dict[Node | None, Clause]
    def __init__(self, tree: NodeTree, words: WordLists, only_transitive: bool = False) -> None: ...
