"""Probabilistic context-free grammars, and five chart parsers for them."""

from pcfg.evaluation import evaluate
from pcfg.grammar.grammar import Grammar, load
from pcfg.parsers.forest import Forest
from pcfg.parsers.parsing import parse
from pcfg.parsers.result import Parse
from pcfg.rules.rule import Rule, Terminal
from pcfg.trees.penn import read_trees
from pcfg.trees.tree import Tree

__all__ = [
    "Forest",
    "Grammar",
    "Parse",
    "Rule",
    "Terminal",
    "Tree",
    "evaluate",
    "load",
    "parse",
    "read_trees",
]
