"""Finds where tokens end, character by character, and then which of those ends close a sentence."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from depparse.features.spelling import SPELLING, hash_text
from depparse.files.archive import State
from depparse.text.characters import CHARACTER_COLUMNS, Characters
from depparse.text.stage import Stage, spelling_columns
from depparse.text.wordwise import token_forms

MAX_TOKEN_LENGTH = 2_000
TOKEN_COLUMNS = (*SPELLING, "space", "since_stop", "until_stop", "opening", "closing")

_STOPS = [hash_text(stop) for stop in ".!?…。！？؟।"]

# A line end followed by a blank line, or Unicode's paragraph separator.
PARAGRAPH_BREAK = re.compile(r"(?>\r\n|[\r\n])[^\S\r\n]*+[\r\n]|\u2029")
LINE_BREAK = re.compile(r"[\r\n\u2029]")


class Tokens(NamedTuple):
    """Offsets into a text. Tokens with the same `segment` lie between the same two breaks."""

    starts: NDArray[np.intp]
    ends: NDArray[np.intp]
    segments: NDArray[np.int32]

    def forms(self, text: str) -> list[str]:
        return token_forms(text, self.starts, self.ends)

    def closes_segment(self) -> NDArray[np.bool_]:
        return np.diff(self.segments, append=-1).astype(bool)


@dataclass(frozen=True)
class Splitter:
    """`inner_spaces` says whether the treebank has words with a space in them.

    `solid_pairs` are the pairs of character kinds, such as two small letters, that it all but
    never parts. Not asking about those saves most of the work.
    """

    token_ends: Stage
    sentence_ends: Stage
    inner_spaces: bool
    solid_pairs: NDArray[np.uint32]

    def tokens(self, text: str, breaks: re.Pattern[str]) -> Tokens:
        characters = Characters.of(text)
        segments = segments_of(characters, breaks)
        is_end, is_open = token_end_choices(characters, segments, self.inner_spaces)
        is_open &= ~characters.unbreakable() & ~np.isin(characters.kind_pairs(), self.solid_pairs)
        scores = self.token_ends.scores(characters.columns(), segments, is_open)
        is_end[is_open] = scores[:, 1] > scores[:, 0]
        return _cut(characters, segments, is_end)

    def closes_sentence(self, text: str, tokens: Tokens) -> NDArray[np.bool_]:
        scores = self.sentence_ends.scores(token_columns(text, tokens), tokens.segments)
        closes: NDArray[np.bool_] = scores[:, 1] > scores[:, 0]
        return closes | tokens.closes_segment()

    @classmethod
    def from_state(cls, state: State) -> "Splitter":
        return cls(
            Stage.from_state(state["token_ends"], CHARACTER_COLUMNS, 2),
            Stage.from_state(state["sentence_ends"], TOKEN_COLUMNS, 2),
            bool(state["inner_spaces"]),
            state["solid_pairs"].astype(np.uint32),
        )

    def to_state(self) -> State:
        return {
            "token_ends": self.token_ends.to_state(),
            "sentence_ends": self.sentence_ends.to_state(),
            "inner_spaces": self.inner_spaces,
            "solid_pairs": self.solid_pairs,
        }


def split_at_spaces(text: str, breaks: re.Pattern[str]) -> Tokens:
    characters = Characters.of(text)
    segments = segments_of(characters, breaks)
    return _cut(characters, segments, token_end_choices(characters, segments, False)[0])


def segments_of(characters: Characters, breaks: re.Pattern[str]) -> NDArray[np.int32]:
    """The space that holds a break gets a segment of its own, so it reads like the text's end."""
    positions = [match.start() for match in breaks.finditer(characters.text)]
    holds_break = np.zeros(len(characters.is_space), np.int32)
    holds_break[np.searchsorted(characters.offsets, positions, "right") - 1] = 1
    holds_break[[0, -1]] |= characters.is_space[[0, -1]]
    return 2 * np.cumsum(holds_break, dtype=np.int32) - holds_break


def token_end_choices(
    characters: Characters, segments: NDArray[np.int32], inner_spaces: bool
) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """The rows after which a token must end, and those after which it may."""
    must = np.diff(segments, append=-1) != 0
    if not inner_spaces:
        must[:-1] |= characters.is_space[1:]
    return must & ~characters.is_space, ~must & ~characters.is_space


def token_columns(text: str, tokens: Tokens) -> dict[str, NDArray[Any]]:
    """Spelling, and where each token stands between the stops (such as `.`) around it."""
    forms = tokens.forms(text)
    columns = spelling_columns(forms)
    is_stop = np.isin(columns["suffix1"], _STOPS) | tokens.closes_segment()
    stops = np.flatnonzero(is_stop)
    stretch: NDArray[np.intp] = np.cumsum(is_stop) - is_stop
    first, last, here = np.append(0, stops + 1)[stretch], stops[stretch], np.arange(len(forms))
    return columns | {
        "space": np.append(tokens.starts[1:] > tokens.ends[:-1], True) | tokens.closes_segment(),
        "since_stop": _bucket(here - first),
        "until_stop": _bucket(last - here),
        "opening": columns["lower"][first],
        "closing": columns["shape"][last],
    }


def _bucket(distances: Sequence[int] | NDArray[np.intp]) -> NDArray[np.intp]:
    return np.searchsorted([0, 1, 2, 3, 5, 8, 14, 25], distances)


def _cut(characters: Characters, segments: NDArray[np.int32], is_end: NDArray[np.bool_]) -> Tokens:
    visible = np.flatnonzero(~characters.is_space)
    closes = is_end[visible]
    ends = np.flatnonzero(closes)
    starts = np.append(0, ends + 1)[:-1]
    too_long = ends - starts >= MAX_TOKEN_LENGTH
    for start, end in zip(starts[too_long], ends[too_long], strict=True):
        closes[start + MAX_TOKEN_LENGTH - 1 : end : MAX_TOKEN_LENGTH] = True
    first, last = visible[np.append(True, closes)[:-1]], visible[closes]
    return Tokens(characters.offsets[first], characters.offsets[last + 1], segments[first])
