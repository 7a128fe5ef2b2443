"""Cheap ways to define things. A command defines dozens of each before it reads a word."""

import re
from dataclasses import dataclass
from typing import TypeVar, cast, dataclass_transform

Held = TypeVar("Held")


@dataclass_transform(eq_default=False, frozen_default=True)
def light_dataclass(cls: type[Held]) -> type[Held]:
    """A dataclass with `__init__` alone. Only the type checker keeps it frozen."""
    return dataclass(eq=False, repr=False)(cls)


def lazy_pattern(source: str, flags: int = 0) -> re.Pattern[str]:
    """A regular expression that is compiled when it is first used."""
    return cast(re.Pattern[str], _LazyPattern(source, flags))


class _LazyPattern:
    def __init__(self, source: str, flags: int) -> None:
        self._source, self._flags = source, flags

    def __getattr__(self, name: str) -> object:
        if name.startswith("_"):
            raise AttributeError(name)
        setattr(self, name, method := getattr(re.compile(self._source, self._flags), name))
        return method
