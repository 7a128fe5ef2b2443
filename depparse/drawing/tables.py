"""Results as aligned columns, CSV or JSON."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice, zip_longest
from operator import call

from depparse.drawing.text import display_width
from depparse.files.tabular import cell_text, csv_line, is_numeric

_MEASURED_ROWS = 1_000  # later rows keep these widths, so that a long table streams


def table(
    header: Sequence[str], rows: Iterable[Sequence[object]], limit: int | None = None
) -> Iterator[str]:
    """The lines of an aligned table. Numbers are flush right, and fractions get two decimals.

    With a `limit` to its width, the widest columns give way, and their cells are wrapped.
    """
    rows = iter(rows)
    if not (first := list(islice(rows, _MEASURED_ROWS))):
        return
    columns = list(zip(*first, *([header] if header else []), strict=True))
    widths = [max(display_width(cell_text(value)) for value in column) for column in columns]
    while limit and sum(widths) + 2 * (len(widths) - 1) > limit and max(widths) > 2:
        widths[widths.index(max(widths))] -= 1
    numeric = list(map(is_numeric, columns))
    heading = [header, ["-" * width for width in widths]] if header else []
    aligners = [str.rjust if right else str.ljust for right in numeric]
    for row in chain(heading, first, rows):
        texts = [cell if type(cell) is str else cell_text(cell) for cell in row]
        if not limit and "".join(texts).isascii():
            yield "  ".join(map(call, aligners, texts, widths)).rstrip() + "\n"
            continue
        for line in zip_longest(*map(_wrapped, texts, widths), fillvalue="") if limit else [texts]:
            cells = []
            for text, width, right in zip(line, widths, numeric, strict=True):
                padding = " " * (width - display_width(text))
                cells.append(padding + text if right else text + padding)
            yield "  ".join(cells).rstrip() + "\n"


def _wrapped(text: str, width: int) -> Iterator[str]:
    """The lines of a cell, broken at spaces where it has any."""
    while display_width(text) > width:
        stop = min(width, len(text))
        while stop > 1 and display_width(text[:stop]) > width:
            stop -= 1
        stop = space if (space := text.rfind(" ", 0, stop + 1)) > 0 else stop
        yield text[:stop]
        text = text[stop:].lstrip(" ")
    yield text


def delimited(
    records: Iterable[Mapping[str, object]], line: Callable[[Iterable[object]], str] = csv_line
) -> Iterator[str]:
    for number, record in enumerate(records):
        if not number:
            yield line(record)
        yield line(record.values())


def json_document(value: object) -> list[str]:
    return [json.dumps(value, indent=2, ensure_ascii=False), "\n"]
