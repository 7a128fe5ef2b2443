"""Groups a stream of sentences, so that memory stays flat while array work pays off."""

from collections.abc import Iterable, Iterator, Sized
from typing import TypeVar

Item = TypeVar("Item", bound=Sized)


def batches(sentences: Iterable[Item], words: int = 5_000) -> Iterator[list[Item]]:
    batch: list[Item] = []
    size = 0
    for sentence in sentences:
        batch.append(sentence)
        size += len(sentence)
        if size >= words:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
