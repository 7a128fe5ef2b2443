from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Floats: TypeAlias = NDArray[np.float32]

PANEL_WIDTH: int
QUAD_DEPTH: int
RUN_DEPTH: int
LARGEST_INPUT: int
MAX_STEP_ROWS: int
LEVELS: tuple[str, ...]

def use_level(level: int) -> None: ...

class Product:
    inputs: int
    width: int
    def __init__(
        self,
        inputs: int,
        panels: _Floats | NDArray[np.int8],
        bias: _Floats,
        units: _Floats | None = None,
        basis: Product | None = None,
    ) -> None: ...
    def fill(self, rows: _Floats, sums: _Floats) -> None: ...

def run_lstm(
    incoming: Product | None,
    recurrent: Product,
    inputs: _Floats,
    chosen_rows: NDArray[np.intp] | None,
    edges: NDArray[np.intp],
    backwards: bool,
    outputs: _Floats,
    places: NDArray[np.intp],
) -> None: ...
def sum_embeddings(
    table: _Floats | NDArray[np.int8],
    scales: _Floats,
    rows: NDArray[np.intp],
    vectors: _Floats,
    column: int,
) -> None: ...
