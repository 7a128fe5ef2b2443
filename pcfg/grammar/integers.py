"""The one integer form of a grammar that all five parsers read."""

import math
from collections.abc import Iterable, Sequence
from enum import Enum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pcfg.rules.rule import Rule, Symbol, Terminal


class Sharing(Enum):
    """Which rules share the nodes of a common prefix."""

    NONE = "each node is one dotted rule"
    BY_LHS = "a trie for each left-hand side, which can be predicted"
    ALL = "one trie, for parsers that work bottom-up"


class SymbolTable:
    """The number of each symbol: nonterminals first, then terminals."""

    def __init__(self, rules: Sequence[Rule]) -> None:
        used = dict.fromkeys(symbol for rule in rules for symbol in (rule.lhs, *rule.rhs))
        self.symbols: list[Symbol] = sorted(used, key=lambda each: isinstance(each, Terminal))
        self.numbers = {symbol: number for number, symbol in enumerate(self.symbols)}
        self.nonterminals = sum(isinstance(symbol, str) for symbol in self.symbols)


class RuleTrie:
    """Right-hand sides as paths. A node is a dot's position, numbered after its parent.

    Each table is (offsets, columns...), where the entries of row r are offsets[r]:offsets[r + 1].
    edges: for a node, (next symbol, next node), with nonterminals first
    endings: for a node, (left-hand side, log probability) of the rules that end there
    roots: for a nonterminal, the nodes where its rules begin
    openings: for a symbol, the nodes that it leads to as a rule's first
    """

    def __init__(self, rules: Sequence[Rule], table: SymbolTable, sharing: Sharing) -> None:
        self.symbols, self.nonterminals = len(table.symbols), table.nonterminals
        self.dotted: list[tuple[Rule, int]] = []  # the first rule through each node, and its dot
        nodes: dict[tuple[Any, int], int] = {}
        endings, roots, by_lhs = [], set(), sharing is Sharing.BY_LHS

        def node_for(key: tuple[Any, int], rule: Rule, dot: int) -> int:
            if key not in nodes:
                nodes[key] = len(self.dotted)
                self.dotted.append((rule, dot))
            return nodes[key]

        for rule in rules:
            owner = None if sharing is Sharing.ALL else rule.lhs if by_lhs else rule
            node, lhs = node_for((owner, -1), rule, 0), table.numbers[rule.lhs]
            roots.add((lhs, node))
            for dot, symbol in enumerate(rule.rhs, 1):
                node = node_for((node, table.numbers[symbol]), rule, dot)
            endings.append((node, lhs, math.log(rule.probability)))
        edges = [(parent, symbol, node) for (parent, symbol), node in nodes.items() if symbol >= 0]
        is_root = [dot == 0 for _, dot in self.dotted]
        self.nodes = len(self.dotted)
        self.edges = _table(edges, self.nodes, np.int32, np.int32)
        self.endings = _table(endings, self.nodes, np.int32, np.float64)
        self.roots = _table(roots, self.symbols, np.int32)
        self.openings = _table(((s, n) for p, s, n in edges if is_root[p]), self.symbols, np.int32)
        self.empty_rules = np.array(sorted({n for n, _, _ in endings if is_root[n]}), np.int32)


def _table(entries: Iterable[tuple[Any, ...]], rows: int, *types: Any) -> list[NDArray[Any]]:
    keys, *columns = np.array(sorted(entries), np.float64).reshape(-1, len(types) + 1).T
    offsets = np.searchsorted(keys, np.arange(rows + 1)).astype(np.int32)
    return [offsets, *(column.astype(kind) for column, kind in zip(columns, types, strict=True))]
