import numpy as np
from numpy.typing import NDArray

PANEL_WIDTH: int

def add_product(
    inputs: NDArray[np.float32],
    panels: NDArray[np.float32],
    sums: NDArray[np.float32],
    widest: int = 512,
) -> None: ...
def step_cell(
    gates: NDArray[np.float32],
    memory: NDArray[np.float32],
    hidden: NDArray[np.float32],
    widest: int = 512,
) -> None: ...
