"""Long steps report here. The library logs them; the command line draws them."""

import logging
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from time import monotonic
from typing import Any, TypeVar

Item = TypeVar("Item")
Display = Callable[[Iterable[Any], str, int | None], Iterable[Any]]

REPORT_SECONDS = 60

logger = logging.getLogger("depparse")
display: ContextVar[Display | None] = ContextVar("display", default=None)


def track(
    items: Iterable[Item], title: str, total: int | None = None, repeats: int = 0
) -> Iterator[Item]:
    """Passes items through and reports progress. `repeats` more steps of this size will follow."""
    if draw := display.get():
        yield from draw(items, title, total)
    else:
        logger.info("%s", title)
        yield from _reporting(items, title, total, repeats)


def _reporting(
    items: Iterable[Item], title: str, total: int | None, repeats: int
) -> Iterator[Item]:
    """Logs the time left now and then, for output where nothing can be redrawn."""
    start = last = monotonic()
    for done, item in enumerate(items):
        if done and total and (now := monotonic()) - last >= REPORT_SECONDS:
            minutes, last = (now - start) * (total * (1 + repeats) - done) / done / 60, now
            logger.info(
                "%s: %d%%, about %.0f min left", title, 100 * done // total, max(minutes, 1)
            )
        yield item
