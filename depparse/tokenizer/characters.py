"""Text as the tokenizer sees it: a row for each visible character and each run of space.

A letter with its accents, or an emoji with its joiners, is one row and so is never cut. Composed
and decomposed accents give the same row, as do curly and straight quotes.
"""

import re
import unicodedata

import numpy as np
from numpy.typing import NDArray

from depparse.batch.column import Memo, flagged
from depparse.features.attributes import Hashes
from depparse.features.spelling import PLAIN_CHARACTERS, character_shape, hash_text
from depparse.startup import lazy_pattern, light_dataclass
from depparse.tokenizer.runs import Role, among, hash_runs, marked_chunks, pair_hashes, rows_of


def character_hashes(characters: str) -> Hashes:
    return np.array(list(map(hash_text, characters)), np.uint32)


CHARACTER_COLUMNS = ("char", "kind", "run", "run_place", "chunk", "chunk_place", "chunk_shape")

_LETTER_KINDS, _INNER_MARKS = character_hashes("Xxo"), character_hashes(".,:")
_WORD_KINDS = character_hashes("Xxo" + character_shape("0"))
_PLACE_WEIGHTS = np.array([hash_text(f"place {place}") | 1 for place in range(64)], np.uint32)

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


@light_dataclass
class Characters:
    """A text as rows of characters. Row i covers `text[offsets[i] : offsets[i + 1]]`."""

    text: str
    offsets: NDArray[np.intp]
    is_space: NDArray[np.bool_]
    values: NDArray[np.uint32]
    kinds: NDArray[np.uint32]

    @classmethod
    def of(cls, text: str) -> "Characters":
        return cls(text, *rows_of(text, _DESCRIPTIONS.__getitem__))

    def columns(self) -> dict[str, Hashes]:
        """The features of each row.

        A run is letters, or digits, or one repeated symbol. A chunk lies between spaces.
        """
        values, kinds, chunks = self.values, self.kinds, self.is_space.astype(np.uint32)
        runs = hash_runs(values, kinds * ~among(kinds, _LETTER_KINDS), _PLACE_WEIGHTS)
        shapes, _ = hash_runs(kinds, chunks, _PLACE_WEIGHTS, skip_repeats=True)
        columns = (values, kinds, *runs, *hash_runs(values, chunks, _PLACE_WEIGHTS), shapes)
        return dict(zip(CHARACTER_COLUMNS, columns, strict=True))

    def kind_pairs(self) -> NDArray[np.uint32]:
        """A hash of each row's kind and the next one's."""
        return pair_hashes(self.kinds, _PLACE_WEIGHTS.item(0))

    def joining_marks(self) -> NDArray[np.intp]:
        """The rows of lone symbols between letters or digits, as in `and/or`."""
        is_word = among(self.kinds, _WORD_KINDS)
        return flagged(is_word[:-2] & ~(is_word | self.is_space)[1:-1] & is_word[2:]) + 1

    def unbreakable(self) -> NDArray[np.bool_]:
        """The rows of URLs, addresses, initials and numbers after which no token may end."""
        inside = np.zeros(len(self.text) + 1, bool)
        # Only a chunk with a mark between other characters can hold one.
        for start, end in marked_chunks(
            self.offsets, self.is_space, among(self.kinds, _INNER_MARKS)
        ):
            for match in _UNBREAKABLE.finditer(self.text, start, end):
                inside[match.start() + 1 : match.end()] = True
        return inside.take(self.offsets[1:])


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
