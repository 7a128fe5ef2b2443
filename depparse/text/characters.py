"""Text as the tokenizer sees it: a row for each visible character and each run of space.

A letter with its accents, or an emoji with its joiners, is one row and so is never cut. Composed
and decomposed accents give the same row, as do curly and straight quotes.
"""

import re
import unicodedata
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from depparse.features.attributes import Memo
from depparse.features.spelling import PLAIN_CHARACTERS, character_shape, hash_text

CHARACTER_COLUMNS = ("char", "kind", "run", "run_place", "chunk", "chunk_place", "chunk_shape")

_SPACE, _BASE, _MARK, _INVISIBLE, _FLAG_HALF = range(5)
_JOINER = 0x200D
_LETTER_KINDS = [hash_text(kind) for kind in "Xxo"]
_WORD_KINDS = [*_LETTER_KINDS, hash_text(character_shape("0"))]
_INNER_MARKS = [hash_text(mark) for mark in ".,:"]
_PLACE_WEIGHTS = np.array([hash_text(f"place {place}") | 1 for place in range(64)], np.uint32)

_DOMAIN = r"(?:[a-z0-9-]{1,63}\.){1,8}"
_URL_PATH = r"""(?:[!#-'*-;=?-Z^-z~]|\([\w%-]{1,99}\)){0,1990}(?<![.,;:!?'*])"""
# Forms that are one token in any language. Repeats are bounded to keep the search linear.
_UNBREAKABLE = re.compile(
    rf"""(?<![\w.@-])(?:
        (?:(?i:https?|ftp)://|(?i:www)\.){_URL_PATH}
      | \w[\w.+-]{{0,63}}@(?i:{_DOMAIN}[a-z]{{2,20}})
      | (?i:{_DOMAIN})(?:com|org|net|edu|gov|info|io|ai|dev|eu|uk|de|fr|cn)\b(?:/{_URL_PATH})?
      | (?:[A-Z]\.){{2,9}}
    ) | \d(?:\.\d|,\d\d\d)(?:[.,]?\d){{0,30}}""",
    re.VERBOSE | re.ASCII,
)


@dataclass(frozen=True)
class Characters:
    """Row i covers `text[offsets[i] : offsets[i + 1]]`."""

    text: str
    offsets: NDArray[np.intp]
    is_space: NDArray[np.bool_]
    values: NDArray[np.uint32]
    kinds: NDArray[np.uint32]

    @classmethod
    def of(cls, text: str) -> "Characters":
        codes = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")
        present = np.flatnonzero(np.bincount(codes))
        table = np.zeros((present[-1] + 1, 3), np.uint32)
        table[present] = [_DESCRIPTIONS[code] for code in present.tolist()]
        roles, values, kinds = table[codes].T
        is_space, joined = _group(codes, roles)
        starts = np.flatnonzero(~joined)
        is_space = is_space[starts]
        values = np.add.reduceat(values, starts, dtype=np.uint32)
        kinds = kinds[starts]
        values[is_space] = kinds[is_space] = 1
        return cls(text, np.append(starts, len(text)), is_space, values, kinds)

    def columns(self) -> dict[str, NDArray[Any]]:
        """A run is letters, or digits, or one repeated symbol. A chunk lies between spaces."""
        classes = np.where(np.isin(self.kinds, _LETTER_KINDS), 0, self.kinds)
        new_chunk = _changes(self.is_space)
        run, run_place = _hash_runs(self.values, _changes(classes))
        chunk, chunk_place = _hash_runs(self.values, new_chunk)
        new_kind = _changes(self.kinds)
        shapes, _ = _hash_runs(self.kinds[new_kind], new_chunk[new_kind])
        columns = (run, run_place, chunk, chunk_place, shapes[np.cumsum(new_kind) - 1])
        return dict(zip(CHARACTER_COLUMNS, (self.values, self.kinds, *columns), strict=True))

    def kind_pairs(self) -> NDArray[np.uint32]:
        """A hash of each row's kind and the next one's."""
        return np.asarray(self.kinds * _PLACE_WEIGHTS[0] + np.roll(self.kinds, -1), np.uint32)

    def joining_marks(self) -> NDArray[np.intp]:
        """The rows of lone symbols between letters or digits, as in `and/or`."""
        is_word = np.isin(self.kinds, _WORD_KINDS)
        return np.flatnonzero(is_word[:-2] & ~(is_word | self.is_space)[1:-1] & is_word[2:]) + 1

    def unbreakable(self) -> NDArray[np.bool_]:
        """The rows of URLs, addresses, initials and numbers after which no token may end."""
        inside = np.zeros(len(self.text) + 1, bool)
        # Only a chunk with a mark between other characters can hold one.
        spaces = np.concatenate([[-1], np.flatnonzero(self.is_space), [len(self.kinds)]])
        marks = np.flatnonzero(np.isin(self.kinds[:-1], _INNER_MARKS) & ~self.is_space[1:])
        after = np.flatnonzero(np.bincount(np.searchsorted(spaces, marks)))
        for start, end in self.offsets[
            np.column_stack([spaces[after - 1] + 1, spaces[after]])
        ].tolist():
            for match in _UNBREAKABLE.finditer(self.text, start, end):
                inside[match.start() + 1 : match.end()] = True
        return inside[self.offsets[1:]]


