from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from depparse.parser.lockstep import MoveObserver
from depparse.parser.state_scorer import StateScorer
from depparse.transitions.configuration import Configuration

def parse_greedily(
    states: Iterable[Configuration], scorer: StateScorer, observe: MoveObserver | None = None
) -> None: ...
def arcs_of(states: list[Configuration]) -> NDArray[np.intp]: ...
def search(
    start: Configuration, scorer: StateScorer, width: int, scale: float
) -> list[tuple[float, list[int]]]: ...
def replay(
    state: Configuration,
    scorer: StateScorer,
    moves: Iterable[int],
    scale: float,
    observe: MoveObserver | None = None,
) -> NDArray[np.float64]: ...
