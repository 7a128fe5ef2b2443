"""Reads documents from CSV and TSV, as spreadsheets and programs save them."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from depparse.files.records import (
    Columns,
    Faults,
    Record,
    choose_column,
    find_column,
    lines_with_ends,
)
from depparse.files.rows import Row, csv_rows, tsv_rows
from depparse.startup import lazy_pattern

_DELIMITERS = ",;\t|"
_NO_DELIMITER = "\x1f"  # for a single column, in which a spreadsheet may leave commas unquoted
_SAMPLE_LINES, _QUOTING_SAMPLE_LINES = 200, 2_000
_NAME = r"\w[\w.:/#%()-]*+(?: [\w.:/#%()-]++){0,3}(?<!\.)"
_PLAIN_NAME, _CELL = lazy_pattern(_NAME), rf'"?+(?:{_NAME})?+"?+'
_MAY_BE_HEADER = lazy_pattern(rf"{_CELL}(?:[{_DELIMITERS}]{_CELL})++\s*")  # few lines of prose are


class _Layout(NamedTuple):
    delimiter: str
    header: Row

    @property
    def padded(self) -> bool:
        """Whether a space follows each delimiter, as when people type a table."""
        rest = self.header.cells[1:]
        return bool(rest) and all(cell.startswith(" ") for cell in rest)


def read_delimited(
    chunks: Iterable[str], columns: Columns, faults: Faults, is_tsv: bool = False
) -> Iterator[Record]:
    """A record for each row. Empty rows are not counted, so default ids ignore them."""
    lines = _without_joins(lines_with_ends(chunks, faults.source))
    start = list(islice(lines, _QUOTING_SAMPLE_LINES))
    sample = start[:_SAMPLE_LINES]
    named = _layout_with(columns.text, sample) if columns.text else None
    if not (layout := named or _likeliest_layout(sample)):
        return
    start, first = start[layout.header.line - 1 :], layout.header.line
    delimiter, names = layout.delimiter, layout.header.cells
    if index_delimiter := _index_delimiter(layout, start[1:_SAMPLE_LINES]):
        delimiter, names = index_delimiter, ["", *names]
    text_at = choose_column("--column", columns.text, names, faults.source)
    id_at = choose_column("--id-column", columns.id, names, faults.source) if columns.id else None
    kept_at = [choose_column("--keep", name, names, faults.source) for name in columns.kept]
    width, needed, number = len(names), max(text_at, id_at or 0) + 1, 0
    if delimiter == "\t" or (is_tsv and width == 1 and "\t" not in "".join(start)):
        rows = tsv_rows(chain(start, lines), start, width, columns.quoting, first)
    else:
        rows = csv_rows(chain(start, lines), delimiter, layout.padded, first)
    header = next(rows).cells
    for line, cells, _, fault in rows:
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


def _without_joins(lines: Iterator[str]) -> Iterator[str]:
    """Files that were joined repeat the first line after a byte-order mark. It becomes blank."""
    yield from (first := list(islice(lines, 1)))
    for text in lines:
        if text[0] == "\ufeff":
            text = "\n" if text[1:].strip() in ("", first[0].strip()) else text[1:]
        yield text


def _index_delimiter(layout: _Layout, sample: list[str]) -> str | None:
    """The delimiter, if each row starts with a label that has no name, as R and pandas write."""
    width = len(layout.header.cells)
    for delimiter in _DELIMITERS if width == 1 else layout.delimiter:
        rows = [row.cells for row in csv_rows(sample, delimiter) if row.filled and not row.fault]
        rows = rows[: -1 if len(sample) == _SAMPLE_LINES - 1 else None]  # which may be cut short
        if not rows or any(len(cells) != width + 1 or cells[1][:1] == " " for cells in rows):
            continue
        labels = {cells[0] for cells in rows}
        are_numbers = all(map(str.isdecimal, labels))
        is_distinct = len(labels) == len(rows) > 2 and width == 1 and " " not in "".join(labels)
        if (are_numbers and len(labels) == len(rows) and any(c[-1] for c in rows)) or is_distinct:
            return delimiter
    return None


def looks_delimited(start: str) -> bool:
    """Whether a text that starts so has a header of plain names over rows of the same width."""
    sample = list(islice(lines_with_ends([start], None), _SAMPLE_LINES))
    layout = _likeliest_layout(sample) if any(map(_MAY_BE_HEADER.fullmatch, sample)) else None
    if not layout or layout.header.filled < 2:
        return False
    delimiter, (line, names, *_) = layout
    if not all(_PLAIN_NAME.fullmatch(name) for name in names if name):
        return False
    widths = [len(row.cells) for row in csv_rows(sample[line:], delimiter) if row.filled]
    return len(widths) > 1 and widths.count(len(names)) >= 0.9 * len(widths)


def _layout_with(name: str, sample: list[str]) -> _Layout | None:
    """The layout whose header holds this name. What stands above that row is a title."""
    layouts = [
        _Layout(delimiter, header)
        for delimiter in _DELIMITERS
        if (header := _header_with(name, csv_rows(sample, delimiter)))
    ]
    best = max(layouts, key=lambda layout: len(layout.header.cells), default=None)
    return best._replace(delimiter=_NO_DELIMITER) if best and len(best.header.cells) == 1 else best


def _header_with(name: str, rows: Iterator[Row]) -> Row | None:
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
        rows = [row for row in csv_rows(sample, delimiter) if row.filled]
        for width, count in Counter(len(row.cells) for row in rows).most_common(1):
            if width > 1 and count > support:
                full = [row for row in rows if len(row.cells) == width]
                headers = (row for row in full if 2 * row.filled > width or row.cells[-1])
                best, support = _Layout(delimiter, next(headers, full[0])), count
    first = next((row for row in csv_rows(sample, _NO_DELIMITER) if row.filled), None)
    return best or (first and _Layout(_NO_DELIMITER, first))
