"""Grammars as text: `probability LHS RHS...` lines, and NLTK's `LHS -> RHS [probability]`."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from depparse.errors import InputError, ModelError
from depparse.files.reading import StrPath, read_lines, source_name
from pcfg.grammar.rules import Rule, Symbol, Terminal

FORMAT_VERSION = 1
_HEADER = re.compile(r"# pcfg grammar, format ([0-9]{1,9}), start (\S+)")
_FIELD = re.compile(r"[^ \t]+")
_ARROW = re.compile(r"\s*(\S+?)\s*(?:->|→)(.*)")
_NLTK_ITEM = re.compile(r"""\s*(?:'([^']*)'|"([^"]*)"|\[([^\]]*)\]|(\|)|(#.*)|([^\s'"\[\]|]+))""")
_NLTK_NAME = re.compile(r"[\w/][\w/^<>-]*")
_NUMBER = re.compile(r"[-+]?([0-9]*[.,]?[0-9]+|[0-9]+\.)(e[-+]?[0-9]+)?|[-+]?(nan|inf)", re.I)


@dataclass
class GrammarText:
    """A right-hand symbol that is neither quoted nor in a lexicon is a word if it has no rule."""

    rules: list[Rule] = field(default_factory=list)
    start: str | None = None

    def read(self, path: StrPath, encoding: str | None, *, is_lexicon: bool = False) -> None:
        for number, line in enumerate(read_lines(path, encoding), 1):
            try:
                self._read_line(line.strip(" \t"), is_lexicon)
            except ValueError as error:
                kind = ModelError if isinstance(error, ModelError) else InputError
                raise kind(str(error), source_name(path), number) from None

    def resolved(self) -> list[Rule]:
        defined = Counter(rule.lhs for rule in self.rules)

        def resolve(symbol: Symbol, rule: Rule) -> Symbol:
            # `, ,` as the only rule for a tag can only mean the word.
            is_own_word = rule.rhs == (rule.lhs,) and defined[rule.lhs] == 1
            is_word = isinstance(symbol, str) and (symbol not in defined or is_own_word)
            return Terminal(str(symbol)) if is_word else symbol

        return [r._replace(rhs=tuple([resolve(each, r) for each in r.rhs])) for r in self.rules]

    def _read_line(self, line: str, is_lexicon: bool) -> None:
        fields = _FIELD.findall(line)
        if header := _HEADER.fullmatch(line):
            if int(header[1]) > FORMAT_VERSION:
                raise ModelError(f"the grammar has the newer format {header[1]}; upgrade depparse")
            self.start = header[2]
        elif not line.strip() or line.startswith("#"):
            return
        elif len(fields) == 2 and fields[0] == "%start":
            self.start = fields[1]
        elif not _NUMBER.fullmatch(fields[0]) and (arrow := _ARROW.fullmatch(line)):
            self.rules += _nltk_rules(arrow[1], arrow[2])
        elif line.startswith("|") and self.rules:
            self.rules += _nltk_rules(self.rules[-1].lhs, line[1:])
        else:
            probability = _probability(fields[0])
            if len(fields) < 2:
                raise ValueError("the rule has no left-hand side")
            lhs, *rhs = fields[1:]
            rhs = _without_comment(rhs[1:] if len(rhs) > 1 and rhs[0] in ("->", "→") else rhs, line)
            symbols = (_symbol(text, is_lexicon) for text in rhs)
            self.rules.append(Rule(lhs, tuple(symbols), probability))


def _without_comment(rhs: list[str], line: str) -> list[str]:
    """After a right-hand side, a tab or two spaces, `#` and more text are a comment.

    Any other `#` is a symbol, as in the Treebank's `QP # CD`.
    """
    for comment in re.finditer(r"(?:\t| {2})#[ \t]+\S", line):
        kept = len(rhs) - len(_FIELD.findall(line[comment.start() :]))
        if kept > 0 and "\t" not in line[comment.end() - 2 :]:
            return rhs[:kept]
    return rhs


def _symbol(text: str, is_word: bool) -> Symbol:
    if len(text) > 2 and text[0] == text[-1] == '"':
        return Terminal(text[1:-1])
    return Terminal(text) if is_word else text


def _probability(text: str) -> float:
    if not _NUMBER.fullmatch(text):
        raise ValueError(f"expected a probability, or a rule with ->, but found {text[:40]!r}")
    probability = float(text.replace(",", "."))
    if not 0 <= probability <= 1:
        raise ValueError(f"the probability {text} is not between 0 and 1")
    return probability


def _nltk_rules(lhs: str, text: str) -> Iterator[Rule]:
    """An alternative with no probability weighs 1, as in a plain context-free grammar."""
    rhs: list[Symbol] = []
    probability, position = 1.0, 0
    while position < len(text):
        if not (item := _NLTK_ITEM.match(text, position)):
            raise ValueError(f"a quote or bracket is not closed in {text[position:][:40]!r}")
        single, double, weight, bar, _, name = item.groups()
        position = item.end()
        if bar:
            yield Rule(lhs, tuple(rhs), probability)
            rhs, probability = [], 1.0
        elif weight is not None:
            probability = _probability(weight.strip())
        elif name or single or double:
            rhs.append(name or Terminal(single or double))
    yield Rule(lhs, tuple(rhs), probability)


def rule_lines(rules: Iterable[Rule], nonterminals: set[str]) -> Iterator[str]:
    """A word is quoted only where it could be taken for something else."""
    for lhs, rhs, probability in rules:
        texts = [
            f'"{symbol.word}"'
            if isinstance(symbol, Terminal) and _needs_quotes(symbol.word, nonterminals)
            else str(symbol[0] if isinstance(symbol, Terminal) else symbol)
            for symbol in rhs
        ]
        if any(len(_FIELD.findall(text)) != 1 for text in [lhs, *texts]):
            raise InputError(f"a rule for {lhs!r} has a symbol that is empty or holds a space")
        yield f"{probability!r}\t{lhs}\t{' '.join(texts)}".rstrip("\t") + "\n"


def header_line(start: str) -> str:
    return f"# pcfg grammar, format {FORMAT_VERSION}, start {start}\n"


def nltk_lines(rules: Sequence[Rule], start: str) -> Iterator[str]:
    yield f"%start {_nltk_symbol(start)}\n"
    for lhs, rhs, probability in rules:
        weight = format(Decimal(repr(probability)), "f")  # NLTK reads no exponents
        yield " ".join([_nltk_symbol(lhs), "->", *map(_nltk_symbol, rhs), f"[{weight}]\n"])


def _needs_quotes(word: str, nonterminals: set[str]) -> bool:
    return word in nonterminals or word in ("->", "→") or _symbol(word, False) != word


def _nltk_symbol(symbol: Symbol) -> str:
    if isinstance(symbol, str) and _NLTK_NAME.fullmatch(symbol):
        return symbol
    if isinstance(symbol, Terminal):
        for quote in "'\"":
            if quote not in symbol.word:
                return quote + symbol.word + quote
    raise InputError(f"NLTK's notation cannot express the symbol {symbol!r}")
