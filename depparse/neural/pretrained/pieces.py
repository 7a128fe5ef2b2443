"""Cuts words into a transformer's pieces, and long sentences into overlapping windows."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tokenizers import Tokenizer

from depparse.batch.column import Memo
from depparse.features.spelling import plain

_MAX_PIECES = 8  # of one word: the rest of a URL says nothing about its syntax


class Window(NamedTuple):
    """A stretch of pieces: `start` to `stop` are read, and `first` to `last` are kept."""

    start: int
    first: int
    last: int
    stop: int


class PieceCutter:
    """A subword tokenizer, from its JSON `definition`. `mask` stands for a word with no pieces."""

    def __init__(self, definition: str, mask: int) -> None:
        self.definition, self.mask = definition, mask
        self._tokenizer = Tokenizer.from_str(definition)
        self._tokenizer.no_padding()
        self._tokenizer.no_truncation()
        sample = self._tokenizer.encode("a")
        own = [place for place, part in enumerate(sample.sequence_ids) if part is not None] or [1]
        self.opening: list[int] = sample.ids[: own[0]]
        self.closing: list[int] = sample.ids[own[-1] + 1 :]
        self._pieces = Memo(self._cut)

    @property
    def highest(self) -> int:
        numbers = self._tokenizer.get_vocab().values()
        return max([self.mask, *self.opening, *self.closing, *numbers])

    def __call__(self, forms: Sequence[str]) -> list[list[int]]:
        return list(map(self._pieces.__getitem__, forms))

    def _cut(self, form: str) -> list[int]:
        text = plain(form).encode("utf-8", "replace").decode()
        # Byte-level vocabularies know a word's start by the space before it.
        pieces = self._tokenizer.encode(f" {text}", add_special_tokens=False).ids
        return pieces[:_MAX_PIECES] or [self.mask]


def windows(start: int, stop: int, size: int) -> Iterator[Window]:
    """Overlapping windows that keep each piece once, with a quarter of a window of context."""
    first, margin = start, size // 4
    while first < stop:
        begin = max(start, min(first - margin, stop - size))
        end = min(begin + size, stop)
        last = stop if end == stop else end - margin
        yield Window(begin, first, last, end)
        first = last
