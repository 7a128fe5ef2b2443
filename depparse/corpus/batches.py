"""Groups a stream of sentences, so that memory stays flat while array work pays off."""

from collections.abc import Iterable, Iterator, Sized
from typing import TypeVar

Item = TypeVar("Item", bound=Sized)

BATCH_WORDS = 5_000


def batches(sentences: Iterable[Item], words: int = BATCH_WORDS) -> Iterator[list[Item]]:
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
