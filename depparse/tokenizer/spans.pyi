from collections.abc import Iterable, Mapping

import numpy as np
from numpy.typing import NDArray

from depparse.batch.column import Column

class FormFilter:
    def __init__(
        self, endings: Iterable[str], words: Iterable[str] = (), mark: str = ""
    ) -> None: ...
    def rows(self, forms: Column[str]) -> list[int]: ...

def last_in_segments(segments: NDArray[np.int32]) -> NDArray[np.bool_]: ...
def with_ranges(
    miscs: list[str],
    starts: NDArray[np.intp],
    ends: NDArray[np.intp],
    origins: list[tuple[int, int]],
) -> list[str]: ...
def pair_hashes(hashes: NDArray[np.uint32], factor: int) -> NDArray[np.uint32]: ...
def open_ends(
    ends: NDArray[np.intp],
    decisions: NDArray[np.int8],
    pairs: NDArray[np.uint32],
    running_pairs: NDArray[np.uint32],
) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]: ...
def places_between_stops(
    starts: NDArray[np.intp],
    ends: NDArray[np.intp],
    segments: NDArray[np.int32],
    last_characters: NDArray[np.uint32],
    words: NDArray[np.uint32],
    shapes: NDArray[np.uint32],
) -> NDArray[np.uint32]: ...
def log_odds_bound(
    text: str,
    starts: NDArray[np.intp],
    ends: NDArray[np.intp],
    odds: Mapping[str, float],
    letters: str,
    longest: int,
    for_word: float,
    for_letter: float,
) -> float: ...
