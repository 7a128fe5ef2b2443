from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Floats: TypeAlias = NDArray[np.float32]

PANEL_WIDTH: int
QUAD_DEPTH: int
RUN_DEPTH: int
LARGEST_INPUT: int
LEVELS: tuple[str, ...]

def use_level(level: int) -> None: ...
def add_floats(inputs: _Floats, panels: _Floats, sums: _Floats) -> None: ...
def add_bytes(
    inputs: _Floats, panels: NDArray[np.int8], units: _Floats, sums: _Floats, afresh: bool = False
) -> None: ...
def step_cell(gates: _Floats, memory: _Floats, hidden: _Floats) -> None: ...
