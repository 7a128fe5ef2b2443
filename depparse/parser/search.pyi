from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from depparse.parser.state_scorer import StateScorer
from depparse.transitions.arc_eager import Configuration

def parse_greedily(states: Iterable[Configuration], scorer: StateScorer) -> None: ...
def arcs_of(states: list[Configuration]) -> NDArray[np.intp]: ...
def search(
    start: Configuration, scorer: StateScorer, width: int, scale: float
) -> list[tuple[float, list[int]]]: ...
def replay(
    state: Configuration, scorer: StateScorer, moves: Iterable[int], scale: float
) -> NDArray[np.float64]: ...
