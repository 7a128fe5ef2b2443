"""Text as the tokenizer sees it: a row for each visible character and each run of space.

A letter with its accents, or an emoji with its joiners, is one row and so is never cut. Composed
and decomposed accents give the same row, as do curly and straight quotes.
"""

import re
import unicodedata
from collections.abc import Iterator

from depparse.batch.column import Memo
from depparse.features.spelling import PLAIN_CHARACTERS, character_shape, hash_text
from depparse.startup import lazy_pattern
from depparse.tokenizer.rows import CharacterRows, Role

# A run is letters, or digits, or one repeated symbol. A chunk lies between spaces.
CHARACTER_COLUMNS = ("char", "kind", "run", "run_place", "chunk", "chunk_place", "chunk_shape")

_DOMAIN = r"(?:[a-z0-9-]{1,63}\.){1,8}"
_URL_PATH = r"""(?:[!#-'*-;=?-Z^-z~]|\([\w%-]{1,99}\)){0,1990}(?<![.,;:!?'*])"""
# Forms that are one token in any language. Repeats are bounded to keep the search linear.
_UNBREAKABLE = lazy_pattern(
    rf"""(?<![\w.@-])(?:
        (?:(?i:https?|ftp)://|(?i:www)\.){_URL_PATH}
      | \w[\w.+-]{{0,63}}@(?i:{_DOMAIN}[a-z]{{2,20}})
      | (?i:{_DOMAIN})(?:com|org|net|edu|gov|info|io|ai|dev|eu|uk|de|fr|cn)\b(?:/{_URL_PATH})?
      | (?:[A-Z]\.){{2,9}}
    ) | \d(?:\.\d|,\d\d\d)(?:[.,]?\d){{0,30}}""",
    re.VERBOSE | re.ASCII,
)


def character_rows(text: str) -> CharacterRows:
    return CharacterRows(text, _DESCRIPTIONS.__getitem__)


def unbreakable_spans(rows: CharacterRows) -> Iterator[tuple[int, int]]:
    """The URLs, addresses, initials and numbers, within which no token may end."""
    for start, end in rows.marked_chunks():
        yield from (match.span() for match in _UNBREAKABLE.finditer(rows.text, start, end))


def _describe(code: int) -> tuple[int, int, int]:
    """A code point's role, value and kind. Values add up to the same however accents are typed."""
    character = chr(code)
    category = unicodedata.category(character)
    if character.isspace() or category == "Cc" or character == "\u200b":
        return Role.SPACE, 0, 0
    if category == "Cf":
        return Role.INVISIBLE, 0, 0
    is_mark = category[0] == "M" or 0x1F3FB <= code <= 0x1F3FF or 0x1160 <= code <= 0x11FF
    role = Role.MARK if is_mark else Role.FLAG_HALF if 0x1F1E6 <= code <= 0x1F1FF else Role.BASE
    parts = unicodedata.normalize("NFD", character.translate(PLAIN_CHARACTERS))
    value = sum(map(hash_text, parts.lower())) % 2**32
    return role, value, hash_text(character_shape(parts[0]))


_DESCRIPTIONS = Memo(_describe)