def _describe(code: int) -> tuple[int, int, int]:
    """A code point's role, value and kind. Values add up to the same however accents are typed."""
    character = chr(code)
    category = unicodedata.category(character)
    if character.isspace() or category == "Cc" or character == "\u200b":
        return _SPACE, 0, 0
    if category == "Cf":
        return _INVISIBLE, 0, 0
    is_mark = category[0] == "M" or 0x1F3FB <= code <= 0x1F3FF or 0x1160 <= code <= 0x11FF
    role = _MARK if is_mark else _FLAG_HALF if 0x1F1E6 <= code <= 0x1F1FF else _BASE
    parts = unicodedata.normalize("NFD", character.translate(PLAIN_CHARACTERS))
    value = sum(map(hash_text, parts.lower())) % 2**32
    return role, value, hash_text(character_shape(parts[0]))


_DESCRIPTIONS = Memo(_describe)


def _group(codes: NDArray[Any], roles: NDArray[Any]) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """Which code points count as space, and which join the row of the one before."""
    positions = np.arange(len(codes))
    last_visible = np.maximum.accumulate(np.where(roles == _INVISIBLE, 0, positions))
    is_space = (roles[last_visible] == _SPACE) | (roles[last_visible] == _INVISIBLE)
    is_flag = roles == _FLAG_HALF
    joins = (
        (roles == _MARK) | (roles == _INVISIBLE) | (is_flag & (_places(_changes(is_flag)) & 1 == 1))
    )
    joins[1:] |= codes[:-1] == _JOINER
    return is_space, ~_changes(is_space) & (is_space | joins)


def _changes(values: NDArray[Any]) -> NDArray[np.bool_]:
    return np.append(True, values[1:] != values[:-1])


def _places(is_first: NDArray[np.bool_]) -> NDArray[np.intp]:
    positions = np.arange(len(is_first))
    return positions - np.maximum.accumulate(positions * is_first)


def _hash_runs(
    values: NDArray[np.uint32], is_first: NDArray[np.bool_]
) -> tuple[NDArray[np.uint32], NDArray[np.intp]]:
    """For each row, a hash of its whole run, and its place in that run."""
    places = _places(is_first)
    weighted = values * _PLACE_WEIGHTS[places & len(_PLACE_WEIGHTS) - 1]
    sums = np.add.reduceat(weighted, np.flatnonzero(is_first), dtype=np.uint32)
    return sums[np.cumsum(is_first) - 1], places
