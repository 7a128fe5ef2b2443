from typing import Any

from numpy.typing import NDArray

def scan(text: str, longest: int) -> tuple[NDArray[Any], ...] | None: ...
