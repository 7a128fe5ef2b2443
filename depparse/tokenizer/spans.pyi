import numpy as np
from numpy.typing import NDArray

def with_ranges(
    miscs: list[str], starts: NDArray[np.intp], ends: NDArray[np.intp]
) -> list[str]: ...
def cut_tokens(
    offsets: NDArray[np.intp],
    is_space: NDArray[np.bool_],
    segments: NDArray[np.int32],
    is_end: NDArray[np.bool_],
    longest: int,
) -> tuple[NDArray[np.intp], NDArray[np.intp], NDArray[np.int32]]: ...
def places_between_stops(
    starts: NDArray[np.intp],
    ends: NDArray[np.intp],
    segments: NDArray[np.int32],
    is_stop: NDArray[np.bool_],
    words: NDArray[np.uint32],
    shapes: NDArray[np.uint32],
) -> NDArray[np.uint32]: ...
