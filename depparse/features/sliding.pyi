from typing import Protocol

import numpy as np
from numpy.typing import NDArray

class _Window(Protocol):
    columns: list[str]
    own_templates: int
    atoms: NDArray[np.int32]
    parts: NDArray[np.int32]
    seeds: NDArray[np.uint32]

class Slider:
    def __init__(
        self,
        window: _Window,
        columns: list[NDArray[np.generic]],
        segments: NDArray[np.int32],
        types: NDArray[np.intp] | None = None,
    ) -> None: ...
    def keys(self, rows: NDArray[np.intp]) -> NDArray[np.uint32]: ...
