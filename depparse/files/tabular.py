"""Rows of text for spreadsheets and other tools, in which words stay words."""

from collections.abc import Iterable

from depparse.startup import lazy_pattern

_NEEDS_QUOTES = lazy_pattern('[",\r\n]')
_BREAK = lazy_pattern(r"\r\n|[\t\r\n]")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def cell_text(value: object) -> str:
    """A value as people read it: fractions get two decimals."""
    if isinstance(value, float):
        return f"{value:.2f}"
    return "" if value is None else str(value)


def is_numeric(column: Iterable[object]) -> bool:
    return any(isinstance(value, int | float) for value in column)


def csv_line(cells: Iterable[object]) -> str:
    return ",".join(map(_csv_cell, cells)) + "\n"


def tsv_line(cells: Iterable[object]) -> str:
    """A row of TSV. Nothing is quoted, and a tab or a line end within a cell becomes a space."""
    return "\t".join("" if cell is None else _BREAK.sub(" ", str(cell)) for cell in cells) + "\n"


def _csv_cell(cell: object) -> str:
    if not isinstance(cell, str):
        return "" if cell is None else str(cell)
    if cell.startswith(_FORMULA_STARTS):
        cell = "'" + cell  # spreadsheets would otherwise run it
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell
