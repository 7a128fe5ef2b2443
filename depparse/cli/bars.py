"""The progress bar, with the time taken and the time left."""

import time
from collections.abc import Callable, Iterable, Iterator, Sized
from datetime import timedelta
from typing import Any

from rich import progress as bars
from rich.console import Console
from rich.text import Text


class _TimeLeft(bars.ProgressColumn):
    """The time left, by the mean of all steps so far.

    rich's own estimate is blank if a step takes over 30 s.
    """

    def render(self, task: bars.Task) -> Text:
        if not (task.total and 0 < task.completed < task.total):
            return Text()
        expected = task.fields["last_step_at"] * task.total / task.completed
        left = timedelta(seconds=max(round(expected - (task.elapsed or 0)), 0))
        return Text(f"{left} left", style="progress.remaining")


def progress_bar(
    items: Iterable[Any], title: str, total: int | None, clock: Callable[[], float] = time.monotonic
) -> Iterator[Any]:
    if total is None and isinstance(items, Sized):
        total = len(items)
    counts = ("{task.description}", bars.BarColumn(), bars.MofNCompleteColumn())
    columns = (*counts, bars.TimeElapsedColumn(), _TimeLeft())
    console, start = Console(stderr=True), clock()
    with bars.Progress(*columns, console=console, redirect_stdout=False, get_time=clock) as bar:
        task = bar.add_task(title, total=total, last_step_at=0.0)
        for done, item in enumerate(items, 1):
            yield item
            bar.update(task, completed=done, last_step_at=clock() - start)
