"""Grammars as text: `probability LHS RHS...` lines, and NLTK's `LHS -> RHS [probability]`."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from depparse.errors import InputError, ModelError
from depparse.files.reading import StrPath, read_lines, source_name
from pcfg.grammar.nltk_notation import alternatives, split_rule
from pcfg.rules.rule import NUMBER, Rule, Symbol, Terminal, equally_likely, read_probability

FORMAT_VERSION = 1
_HEADER = re.compile(r"# pcfg grammar, format ([0-9]{1,9}), start (\S+)")
_FIELD = re.compile(r"[^ \t]+")
_DIRECTIVE = re.compile(r"%\s*(\S*)\s*(.*)")
_ARROWS = ("->", "→")


@dataclass
class GrammarText:
    """The rules that are read from grammar files.

    A right-hand symbol that is neither quoted nor in a lexicon is a word if it has no rule.
    """

    rules: list[Rule] = field(default_factory=list)
    start: str | None = None
    has_probabilities: bool = False

    def read(self, path: StrPath, encoding: str | None, *, is_lexicon: bool = False) -> None:
        for number, line in _whole_lines(read_lines(path, encoding)):
            try:
                self._read_line(line, is_lexicon)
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

        rules = [r._replace(rhs=tuple([resolve(each, r) for each in r.rhs])) for r in self.rules]
        return rules if self.has_probabilities else equally_likely(rules)

    def _read_line(self, line: str, is_lexicon: bool) -> None:
        if header := _HEADER.fullmatch(line):
            if int(header[1]) > FORMAT_VERSION:
                raise ModelError(f"the grammar has the newer format {header[1]}; upgrade depparse")
            self.start = header[2]
        elif not line.strip() or line.startswith("#"):
            return
        elif _starts_with_probability(line):
            self._read_fields(line, is_lexicon)
        elif rule := split_rule(line):
            self._read_alternatives(*rule)
        elif line.startswith("|") and self.rules:
            self._read_alternatives(self.rules[-1].lhs, line[1:])
        elif directive := _DIRECTIVE.fullmatch(line):
            names = directive[2].partition(" #")[0].split()
            if directive[1] != "start" or len(names) != 1:
                raise ValueError(f"the only directive is %start SYMBOL, but found {line[:40]!r}")
            self.start = names[0]
        else:
            self._read_fields(line, is_lexicon)

    def _read_fields(self, line: str, is_lexicon: bool) -> None:
        first, *fields = _FIELD.findall(line)
        probability, self.has_probabilities = read_probability(first), True
        if not fields or fields[0] in _ARROWS:
            raise ValueError("the rule has no left-hand side")
        lhs, *rhs = fields
        rhs = _without_comment(rhs[1:] if len(rhs) > 1 and rhs[0] in _ARROWS else rhs, line)
        self.rules.append(Rule(lhs, tuple(_symbol(text, is_lexicon) for text in rhs), probability))

    def _read_alternatives(self, lhs: str, text: str) -> None:
        for rhs, probability in alternatives(text):
            self.has_probabilities |= probability is not None
            self.rules.append(Rule(lhs, rhs, 1.0 if probability is None else probability))


def _whole_lines(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Each line with its number. In NLTK's notation a backslash continues one."""
    pieces: list[str] = []
    number = 0
    for number, untrimmed in enumerate(lines, 1):
        line = untrimmed.strip(" \t")
        is_nltk = pieces or not (line.startswith("#") or _starts_with_probability(line))
        if is_nltk and line.endswith("\\"):
            pieces.append(line[:-1])
        else:
            yield number - len(pieces), " ".join([*pieces, line]).strip(" \t")
            pieces = []
    if pieces:
        yield number + 1 - len(pieces), " ".join(pieces).strip(" \t")


def _starts_with_probability(line: str) -> bool:
    """Whether a line starts with a probability. In `1 -> 'a'` the number is a symbol."""
    first, second, *_ = [*_FIELD.findall(line), "", ""]
    is_symbol = second.startswith((*_ARROWS, "\\")) and first[:1].isalnum() and "." not in first
    return bool(NUMBER.fullmatch(first)) and not is_symbol


def _without_comment(rhs: list[str], line: str) -> list[str]:
    """The line without its comment.

    After a right-hand side, a tab or two spaces, `#` and more text are a comment.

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


def rule_lines(rules: Iterable[Rule], nonterminals: set[str]) -> Iterator[str]:
    """The rules as text. A word is quoted only where it could be taken for something else."""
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


def _needs_quotes(word: str, nonterminals: set[str]) -> bool:
    return word in nonterminals or word in _ARROWS or _symbol(word, False) != word
