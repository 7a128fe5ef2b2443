from depparse.triples.clause import Argument
from depparse.triples.nodes import Node

class Conjunct:
    argument: Argument
    node: Node
    preposition: Node | None
    negated: bool
    coordinated: bool
    contrasted: bool
    alternative: bool
    shared: tuple[Node, ...]
    omitted: frozenset[int]
    def __init__(self, argument: Argument, node: Node) -> None: ...
    def without(self, omitted: frozenset[int]) -> Conjunct: ...
