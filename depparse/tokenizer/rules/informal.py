"""Finds the words of chat and of technical talk: emoticons, elisions, paths, and missing spaces.

A pattern is tried only where one of its symbols stands, which makes the search fast.
"""

import re
from string import digits

from depparse.language.lists import Language
from depparse.startup import lazy_pattern
from depparse.tokenizer.respelling import Respeller
from depparse.tokenizer.rules.matches import Rule, RuleMatches
from depparse.tokenizer.rules.statistics import SpellingStatistics
from depparse.tokenizer.symbols import symbol_places
from depparse.tokenizer.typography import beyond_ascii

_LETTERS = r"[^\W\d_]"
_REACH = 32
_SPACES = " \n\r\t"
_CLOSERS = f'{_SPACES}"”’),'
_UNSPACED = lazy_pattern(rf"(?<={_LETTERS}{{2}})([!?]{{1,3}}|[.,;:])(?=({_LETTERS}{{1,32}})(.?.?))")
_ELIDED = lazy_pattern(rf"(?<![\w'’])['’‘]{_LETTERS}{{1,9}}(?![\w'’])")
_QUOTE = lazy_pattern(rf"(?<![\w.,!?])(['‘]{_LETTERS}+)|(?<=\S)['’](?!\w)")  # opening or closing
_QUOTE_REACH = 200
_FACE = lazy_pattern(
    r"""(?: >?[:;=]['’]?[-^]?(?:\){1,4}|\({1,4}) (?![\w(])
      | (?<![\w:;=])[:;=]-?[DPpO3/\\|*\]] (?=$|[\s.,!?])
      | (?<!\S)(?: </?3{1,5}(?!%|[.,]\d|[ ][a-z]) | \^_*\^ | -_+- | >[._]< | \(-?: ) (?![\w(])
    )""",
    re.VERBOSE,
)
_HEART_IN_A_SENTENCE = lazy_pattern(r"(?<=[^\W\d_][ ])<3(?=[ ](\w+))")
_EMOJI = lazy_pattern(
    r"[\U0001F1E6-\U0001FAFF\u2600-\u27BF\u2B50][\U0001F1E6-\U0001FAFF\u2600-\u27BF\u200d\ufe0f]*+"
)
_NEXT_WORD = lazy_pattern(r"""[^\S\n]*+\n?[^\S\n]*+["“(]?([^\W\d_]+)""")
_NAME = r"[\w$%~+-]{1,60}+(?:\.[\w-]{1,30}+){0,5}"
_TECHNICAL = lazy_pattern(
    rf"""(?<![^\s("'“‘`\[])(?:
        (?P<dotted>\.{_LETTERS}{{2,20}}+)(?![.\w]\w)
      | (?P<option>--?[a-z][a-z\d]*+(?:-[a-z\d]+){{0,9}}+(?:=[\w/]+)?)
      | (?:[A-Za-z]:|%\w{{1,30}}%|\\|\.\.?)(?:\\\.?{_NAME}){{1,30}}\\?
      | (?:~|\.\.?|/\.?{_NAME})(?:/\.?{_NAME}){{1,30}}/?
      | (?!A\+)[A-Za-z]{{1,12}}\+\+\d{{0,2}}(?![\w+]) | [A-Z]\#(?!\w)
      | -?\d{{1,9}}(?:\.\d{{1,20}})?[eE][-+]\d{{1,3}}(?!\w)
      | </?[A-Za-z][\w:-]{{0,20}}+(?:[ ]?/)?>
      | \#{_LETTERS}\w{{1,60}}+
      | [A-Za-z][\w-]{{0,40}}+ (?:\.[\w-]{{1,20}}+(?=\.\w)){{0,3}}
        \.(?P<extension>[a-z][a-z\d]{{1,3}}|NET)(?!\w)
    )""",
    re.VERBOSE,
)
_CHUNK_OPENING = lazy_pattern(r"""[("'“‘`\[]*+""")


def find_missing_spaces(matches: RuleMatches, _: Language, statistics: SpellingStatistics) -> None:
    """Finds `works!Try` and `bread;milk`. At a stop or a colon, both sides must be ordinary."""
    text, offsets = matches.text, matches.offsets
    for _start, place in symbol_places(text, "!?.,;:", _CLOSERS + digits):
        if not (match := _UNSPACED.match(text, place)):
            continue
        mark, following, rest = match.groups()
        opens = statistics.opens_sentence(following) and not rest.startswith((".", "("))
        if mark in ".:":
            before = text[max(place - _REACH, 0) : place].split()[-1]
            is_word = mark == ":" and len(following) > 2 and statistics.is_common(following)
            if not (before.isalpha() and statistics.is_common(before) and (opens or is_word)):
                continue
        offsets[Rule.MISSING_SPACE] += match.span()
        if (mark[0] in "!?" and following.istitle()) or (mark == "." and opens):
            offsets[Rule.UNSPACED_OPENER].append(match.end())


