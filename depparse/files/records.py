"""What the readers of CSV and JSON Lines share: a row as a document, and what was amiss."""

import io
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from depparse.errors import InputError, warn
from depparse.startup import lazy_pattern

MAX_ROW_LENGTH = 100_000_000
_COLUMNS_SHOWN = 40
_SURROGATE = lazy_pattern("[\ud800-\udfff]")


class Columns(NamedTuple):
    """The names of the columns with the texts and with their ids, and of those to keep.

    `quoting` says whether a TSV file quotes its cells, if the user has said so.
    """

    text: str | None = None
    id: str | None = None
    kept: tuple[str, ...] = ()
    quoting: bool | None = None

    @property
    def are_named(self) -> bool:
        return bool(self.text or self.id or self.kept)


NO_COLUMNS = Columns()


class Record(NamedTuple):
    """A document that is yet to be parsed. `line` is where it starts in its file.

    `kept` has its cells in the columns to keep.
    """

    id: str
    text: str
    line: int | None = None
    kept: tuple[str, ...] = ()


class Faults:
    """Counts each kind of fault in a file, so that a million rows give one warning."""

    def __init__(self, source: str | None, skip_invalid: bool) -> None:
        self.source, self.skip_invalid = source, skip_invalid
        self._counts: dict[str, tuple[int, int]] = {}
        self._skipped, self._first_error = 0, ""

    def broken(self, cause: str, line: int) -> None:
        if not self.skip_invalid:
            raise InputError(f"{cause}; --skip-invalid leaves such rows out", self.source, line)
        self._skipped += 1
        self._first_error = self._first_error or str(InputError(cause, self.source, line))

    def note(self, assumption: str, line: int) -> None:
        count, first = self._counts.get(assumption, (0, line))
        self._counts[assumption] = count + 1, first

    def record(
        self, name: str | None, text: str, number: int, line: int, kept: Iterable[str]
    ) -> Record:
        """The record of a row. `name` is None if there is no column of ids."""
        if name is not None and not (name := name.strip()):
            self.note("the row has no id, so its number stands in", line)
        return Record(name or str(number), text, line, tuple(kept))

    def report(self) -> None:
        for assumption, (count, line) in self._counts.items():
            warn(assumption + f" ({count:,} such rows)" * (count > 1), self.source, line)
        if count := self._skipped:
            warn(f"skipped {count} invalid row{'s' * (count > 1)}; the first: {self._first_error}")


def find_column(name: str, names: Sequence[str]) -> list[int]:
    """The places of `name`, or failing that of the name in another letter case."""
    exact = [place for place, each in enumerate(names) if each.strip() == name.strip()]
    folded = name.strip().casefold()
    return exact or [place for place, each in enumerate(names) if each.strip().casefold() == folded]


def choose_column(option: str, name: str | None, names: Sequence[str], source: str | None) -> int:
    """The column's place, or an error that says how to name one."""
    if name is None:
        cause = f"this is a table: name the column of texts with {option}"
    elif len(places := find_column(name, names)) == 1:
        return places[0]
    else:
        cause = f"{option} {name!r} names {'several columns' if places else 'no column'}"
    shown = [repr(each.strip()[:60]) for each in names if each.strip()]
    listed = ", ".join(shown[:_COLUMNS_SHOWN] + ["..."] * (len(shown) > _COLUMNS_SHOWN))
    otherwise = ". To parse the file as prose, give --from text" * (name is None)
    raise InputError(f"{cause}. The columns are {listed}{otherwise}", source)


def without_surrogates(text: str) -> str:
    """The text with U+FFFD for each lone surrogate, which JSON can hold and UTF-8 cannot."""
    return text if text.isascii() else _SURROGATE.sub("\ufffd", text)


def lines_with_ends(chunks: Iterable[str], source: str | None) -> Iterator[str]:
    """The lines with their ends as they are, since those inside a cell are part of its text."""
    held: list[str] = []
    size = count = 0
    for chunk in chunks:
        held.append(chunk)
        if (size := size + len(chunk)) > MAX_ROW_LENGTH:
            cause = f"the line is longer than the limit of {MAX_ROW_LENGTH:,} characters"
            raise InputError(cause, source, count + 1)
        if "\n" in chunk or "\r" in chunk:
            *lines, last = io.StringIO("".join(held), newline="")  # the last may go on
            held, size, count = [last], len(last), count + len(lines)
            yield from lines
    yield from io.StringIO("".join(held), newline="")
