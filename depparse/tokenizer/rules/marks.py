"""Finds the symbols that stand apart from words: dashes, currency signs, footnotes and emphasis.

Each pattern starts with the symbol and then looks behind it, which makes the search fast.
"""

import re
from collections.abc import Callable

from depparse.startup import lazy_pattern
from depparse.tokenizer.rules.matches import GAP, Rule, RuleMatches
from depparse.tokenizer.symbols import matches_at

_DASHES = "–—…«»‹›"
_DASH = lazy_pattern(rf"[{_DASHES}](?:(?<=—)—*|(?<=…)…*)?")
_TYPED_DASH = lazy_pattern(r"--(?<=\w--)-?(?!-)")
_TRAILING_HYPHEN, _REACH = lazy_pattern(r"-(?<=[^\W\d_]-)(?= (\w{0,32}))"), 32
_AMOUNT_AFTER = lazy_pattern(r"\$(?=\.?\d)")
_AMOUNT_BEFORE = lazy_pattern(r"\$(?<=\d\$)")
_BEFORE_CLOSING_MARK = lazy_pattern(r"[%)\]](?<=[\w)]%|[\w)][)\]])(?=[.,;:!?)](?![-\w]))")
_MODIFIERS = "ʰʱʲʳʴʵʶʷʸʹʺʻʽʾʿˀˁˆˇˈˉˊˋˌˍˎˏːˑ"
_MODIFIER_LETTER = lazy_pattern(rf"[{_MODIFIERS}](?=[^\W\d_])")

_NUMBERS = r"\d{1,3}(?:[,;–-][ ]?\d{1,3}){0,20}"
_IN_PARAGRAPH = r"(?!\n[^\S\n]*+\n)"
_STOP = r"""[.!?…,;:"”’)\]]"""
_BRACKETED_NOTE = lazy_pattern(
    rf"""\[(?:
        {_NUMBERS} | \^\w{{1,20}}
      | (?<={_STOP}\[) [^\[\]\r\n.]{{1,30}}
      | (?<={_STOP}[ ]\[) (?:[a-z]|[a-z]{{1,9}}[ ]\d{{1,3}})
    )\](?![(\w])""",
    re.VERBOSE,
)
_NOTE_COMMA = lazy_pattern(r"(?<=\d)[,;](?=\d)")
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_RAISED_NOTE = lazy_pattern(rf"[{_RAISED}†‡*](?<={_STOP}.)[{_RAISED}†‡*˒⁻]{{0,9}}(?!\S)")
_FLATTENED_NOTE = lazy_pattern(rf"\.(?<=[^\W\d_A-Z]{{4}}\.)({_NUMBERS})(?=\s){GAP}(\w)")
_NEXT_CHARACTER = lazy_pattern(rf"{GAP}(.?)")

_EMPHASIS = lazy_pattern(
    rf"""(
        [*_~`] (?<![^\W_].) (?<![*_~`/\\].)  # at a word's start
        (?: (?<=\*)\*{{0,2}}+ | (?<=_)_{{0,2}}+ | (?<=~)~ | (?<=`) )
    ) (?=
        ( \S (?s:{_IN_PARAGRAPH}.){{0,600}}? )
        (?<![\s\\]) (\1) (?!\1|[^\W_])  # and again at a word's end
    )""",
    re.VERBOSE,
)
_LINK = lazy_pattern(rf"\[(?:{_IN_PARAGRAPH}[^\[\]]){{1,300}}+(\]\([^\s()]{{1,2000}}\))")


def find_symbols(matches: RuleMatches) -> None:
    text, offsets = matches.text, matches.offsets
    for dash in matches_at(_DASH, text, _DASHES):
        offsets[Rule.DASH] += dash.span()
    for dash in _TYPED_DASH.finditer(text) if "--" in text else ():
        offsets[Rule.DASH] += dash.span()
    if "$" in text:
        offsets[Rule.CURRENCY] += [sign.end() for sign in _AMOUNT_AFTER.finditer(text)]
        offsets[Rule.CURRENCY] += [sign.start() for sign in _AMOUNT_BEFORE.finditer(text)]
    for mark in matches_at(_BEFORE_CLOSING_MARK, text, "%)]"):
        offsets[Rule.CLOSING_MARK].append(mark.end())
    for letter in matches_at(_MODIFIER_LETTER, text, _MODIFIERS):
        start, end = letter.span()
        offsets[Rule.MODIFIER_LETTER] += [end, *[start] * text[start - 1 : start].isalpha()]


def find_broken_words(matches: RuleMatches, is_known: Callable[[str], bool]) -> None:
    """Finds words that are broken off, as in `the reve- income` but not `Nice view- try it`."""
    for hyphen in matches_at(_TRAILING_HYPHEN, matches.text, "-"):
        word = matches.text[max(hyphen.start() - _REACH, 0) : hyphen.start()].split()[-1]
        is_restarted = hyphen[1].lower().startswith(word.lower())
        if word.isalpha() and (is_restarted or len(word) == 1 or not is_known(word)):
            matches.offsets[Rule.BROKEN_WORD].append(hyphen.start())


def find_footnotes(matches: RuleMatches) -> None:
    text = matches.text
    for note in _BRACKETED_NOTE.finditer(text) if "[" in text else ():
        start, end = note.span()
        matches.offsets[Rule.MARK_EDGE] += start, start + 1, end - 1, end
        for comma in _NOTE_COMMA.finditer(text, start, end):
            matches.offsets[Rule.MARK_EDGE] += comma.span()
        following = _NEXT_CHARACTER.match(text, end)
        # In "It failed. [5] shows why", the mark is a sentence's subject.
        if not (text[start - 1 : start].isspace() and following and following[1].islower()):
            matches.add_mark(note.span(), leads=False)
    for note in matches_at(_RAISED_NOTE, text, f"{_RAISED}†‡*"):
        matches.add_mark(note.span(), leads=False, whole=True)
    for note in _FLATTENED_NOTE.finditer(text):
        if note[2].isupper():
            matches.add_mark(note.span(1), leads=False)


def find_markdown(matches: RuleMatches) -> None:
    text = matches.text
    for emphasis in matches_at(_EMPHASIS, text, "*_~`"):
        if any(map(str.isalnum, emphasis[2])):
            matches.add_mark(emphasis.span(1), leads=True, whole=True)
            matches.add_mark(emphasis.span(3), leads=False, whole=True)
    for link in _LINK.finditer(text) if "](" in text else ():
        start, end = link.span(1)
        matches.add_mark((link.start(), link.start() + 1), leads=True)
        matches.add_mark((start, end), leads=False)
        matches.offsets[Rule.MARK_EDGE] += start + 1, start + 2, end - 1
