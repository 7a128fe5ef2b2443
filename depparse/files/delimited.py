"""Reads documents from CSV and TSV, as spreadsheets and programs save them."""

import csv
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from depparse.files.records import (
    MAX_ROW_LENGTH,
    Columns,
    Faults,
    Record,
    choose_column,
    find_column,
    lines_with_ends,
)
from depparse.startup import lazy_pattern

_DELIMITERS = ",;\t|"
_NO_DELIMITER = "\x1f"  # for a single column, in which a spreadsheet may leave commas unquoted
_SAMPLE_LINES = 200
_PLAIN_NAME = lazy_pattern(r"\w[\w.:/#%()-]*(?: [\w.:/#%()-]+){0,3}(?<!\.)")


class _Row(NamedTuple):
    line: int
    cells: list[str]
    fault: str | None = None

    @property
    def filled(self) -> int:
        return sum(bool(cell.strip()) for cell in self.cells)


class _Layout(NamedTuple):
    delimiter: str
    header: _Row

    @property
    def padded(self) -> bool:
        """Whether a space follows each delimiter, as when people type a table."""
        rest = self.header.cells[1:]
        return bool(rest) and all(cell.startswith(" ") for cell in rest)


def read_delimited(chunks: Iterable[str], columns: Columns, faults: Faults) -> Iterator[Record]:
    """A record for each row. Empty rows are not counted, so default ids ignore them."""
    lines = lines_with_ends(chunks, faults.source)
    sample = list(islice(lines, _SAMPLE_LINES))
    named = _layout_with(columns.text, sample) if columns.text else None
    if not (layout := named or _likeliest_layout(sample)):
        return
    names = layout.header.cells
    text_at = choose_column("--column", columns.text, names, faults.source)
    id_at = choose_column("--id-column", columns.id, names, faults.source) if columns.id else None
    kept_at = [choose_column("--keep", name, names, faults.source) for name in columns.kept]
    width, needed, number = len(names), max(text_at, id_at or 0) + 1, 0
    rest = islice(chain(sample, lines), layout.header.line - 1, None)
    rows = _rows(rest, layout.delimiter, layout.padded, layout.header.line)
    header = next(rows).cells
    for line, cells, fault in rows:
        is_empty = not "".join(cells).strip() and not (width == 1 and cells == [""])
        if not fault and (is_empty or (cells == header and width > 1)):  # joined files repeat it
            continue
        number += 1
        if not fault and len(cells) != width:
            if len(cells) < needed or "".join(cells[width:]).strip():
                fault = f"expected {width} cells but found {len(cells)}"
            elif "".join(names[len(cells) :]).strip():
                faults.note("the row is short of cells, and the last are taken to be empty", line)
        if fault:
            faults.broken(fault, line)
        else:
            name = None if id_at is None else cells[id_at]
            kept = (cells[at] if at < len(cells) else "" for at in kept_at)
            yield faults.record(name, cells[text_at], number, line, kept)


def looks_delimited(start: str) -> bool:
    """Whether a text that starts so has a header of plain names over rows of the same width."""
    sample = list(islice(lines_with_ends([start], None), _SAMPLE_LINES))
    layout = _likeliest_layout(sample)
    if not layout or layout.header.filled < 2:
        return False
    delimiter, (line, names, _) = layout
    if not all(_PLAIN_NAME.fullmatch(name) for name in names if name):
        return False
    widths = [len(row.cells) for row in _rows(sample[line:], delimiter) if row.filled]
    return len(widths) > 1 and widths.count(len(names)) >= 0.9 * len(widths)


def _layout_with(name: str, sample: list[str]) -> _Layout | None:
    """The layout whose header holds this name. What stands above that row is a title."""
    layouts = [
        _Layout(delimiter, header)
        for delimiter in _DELIMITERS
        if (header := _header_with(name, _rows(sample, delimiter)))
    ]
    best = max(layouts, key=lambda layout: len(layout.header.cells), default=None)
    return best._replace(delimiter=_NO_DELIMITER) if best and len(best.header.cells) == 1 else best


def _header_with(name: str, rows: Iterator[_Row]) -> _Row | None:
    above = 0  # the cells of the row just above
    for row in rows:
        if find_column(name, row.cells):
            if row.filled > 1:
                is_header = row.filled > above or all(map(_is_name, filter(None, row.cells)))
                return row if is_header else None  # else a cell of data happens to match
            below = next((each for each in rows if each.filled), row)
            is_title = below.filled > 1 and find_column(name, below.cells)
            return below if is_title else row
        above = row.filled
    return None


def _is_name(cell: str) -> bool:
    return bool(_PLAIN_NAME.fullmatch(cell := cell.strip())) and not cell[0].isdigit()


def _likeliest_layout(sample: list[str]) -> _Layout | None:
    """The layout whose delimiter gives the most rows one width, or else a single column."""
    best, support = None, 0
    for delimiter in _DELIMITERS:
        rows = [row for row in _rows(sample, delimiter) if row.filled]
        for width, count in Counter(len(row.cells) for row in rows).most_common(1):
            if width > 1 and count > support:
                full = [row for row in rows if len(row.cells) == width]
                headers = (row for row in full if 2 * row.filled > width or row.cells[-1])
                best, support = _Layout(delimiter, next(headers, full[0])), count
    first = next((row for row in _rows(sample, _NO_DELIMITER) if row.filled), None)
    return best or (first and _Layout(_NO_DELIMITER, first))


def _rows(
    lines: Iterable[str], delimiter: str, padded: bool = False, line: int = 1
) -> Iterator[_Row]:
    """The rows of a table. After a quote that goes astray, it resumes at the row's second line."""
    csv.field_size_limit(max(csv.field_size_limit(), MAX_ROW_LENGTH))  # it has no local setting
    unread, taken = iter(lines), []
    returned: deque[str] = deque()

    def feed() -> Iterator[str]:
        while text := returned.popleft() if returned else next(unread, ""):
            taken.append(text)
            yield text

    while True:
        try:
            for cells in csv.reader(
                feed(), delimiter=delimiter, skipinitialspace=padded, strict=True
            ):
                yield _Row(line, cells)
                line += len(taken)
                taken.clear()
            return
        except csv.Error:
            if delimiter == "\t":  # programs write TSV with no quoting, so the quote is text
                yield _Row(line, taken[0].rstrip("\r\n").split("\t"))
            else:
                yield _Row(line, [], "a quoted cell is not closed, or holds a quote not doubled")
            returned.extendleft(reversed(taken[1:]))
            line += 1
            taken.clear()
