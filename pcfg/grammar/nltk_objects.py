"""The rules of NLTK's `CFG` and `PCFG` objects."""

from typing import Any

from depparse.errors import InputError
from pcfg.rules.rule import FEATURE_GRAMMAR, Rule, Symbol, Terminal, equally_likely


def rules_from_nltk(grammar: Any) -> tuple[list[Rule], str]:
    """The rules, and the start symbol."""

    def name(nonterminal: Any) -> str:
        if isinstance(nonterminal, dict):
            raise InputError(FEATURE_GRAMMAR)
        return str(nonterminal.symbol())

    def symbol(theirs: Any) -> Symbol:
        return name(theirs) if hasattr(theirs, "symbol") else Terminal(str(theirs))

    productions = grammar.productions()
    rules = [
        Rule(name(p.lhs()), tuple(map(symbol, p.rhs())), p.prob() if hasattr(p, "prob") else 1.0)
        for p in productions
    ]
    is_weighted = any(hasattr(production, "prob") for production in productions)
    return rules if is_weighted else equally_likely(rules), name(grammar.start())
