"""A probabilistic context-free grammar, written by hand or learned from trees."""

from __future__ import annotations

import math
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from depparse.batch.column import Memo
from depparse.errors import InputError
from depparse.files.archive import ArchiveFormat, State, column_values
from depparse.files.bundled import locate
from depparse.files.reading import StrPath, source_name
from depparse.files.writing import write_text
from pcfg.grammar.integers import RuleTrie, Sharing, SymbolTable
from pcfg.grammar.nltk_notation import nltk_lines
from pcfg.grammar.nltk_objects import rules_from_nltk
from pcfg.grammar.notation import GrammarText, header_line, rule_lines
from pcfg.learning.estimation import learn_grammar, plain_grammar
from pcfg.rules.lexicon import Lexicon
from pcfg.rules.rule import Rule, Terminal, checked_rules, usual_start
from pcfg.spans.model import NO_RULES, SPANS_FORMAT, SpanModel
from pcfg.trees.brackets import escape, unescape
from pcfg.trees.tree import Tree, as_trees

GRAMMAR_FORMAT = ArchiveFormat("pcfg grammar", version=1)
DEFAULT_GRAMMAR = "en"


class Grammar:
    """A weighted context-free grammar.

    In a learned grammar the rules' terminals are tags, and `lexicon` weighs them for a word.

    `counts` says how often training saw each left-hand side.
    """

    def __init__(
        self,
        rules: Iterable[Rule],
        start: str | None = None,
        *,
        lexicon: Lexicon | None = None,
        counts: Mapping[str, float] | None = None,
        source: str | None = None,
    ) -> None:
        self.rules = checked_rules(rules, source)
        if not self.rules:
            raise InputError("the grammar has no rules", source)
        self.start, self.lexicon, self.counts = start or usual_start(self.rules), lexicon, counts
        if not any(rule.lhs == self.start for rule in self.rules):
            raise InputError(f"the start symbol {self.start!r} has no rules", source)
        self.table = SymbolTable(self.rules)
        self._tries: dict[Sharing, RuleTrie] = {}
        self._readings = Memo(self._read_word)

    @classmethod
    def from_trees(
        cls, trees: Iterable[Tree], *, plain: bool = False, vertical: int = 2, horizontal: int = 2
    ) -> Grammar:
        """Learn a grammar for new text, or with `plain` the trees' own relative frequencies.

        A label remembers `vertical` - 1 ancestors, and a long rule up to `horizontal` neighbours.
        The trees may be NLTK's.
        """
        ours = as_trees(trees)
        found = plain_grammar(ours) if plain else learn_grammar(ours, vertical, horizontal)
        return cls(found.rules, found.start, lexicon=found.lexicon, counts=found.counts)

    @classmethod
    def from_nltk(cls, grammar: Any) -> Grammar:
        """Converts an `nltk.PCFG`, or an `nltk.CFG`, whose rules become equally likely."""
        return cls(*rules_from_nltk(grammar))

    def save(self, path: StrPath, *, lexicon: StrPath | None = None, nltk: bool = False) -> None:
        """Saves the grammar.

        A learned grammar has a file format of its own. Any other is written as text:
        with its one-word rules in a second file `lexicon`, or in NLTK's notation, if asked.
        """
        if self.lexicon and (lexicon or nltk):
            raise InputError("a learned grammar has only its own format; a plain one is text")
        if self.lexicon:
            GRAMMAR_FORMAT.save(self._to_state(self.lexicon), path)
        elif nltk:
            write_text(nltk_lines(self.rules, self.start), path)
        else:
            apart = [rule for rule in self.rules if lexicon and _is_lexical(rule)]
            rest = [rule for rule in self.rules if not (lexicon and _is_lexical(rule))]
            write_text([header_line(self.start), *self.lines(rest)], path)
            if lexicon:
                write_text(self.lines(apart), lexicon)

    def lines(self, rules: Iterable[Rule]) -> Iterator[str]:
        return rule_lines(rules, {rule.lhs for rule in self.rules})

    def trie(self, sharing: Sharing) -> RuleTrie:
        if sharing not in self._tries:
            self._tries[sharing] = RuleTrie(self.rules, self.table, sharing)
        return self._tries[sharing]

    def readings(self, words: Sequence[str]) -> list[list[tuple[int, float]]]:
        """For each word, the terminals that it can be, with their log probabilities."""
        return [self._readings[word, index == 0] for index, word in enumerate(words)]

    @cached_property
    def priors(self) -> NDArray[np.float64] | None:
        """For pruning: the log frequency of each symbol, if the grammar was learned."""
        if not self.lexicon or not self.counts:
            return None
        counts = [self.counts.get(s, 1) if isinstance(s, str) else 1 for s in self.table.symbols]
        return np.array([math.log(max(count, 1)) for count in counts])

    def _read_word(self, key: tuple[str, bool]) -> list[tuple[int, float]]:
        word, numbers = key[0], self.table.numbers
        if self.lexicon:
            tags = self.lexicon.log_probabilities(unescape(word), is_first=key[1])
            return [(numbers[Terminal(t)], p) for t, p in tags.items() if Terminal(t) in numbers]
        spellings = map(Terminal, (word, escape(word), unescape(word)))
        return [(numbers[each], 0.0) for each in spellings if each in numbers][:1]

    def _to_state(self, lexicon: Lexicon) -> State:
        numbers = self.table.numbers
        return {
            "start": self.start,
            "symbols": [s if isinstance(s, str) else s.word for s in self.table.symbols],
            "nonterminals": self.table.nonterminals,
            "rules": [[p, numbers[lhs], *map(numbers.get, rhs)] for lhs, rhs, p in self.rules],
            "counts": self.counts,
            "lexicon": lexicon.counts,
        }

    @classmethod
    def _from_state(cls, state: State, start: str | None) -> Grammar:
        names, boundary = column_values(state["symbols"]), state["nonterminals"]
        symbols = [name if n < boundary else Terminal(name) for n, name in enumerate(names)]
        rules = [
            Rule(names[lhs], tuple([symbols[each] for each in rhs]), probability)
            for probability, lhs, *rhs in state["rules"]
        ]
        counts = {name: float(count) for name, count in state["counts"].items()}
        if not all(map(math.isfinite, counts.values())):
            raise ValueError("a count is not a number")
        return cls(rules, start or state["start"], lexicon=Lexicon(state["lexicon"]), counts=counts)


