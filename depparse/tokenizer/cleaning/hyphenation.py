"""Words that a typesetter broke at a line's end."""

from collections.abc import Iterator

from depparse.language.lists import Language
from depparse.startup import lazy_pattern
from depparse.tokenizer.cleaning.edits import Edit
from depparse.tokenizer.rules.statistics import SpellingStatistics
from depparse.tokenizer.symbols import has_any

_SOFT, _HYPHENS = "\xad", "-\u2010\xac"  # scanners write the last for a line's hyphen
_LINE_END = r"[ \t]{0,3}+(?:\r\n?|\n)[ \t]{0,40}+"
_BROKEN = lazy_pattern(rf"[{_HYPHENS}](?<=[^\W_].){_LINE_END}(?=([^\W_]{{1,32}}))")
_BROKEN_AT_A_PLAIN_HYPHEN = lazy_pattern(rf"-(?<=[^\W_].){_LINE_END}(?=([^\W_]{{1,32}}))")  # faster
_SOFT_HYPHEN = lazy_pattern(rf"{_SOFT}(?<=\w.)(?:-?{_LINE_END})?(?=\w)")
_WORD = lazy_pattern(r"[^\W_]+")
_REACH = 32


def soft_hyphens(text: str, by_lines: bool) -> Iterator[Edit]:
    for hyphen in _SOFT_HYPHEN.finditer(text) if _SOFT in text else ():
        if hyphen[0] == _SOFT or not by_lines:
            yield Edit(*hyphen.span(), "")


def broken_words(text: str, language: Language, statistics: SpellingStatistics) -> Iterator[Edit]:
    """Edits that join the halves. A compound such as `well-known` keeps its hyphen."""
    pattern = _BROKEN if has_any(text, _HYPHENS[1:]) else _BROKEN_AT_A_PLAIN_HYPHEN
    for match in pattern.finditer(text):
        start, end = match.span()
        backwards = _WORD.match(text[max(start - _REACH, 0) : start][::-1])
        first, second = backwards[0][::-1] if backwards else "", match[1]
        is_spelt_alike = second.islower() or (first + second).isupper()
        is_compound = f"{first}-{second}".lower() in language.compounds
        if is_compound or not ((first + second).isalpha() and is_spelt_alike):
            yield Edit(start + 1, end, "")
        elif statistics.is_known(first + second) or second.lower() in language.suffixes:
            yield Edit(start, end, "")
        elif second.lower() not in language.conjunctions:  # as in `pre- and post-war`
            is_head = first.lower() in language.prefixes or statistics.is_known(first)
            yield Edit(start + (is_head and statistics.is_common(second)), end, "")
