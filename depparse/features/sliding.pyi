from collections.abc import Iterator, Mapping, Sequence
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

class FeatureColumns(Mapping[str, NDArray[np.uint32]]):
    def __init__(self, size: int) -> None: ...
    def add(self, names: Sequence[str], table: NDArray[np.generic]) -> None: ...
    def update(self, columns: Mapping[str, NDArray[np.generic]]) -> None: ...
    def __setitem__(self, name: str, column: NDArray[np.generic]) -> None: ...
    def __getitem__(self, name: str) -> NDArray[np.uint32]: ...
    def __iter__(self) -> Iterator[str]: ...
    def __len__(self) -> int: ...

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