_converted: WeakKeyDictionary[Any, Grammar] = WeakKeyDictionary()


def as_grammar(grammar: Any) -> Grammar:
    """The grammar itself, or one of NLTK's converted, once for all its sentences."""
    if isinstance(grammar, Grammar):
        return grammar
    if isinstance(grammar, SpanModel):
        raise TypeError(f"{NO_RULES}; `pcfg.parse` and `pcfg.nbest` take one")
    if not hasattr(grammar, "productions"):
        hint = "; pcfg.load opens a file" * isinstance(grammar, str | os.PathLike)
        raise TypeError(f"expected a grammar, not {type(grammar).__name__}{hint}")
    if grammar not in _converted:
        _converted[grammar] = Grammar.from_nltk(grammar)
    return _converted[grammar]


def load(
    name: StrPath = DEFAULT_GRAMMAR,
    *,
    lexicon: StrPath | None = None,
    start: str | None = None,
    encoding: str | None = None,
) -> Grammar | SpanModel:
    """Open a bundled grammar by its name, or a file in any of the formats."""
    path = locate(name, ".grammar")
    if SPANS_FORMAT.recognises(path):
        if lexicon or start:
            raise InputError(f"{NO_RULES}, so no lexicon or start symbol", os.fspath(path))
        return SPANS_FORMAT.load(path, SpanModel._from_state)
    if GRAMMAR_FORMAT.recognises(path):
        if lexicon:
            raise InputError("a learned grammar holds its own lexicon", os.fspath(path))
        return GRAMMAR_FORMAT.load(path, lambda state: Grammar._from_state(state, start))
    text = GrammarText()
    text.read(path, encoding)
    if lexicon:
        text.read(lexicon, encoding, is_lexicon=True)
    return Grammar(text.resolved(), start or text.start, source=source_name(path))


def _is_lexical(rule: Rule) -> bool:
    return len(rule.rhs) == 1 and isinstance(rule.rhs[0], Terminal)
