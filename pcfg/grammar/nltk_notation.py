"""NLTK's notation for grammars: `VP -> V NP [0.6] | 'ran' [0.4]`."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from decimal import Decimal

from depparse.errors import InputError, warn
from pcfg.rules.rule import FEATURE_GRAMMAR, Rule, Symbol, Terminal, read_probability

# A name may hold an arrow, so one that stands apart is looked for first.
_RULE = re.compile(r"(?:(\S+)\s+(?:->|→)|(\S+?)(?:->|→))(.*)")
_ITEM = re.compile(r"""\s*(?:'([^']*)'|"([^"]*)"|\[([^\]]*)\]|(\|)|(#.*)|([^\s'"\[\]|]+))""")
_WORDS_AND_COMMENT = re.compile(r"""'[^']*'|"[^"]*"|\s#.*""")
_FEATURES = re.compile(r"\w\[(?!\s*[-+]?[0-9.,])|\[[^\]]*=|/\?\w")
_NAME_MARKS = "_/^<>-"  # of which only the first two may start a name


def split_rule(line: str) -> tuple[str, str] | None:
    """What stands before and after the arrow, if the line is a rule."""
    bare = _WORDS_AND_COMMENT.sub(" ", line)
    if ("->" in bare or "→" in bare) and _FEATURES.search(bare):
        raise ValueError(FEATURE_GRAMMAR)
    rule = _RULE.fullmatch(line)
    return (rule[1] or rule[2], rule[3]) if rule else None


def alternatives(text: str) -> Iterator[tuple[tuple[Symbol, ...], float | None]]:
    """Each right-hand side, with its probability if it has one."""
    rhs: list[Symbol] = []
    text, probability, position = text.rstrip(), None, 0
    while position < len(text):
        if not (item := _ITEM.match(text, position)):
            raise ValueError(f"a quote or bracket is not closed in {text[position:][:40]!r}")
        single, double, weight, bar, _, name = item.groups()
        position = item.end()
        if bar:
            yield tuple(rhs), probability
            rhs, probability = [], None
        elif weight is not None:
            probability = read_probability(weight.strip())
        elif name or single or double:
            rhs.append(name or Terminal(single or double))
    yield tuple(rhs), probability


def nltk_lines(rules: Sequence[Rule], start: str) -> list[str]:
    """The rules in NLTK's notation.

    A symbol that the notation cannot express is renamed, and a comment says so.
    """
    symbols = list(dict.fromkeys(symbol for rule in rules for symbol in (rule.lhs, *rule.rhs)))
    written, renamed, taken = {}, [], set(symbols)
    for symbol in symbols:
        name = _expressible(symbol)
        if name != symbol:
            while isinstance(name, str) and name in taken:
                name += "_"
            taken.add(name)
            old = symbol if isinstance(symbol, str) else symbol.word
            renamed.append(f"{_text(name)} stands for {old}")
        written[symbol] = _text(name)
    if any("\n" in text or "\r" in text for text in [*written.values(), *renamed]):
        raise InputError("NLTK's notation cannot express a symbol that holds a line end")
    if renamed:
        warn(f"renamed for NLTK: {renamed[0]} (the comments at the top list all {len(renamed)})")
    lines = [f"# {note}\n" for note in renamed] + [f"%start {written[start]}\n"]
    for lhs, rhs, probability in rules:
        weight = format(Decimal(repr(probability)), "f")  # NLTK reads no exponents
        lines.append(" ".join([written[lhs], "->", *(written[s] for s in rhs), f"[{weight}]\n"]))
    return lines


def _expressible(symbol: Symbol) -> Symbol:
    """A name that NLTK can read, such as `PRP_DOLLAR_SIGN` for `PRP$`.

    A word cannot hold both kinds of quote.
    """
    if isinstance(symbol, Terminal):
        return Terminal(symbol.word.replace('"', "''")) if "'" in symbol.word else symbol
    name = ""
    for position, character in enumerate(symbol):
        if character.isalpha() or character.isdecimal() or character in _NAME_MARKS:
            name += character
        else:
            spelled = unicodedata.name(character, f"U{ord(character):04X}").replace(" ", "_")
            name += (
                "_" * (name[-1:] not in ("", "_")) + spelled + "_" * (position + 1 < len(symbol))
            )
    return "_" + name if name[:1] in _NAME_MARKS[2:] else name


def _text(symbol: Symbol) -> str:
    if isinstance(symbol, str):
        return symbol
    return f'"{symbol.word}"' if "'" in symbol.word else f"'{symbol.word}'"
