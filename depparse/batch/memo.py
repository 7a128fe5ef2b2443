"""The bounded cache behind all that is worked out once for each kind of word."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")

CAPACITY = 50_000


class Memo(dict[Key, Value]):
    """A function's results as a dict, emptied when full so that memory stays flat."""

    def __init__(self, function: Callable[[Key], Value], capacity: int = CAPACITY) -> None:
        self.function, self.capacity = function, capacity

    def __reduce__(self) -> tuple[Any, ...]:
        return Memo, (self.function, self.capacity)

    def __missing__(self, key: Key) -> Value:
        if len(self) >= self.capacity:
            self.clear()
        value = self[key] = self.function(key)
        return value
