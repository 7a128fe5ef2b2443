"""The MISC items that tie tokens to the original text: SpacesBefore, -After and -InToken."""

from collections.abc import Iterable

from depparse.corpus.sentence import MultiwordToken, Sentence, space_after
from depparse.corpus.word import Word, item_value
from depparse.startup import lazy_pattern

_ESCAPES = {" ": r"\s", "\t": r"\t", "\r": r"\r", "\n": r"\n", "|": r"\p", "\\": r"\\"}
_UNESCAPES = {escape: character for character, escape in _ESCAPES.items()}
_ESCAPE = lazy_pattern(r"\\(?:u[0-9A-Fa-f]{4}|U000[0-9A-Fa-f]{5}|[strnp\\])")


def escape_spaces(gap: str) -> str:
    return gap.translate({ord(character): _escape(character) for character in set(gap)})


def spaces_around(token: Word | MultiwordToken) -> tuple[str, str]:
    """The original text before and after a token, as far as its MISC records it."""
    before = item_value(token.misc, "SpacesBefore") or ""
    after = item_value(token.misc, "SpacesAfter") or " " * space_after(token)
    return _unescape(before), _unescape(after)


def original_text(sentences: Iterable[Sentence]) -> str:
    """The text that was parsed, with its own white space."""
    pieces = []
    for sentence in sentences:
        for token in sentence.tokens():
            before, after = spaces_around(token)
            typed = item_value(token.misc, "SpacesInToken")
            pieces += [before, _unescape(typed) if typed else token.form, after]
    return "".join(pieces)


def _escape(character: str) -> str:
    if character.isalnum() or character in "[;":  # of a word, or of a terminal's colour code
        return character
    code = ord(character)
    return _ESCAPES.get(character) or (f"\\u{code:04X}" if code <= 0xFFFF else f"\\U{code:08X}")


def _unescape(text: str) -> str:
    return _ESCAPE.sub(lambda m: _UNESCAPES.get(m[0]) or chr(int(m[0][2:], 16)), text)
