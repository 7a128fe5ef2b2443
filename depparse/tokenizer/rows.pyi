from collections.abc import Callable
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from depparse.batch.column import Flags, Rows
from depparse.features.attributes import Hashes

class Role(IntEnum):
    SPACE = 0
    BASE = 1
    MARK = 2
    INVISIBLE = 3
    FLAG_HALF = 4

class CharacterRows:
    text: str
    offsets: Rows
    values: Hashes
    def __init__(self, text: str, describe: Callable[[int], tuple[int, int, int]]) -> None: ...
    def features(self, by_offset: list[NDArray[np.uint8]]) -> Hashes: ...
    def kind_pairs(self) -> Hashes: ...
    def joining_marks(self) -> Rows: ...
    def marked_chunks(self) -> list[tuple[int, int]]: ...
    def segments(self, breaks: list[int]) -> NDArray[np.int32]: ...
    def end_choices(
        self, segments: NDArray[np.int32], inner_spaces: bool
    ) -> tuple[Flags, Flags]: ...
    def apply_rules(
        self, is_end: Flags, is_open: Flags, decisions: NDArray[np.int8], solid_pairs: Hashes
    ) -> None: ...
    def apply_scores(
        self, is_end: Flags, is_open: Flags, scores: NDArray[np.int32], even_marks: Hashes
    ) -> None: ...
    def tokens(
        self, segments: NDArray[np.int32], is_end: Flags, longest: int
    ) -> tuple[Rows, Rows, NDArray[np.int32]]: ...
