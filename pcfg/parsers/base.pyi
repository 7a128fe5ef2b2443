from collections.abc import Sequence

from pcfg.grammar.integers import RuleTrie

class ChartOverflow(Exception): ...

class Chart:
    symbols: int
    nonterminals: int
    goal: int
    def __init__(
        self, trie: RuleTrie, words: Sequence[Sequence[tuple[int, float]]], start_symbol: int
    ) -> None: ...
    def __len__(self) -> int: ...
    def item(self, number: int) -> tuple[int, int, int, int, int, float]: ...
