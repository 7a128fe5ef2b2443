"""Counts how the words of unlabelled text are written, and where they stand."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import field, fields

from depparse.features.spelling import plain
from depparse.files.reading import StrPath, expand_folders, read_chunks
from depparse.startup import lazy_pattern, light_dataclass

_WORD = lazy_pattern(r"[^\W\d_]+")
_MID_SENTENCE = lazy_pattern(r" (?<=[\w,;] )([^\W\d_a-z][^\W\d_]*)")
# After a paragraph break or a stop. Short words are passed over, as they may be abbreviations.
_OPENING = lazy_pattern(r"""(?:\n|\.(?<=[\w)"]{5}\.)"?\s|[?!]"?\s)\s*["(]?([^\W\d_a-z][^\W\d_]*)""")
_BEFORE_STOP = lazy_pattern(r"(?<![\w.'/-])([^\W\d_]++)\.(?!\.?\w)(?=(,|[ ][^\W_]+|))")
_HYPHENATED = lazy_pattern(r"(?<![^\W\d_])[^\W\d_]++-[^\W\d_]++")
_BLOCK = 1 << 20


@light_dataclass
class TextCounts:
    """Counts of each word as written: in all, in mid-sentence, and at a sentence's start.

    `stopped` counts a word before a full stop, with what follows that. `hyphenated` counts
    pairs of words with a hyphen between them, in lower case.
    """

    words: Counter[str] = field(default_factory=Counter)
    mid_sentence: Counter[str] = field(default_factory=Counter)
    opening: Counter[str] = field(default_factory=Counter)
    stopped: Counter[tuple[str, str]] = field(default_factory=Counter)
    hyphenated: Counter[str] = field(default_factory=Counter)

    def add(self, text: str) -> None:
        text = plain(text)
        self.words.update(_WORD.findall(text))
        self.mid_sentence.update(_MID_SENTENCE.findall(text))
        self.opening.update(_OPENING.findall(text))
        self.stopped.update(_BEFORE_STOP.findall(text))
        self.hyphenated.update(map(str.lower, _HYPHENATED.findall(text)))

    def including(self, text: str) -> "TextCounts":
        counts = TextCounts(*(getattr(self, each.name).copy() for each in fields(self)))
        counts.add(text)
        return counts


def count_text(paths: Iterable[StrPath]) -> TextCounts:
    """The counts of some text files, or folders of them."""
    counts = TextCounts()
    for path in expand_folders(paths):
        for block in _blocks(read_chunks(path)):
            counts.add(block)
    return counts


def _blocks(chunks: Iterable[str]) -> Iterator[str]:
    pending = ""
    for chunk in chunks:
        pending += chunk
        if len(pending) > _BLOCK:
            cut = max(pending.rfind("\n"), 0) or len(pending)
            yield pending[:cut]
            pending = pending[cut:]
    yield pending