def find_elisions(matches: RuleMatches, language: Language, statistics: SpellingStatistics) -> None:
    """Finds the language's elided spellings, unless the apostrophe closes a quotation."""
    text, respeller = matches.text, Respeller.of(language.respellings)
    for start, place in symbol_places(text, "'’‘", inner=False):
        if (word := _ELIDED.match(text, place)) and respeller.standard(word[0]):
            matches.add_word(Rule.ELISION, word.span())
        elif text[place - 1 : place].isalpha() and not text[place + 1 : place + 2].isalnum():
            start = _CHUNK_OPENING.match(text, start).end()  # type: ignore[union-attr]
            standard = respeller.standard(text[start : place + 1]) if start < place else ""
            if standard and statistics.is_common(standard):
                is_word = statistics.is_common(text[start:place])  # as `thin` is
                if not (is_word and _is_quoted(text, place, respeller)):
                    matches.add_word(Rule.ELISION, (start, place + 1))


def find_emoticons(matches: RuleMatches, _: Language, statistics: SpellingStatistics) -> None:
    text, spans, done = matches.text, [], 0
    for _start, place in symbol_places(text, ":;=<>^-(", _SPACES, inner=False):
        face = _FACE.match(text, place) or _heart(text, place, statistics)
        if face and place >= done and not _closes_a_bracket(text, face):
            matches.add_word(Rule.EMOTICON, face.span())
            spans.append(face.span())
            done = face.end()
    may_have_emoji = not text.isascii() and max(beyond_ascii(text), default="") >= "\u2600"
    for emoji in _EMOJI.finditer(text) if may_have_emoji else ():
        matches.offsets[Rule.WORD_EDGE] += emoji.span()
        spans.append(emoji.span())
    for start, end in spans:
        before = text[max(start - 2, 0) : start]
        if before.strip() and "\n" not in before:
            matches.offsets[Rule.BEFORE_EMOTICON].append(start - before.endswith(" "))
            following = word[1] if (word := _NEXT_WORD.match(text, end)) else ""
            is_closed = before.strip()[-1] in ".!?" or len(following) == 1
            if statistics.opens_sentence(following) or (is_closed and following.istitle()):
                matches.offsets[Rule.AFTER_EMOTICON].append(end)


def find_technical_words(matches: RuleMatches, _: Language, statistics: SpellingStatistics) -> None:
    """Finds `.NET`, `C++`, `--verbose`, `1.2e-5`, `<div>`, hashtags, paths and file names."""
    text, last = matches.text, -1
    symbols = symbol_places(text, ".\\/<", _CLOSERS) + symbol_places(text, "+#")
    symbols += symbol_places(text, "-", _SPACES, inner=False)
    for start, place in sorted(symbols):
        is_hyphen = text[place] == "-" and place > start + 1 and text[place - 1] not in "eE"
        if start == last or is_hyphen:
            continue
        last, start = start, _CHUNK_OPENING.match(text, start).end()  # type: ignore[union-attr]
        if not (match := _TECHNICAL.match(text, start)):
            continue
        name = match[0].lstrip(".-")
        if match["dotted"]:  # or else a stop that is typed after its space
            is_word = name.isupper() or (name.islower() and not _is_small(name, statistics))
        elif match["option"]:  # or else a dash
            is_word = not _is_small(name, statistics) if match[0][1] == "-" else len(name) == 1
        else:
            is_word = not (match["extension"] and statistics.is_common(match["extension"]))
        if is_word:
            matches.add_word(Rule.TECHNICAL, match.span())


def _is_small(word: str, statistics: SpellingStatistics) -> bool:
    """Whether it is a short word that often opens sentences, as function words do."""
    return len(word) <= 5 and statistics.often_opens(word)


def _heart(text: str, place: int, statistics: SpellingStatistics) -> re.Match[str] | None:
    """`I <3 you`, but not `in <3 days`."""
    match = _HEART_IN_A_SENTENCE.match(text, place)
    return match if match and _is_small(match[1], statistics) else None


def _closes_a_bracket(text: str, face: re.Match[str]) -> bool:
    start = face.start()
    if text[start - 1 : start].isspace() or face[0] not in (":)", ";)", "=)", ":(", "=(", ";("):
        return False
    before = text[max(start - _QUOTE_REACH, 0) : start]
    return before.rfind("(") > before.rfind(")")


def _is_quoted(text: str, place: int, respeller: Respeller) -> bool:
    before = text[max(place - _QUOTE_REACH, 0) : place].rpartition("\n\n")[2]
    marks = [each for each in _QUOTE.findall(before) if not (each and respeller.standard(each))]
    return bool(marks and marks[-1])
