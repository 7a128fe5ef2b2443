from collections.abc import Mapping
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

class _Window(Protocol):
    columns: list[str]
    size: int
    own_templates: int
    own_end: int
    shared_atoms: int
    atom_offsets: NDArray[np.int32]
    atom_columns: NDArray[np.int32]
    packed: NDArray[np.uint32]

class CompiledWindow:
    def __init__(self, window: _Window) -> None: ...

class WindowExtractor:
    def __init__(
        self,
        window: CompiledWindow,
        columns: Mapping[str, NDArray[np.generic]],
        segments: NDArray[np.int32],
        types: NDArray[np.intp] | None = None,
    ) -> None: ...
    def keys(self, rows: NDArray[np.intp]) -> NDArray[np.uint32]: ...
