"""Long steps report here. The library logs them; the command line draws them."""

import logging
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from typing import Any, TypeVar

Item = TypeVar("Item")
Display = Callable[[Iterable[Any], str, int | None], Iterable[Any]]

logger = logging.getLogger("depparse")
display: ContextVar[Display | None] = ContextVar("display", default=None)


def track(items: Iterable[Item], title: str, total: int | None = None) -> Iterator[Item]:
    if draw := display.get():
        yield from draw(items, title, total)
    else:
        logger.info("%s", title)
        yield from items
