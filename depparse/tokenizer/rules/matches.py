"""What the rules find in a text, as offsets into it."""

from collections import defaultdict
from dataclasses import dataclass, field
from enum import Enum
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Span: TypeAlias = tuple[int, int]
YES, NO = 1, -1
GAP = r"[^\S\n]*+\n?+[^\S\n]*+"  # a pattern for any space within one paragraph


class Rule(Enum):
    """A splitting rule, which says that a token or a sentence ends at some offsets, or does not.

    Where two disagree, the later one wins.
    """

    DASH = "token", YES, "at each side of a dash"
    CURRENCY = "token", YES, "between a currency sign and its amount"
    FULL_STOP = "token", YES, "between a word and its sentence's stop"
    ABBREVIATION = "token", NO, "within an abbreviation and its stop"
    BROKEN_WORD = "token", NO, "between a word that is broken off and its hyphen"
    MODIFIER_LETTER = "token", NO, "at a letter such as the ʻokina, within a word"
    CLOSING_MARK = "token", YES, "between a per cent sign or bracket and the mark after it"
    MARK_EDGE = "token", YES, "at each side of a footnote, list or emphasis mark"
    WITHIN_MARK = "token", NO, "within such a mark"
    MISSING_SPACE = "token", YES, "at each side of a mark that joins two words for lack of a space"
    WORD_EDGE = "token", YES, "at each side of an emoticon or a technical word"
    BEFORE_CLITIC = "token", YES, "before the hyphen of a clitic"
    CLITIC = "token", NO, "between a clitic and its hyphen"
    ELISION = "token", NO, "at the apostrophe of `'em` or `goin'`"
    EMOTICON = "token", NO, "within an emoticon"
    TECHNICAL = "token", NO, "within a path, an option, a tag or the like"
    CITATION = "token", NO, "within a citation's abbreviations"
    OPENER = "sentence", YES, "at a stop before a word that opens sentences"
    CONTINUATION = "sentence", NO, "at an abbreviation before any other word"
    SPEAKER = "sentence", NO, "between a quotation and its speaker"
    UNSPACED_OPENER = "sentence", YES, "at a stop with no space before a word that opens sentences"
    AFTER_EMOTICON = "sentence", YES, "at an emoticon before such a word"
    BEFORE_EMOTICON = "sentence", NO, "between a sentence and its emoticon"
    IN_CITATION = "sentence", NO, "at a stop within a citation"
    TURN = "sentence", YES, "before a speaker's label at a line's start"
    IN_LABEL = "sentence", NO, "within such a label, and at its end"

    def __init__(self, unit: str, decision: int, _where: str) -> None:
        self.unit, self.decision = unit, decision

    __hash__ = object.__hash__  # Enum's own is Python code


_RANKS = {rule: rank for rank, rule in enumerate(Rule)}


@dataclass
class RuleMatches:
    """The offsets at which each rule applies in a text.

    `text` has stand-ins. `breaks` lie in the space around list items and headings.

    Marks are no part of the prose: a `leading` one goes with what follows it, and a `trailing` one
    with what is before it. `label_ends` are the offsets at which a speaker's label ends.
    """

    text: str
    offsets: defaultdict[Rule, list[int]] = field(default_factory=lambda: defaultdict(list))
    breaks: list[int] = field(default_factory=list)
    leading: list[Span] = field(default_factory=list)
    trailing: list[Span] = field(default_factory=list)
    label_ends: list[int] = field(default_factory=list)

    def add_mark(self, span: Span, *, leads: bool, whole: bool = False) -> None:
        (self.leading if leads else self.trailing).append(span)
        self.offsets[Rule.MARK_EDGE] += span
        if whole:
            self.offsets[Rule.WITHIN_MARK] += range(span[0] + 1, span[1])

    def add_word(self, rule: Rule, span: Span) -> None:
        """Makes one token of the span."""
        self.offsets[Rule.WORD_EDGE] += span
        self.offsets[rule] += range(span[0] + 1, span[1])

    def keep_only(self, rules: frozenset[Rule]) -> None:
        for rule in self.offsets.keys() - rules:
            del self.offsets[rule]

    def decisions(self, unit: str) -> NDArray[np.int8]:
        """For each offset YES, NO, or 0 where no rule speaks."""
        decisions = np.zeros(len(self.text) + 1, np.int8)
        for rule in sorted(self.offsets, key=_RANKS.__getitem__):
            if rule.unit == unit and self.offsets[rule]:
                decisions[self.offsets[rule]] = rule.decision
        return decisions

    def covered(self, spans: list[Span]) -> NDArray[np.bool_]:
        inside = np.zeros(len(self.text), bool)
        for start, end in spans:
            inside[start:end] = True
        return inside

    def prose(self) -> str:
        """The text with spaces for its marks."""
        if not (self.leading or self.trailing):
            return self.text
        pieces, done = [], 0
        for start, end in sorted(self.leading + self.trailing):
            if end > done:
                pieces += [self.text[done:start], " " * (end - max(start, done))]
                done = end
        return "".join(pieces) + self.text[done:]
