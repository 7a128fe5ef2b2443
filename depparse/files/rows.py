"""Cuts the lines of CSV and TSV into rows of cells. In TSV a quotation mark may be mere text."""

import csv
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from depparse.files.records import MAX_ROW_LENGTH
from depparse.startup import lazy_pattern

_CELL = r'(?:"(?:[^"]++|"")*+"|[^"\t\r\n]*+)'
_AS_CSV_WRITES = lazy_pattern(rf"{_CELL}(?:\t{_CELL})*+\r?\n?")
_RUN, _SHAPE_LENGTH = lazy_pattern(r"[^\W_]+"), 8
_UNCLOSED = "a quoted cell is not closed, or holds a quote not doubled"
_TWO_READINGS = (
    "a quotation mark here opens either a cell of {} lines or only a text; "
    "give --quoting or --no-quoting to say which"
)


class Row(NamedTuple):
    """A row's cells, or its `fault`. `lines` are those that it was read from."""

    line: int
    cells: list[str]
    lines: Sequence[str] = ()
    fault: str | None = None

    @property
    def filled(self) -> int:
        return sum(bool(cell.strip()) for cell in self.cells)


def csv_rows(
    lines: Iterable[str], delimiter: str, padded: bool = False, line: int = 1
) -> Iterator[Row]:
    """The rows of a table. After a quote that goes astray, it resumes at the row's second line."""
    return _rows(_Lines(lines), delimiter, padded, line)


def tsv_rows(
    lines: Iterable[str], sample: Sequence[str], width: int, quoting: bool | None, line: int = 1
) -> Iterator[Row]:
    """The rows of a table that may or may not have `quoting`, which its `sample` may show.

    Each is read in the way that gives it the header's `width`. If both do, the file's other rows
    decide, and then whether its lines look like rows. Otherwise the row has a fault.
    """
    unread, is_stated = _Lines(lines), quoting is not None
    quoting = quoting if is_stated else _shows_quoting(sample, width)
    while text := unread.next():
        plain = Row(line, _split(text), [text])
        is_settled = quoting is False and (is_stated or len(plain.cells) == width)
        if is_settled or not (text.startswith('"') or '\t"' in text):
            quoting = False if quoting is None and '"' in text else quoting
            row = plain
        else:
            unread.put_back([text])
            row = next(_rows(unread, "\t", False, line))
            if not is_stated and (fault := _choose(row, width, quoting)) is not None:
                unread.put_back(row.lines[1:])
                row = plain._replace(fault=fault or None)
                quoting = quoting if fault or quoting else False
        yield row
        line += len(row.lines)


def _choose(row: Row, width: int, quoting: bool | None) -> str | None:
    """None to keep a row as it was read with quoting, "" to read it without, or else a fault."""
    parts = [_split(text) for text in row.lines if text.strip()]
    if row.fault or (len(row.cells) != width and len(parts[0]) == width):
        return ""
    if len(row.lines) == 1 or any(len(cells) != width for cells in parts):
        return None
    has_ids = width > 1 and any(_are_alike(column) for column in zip(*parts, strict=True))
    if has_ids and len(parts) > 1 and not quoting:
        return ""
    return None if quoting and not has_ids else _TWO_READINGS.format(len(row.lines))


def _are_alike(cells: Sequence[str]) -> bool:
    return all(cells) and '"' not in "".join(cells) and len(set(map(_shape, cells))) == 1


def _shape(cell: str) -> str:
    """A cell with one character for each run of letters or digits."""
    return _RUN.sub("x", cell)[:_SHAPE_LENGTH]


def _shows_quoting(sample: Sequence[str], width: int) -> bool | None:
    """Whether these lines quote their cells, or None if they do not show it."""
    rows = [row for row in csv_rows(sample, "\t") if row.filled or row.fault]
    if any(len(_split(text)) != width for text in sample if text.strip()):
        return any(len(row.cells) == width != len(_split(row.lines[-1])) for row in rows) or None
    if not all(_AS_CSV_WRITES.fullmatch("".join(row.lines)) and not row.fault for row in rows):
        return False
    return (sample[0].startswith('"') or any(_has_doubled_quotes(row) for row in rows)) or None


def _has_doubled_quotes(row: Row) -> bool:
    return any(cell.count('"') > 1 and any(map(str.isalnum, cell)) for cell in row.cells)


def _split(text: str) -> list[str]:
    return text.rstrip("\r\n").split("\t")


class _Lines:
    """A stream of lines, to which some can be given back."""

    def __init__(self, lines: Iterable[str]) -> None:
        self._unread, self._returned = iter(lines), deque[str]()

    def next(self) -> str:
        return self._returned.popleft() if self._returned else next(self._unread, "")

    def put_back(self, lines: Sequence[str]) -> None:
        self._returned.extendleft(reversed(lines))


def _rows(lines: _Lines, delimiter: str, padded: bool, line: int) -> Iterator[Row]:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_ROW_LENGTH))  # it has no local setting
    taken: list[str] = []

    def feed() -> Iterator[str]:
        while text := lines.next():
            taken.append(text)
            yield text

    while True:
        reader = csv.reader(feed(), delimiter=delimiter, skipinitialspace=padded, strict=True)
        try:
            for cells in reader:
                yield Row(line, cells, taken)
                line, taken = line + len(taken), []
            return
        except csv.Error:
            lines.put_back(taken[1:])
            yield Row(line, _split(taken[0]) if delimiter == "\t" else [], taken[:1], _UNCLOSED)
            line, taken = line + 1, []
