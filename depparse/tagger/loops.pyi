import numpy as np
from numpy.typing import NDArray

CERTAIN: int

def draft_table(
    scores: NDArray[np.int32] | NDArray[np.float32],
    scale: float,
    is_verb: NDArray[np.bool_],
    words: NDArray[np.uint32],
    segments: NDArray[np.int32],
) -> NDArray[np.uint32]: ...
def capital_shares(
    forms: NDArray[np.uint32], lower: NDArray[np.uint32], segments: NDArray[np.int32]
) -> NDArray[np.uint32]: ...
def best_path(
    transitions: NDArray[np.float32], emissions: NDArray[np.float32]
) -> NDArray[np.int32]: ...
def uncertain_places(
    rows: NDArray[np.intp], pos: NDArray[np.intp], is_open: NDArray[np.bool_]
) -> NDArray[np.intp]: ...
