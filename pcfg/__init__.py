"""Probabilistic context-free grammars, five chart parsers for them, and a span parser."""

from pcfg.evaluation import evaluate
from pcfg.grammar.grammar import Grammar, load
from pcfg.parsers.forest import Forest, nbest
from pcfg.parsers.parsing import parse
from pcfg.parsers.result import Parse
from pcfg.rules.rule import Rule, Terminal
from pcfg.spans.model import SpanModel
from pcfg.training import train_span_model
from pcfg.trees.penn import read_trees
from pcfg.trees.tree import Tree

__all__ = [
    "Forest",
    "Grammar",
    "Parse",
    "Rule",
    "SpanModel",
    "Terminal",
    "Tree",
    "evaluate",
    "load",
    "nbest",
    "parse",
    "read_trees",
    "train_span_model",
]
