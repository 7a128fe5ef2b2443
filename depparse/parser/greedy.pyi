from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from depparse.parser.guide import Guide
from depparse.transitions.arc_eager import Configuration

def parse_greedily(states: Iterable[Configuration], guide: Guide) -> None: ...
def arcs_of(states: list[Configuration]) -> NDArray[np.intp]: ...
