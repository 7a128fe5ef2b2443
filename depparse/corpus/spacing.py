"""The MISC items that tie tokens to the original text: SpacesBefore and SpacesAfter."""

import re
from collections.abc import Iterable

from depparse.corpus.sentence import Sentence, space_after
from depparse.corpus.word import item_value

_ESCAPES = {" ": r"\s", "\t": r"\t", "\r": r"\r", "\n": r"\n", "|": r"\p", "\\": r"\\"}
_UNESCAPES = {escape: character for character, escape in _ESCAPES.items()}
_ESCAPE = re.compile(r"\\(?:u[0-9A-Fa-f]{4}|U000[0-9A-Fa-f]{5}|[strnp\\])")


def escape_spaces(gap: str) -> str:
    return "".join(
        _ESCAPES.get(c) or (f"\\u{ord(c):04X}" if c <= "\uffff" else f"\\U{ord(c):08X}")
        for c in gap
    )


def original_text(sentences: Iterable[Sentence]) -> str:
    """The text that was parsed, with its own white space."""
    pieces = []
    for sentence in sentences:
        for token in sentence.tokens():
            before = item_value(token.misc, "SpacesBefore") or ""
            after = item_value(token.misc, "SpacesAfter") or " " * space_after(token)
            pieces += [_unescape(before), token.form, _unescape(after)]
    return "".join(pieces)


def _unescape(text: str) -> str:
    return _ESCAPE.sub(lambda m: _UNESCAPES.get(m[0]) or chr(int(m[0][2:], 16)), text)
