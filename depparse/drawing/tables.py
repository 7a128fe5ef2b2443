"""Results as aligned columns, CSV or JSON. The text is the same on a terminal and in a pipe."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice

from depparse.drawing.text import display_width
from depparse.files.tabular import cell_text, csv_line, is_numeric

_MEASURED_ROWS = 1_000  # later rows keep these widths, so that a long table streams


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> Iterator[str]:
    """The lines of an aligned table. Numbers are flush right, and fractions get two decimals."""
    rows = iter(rows)
    if not (first := list(islice(rows, _MEASURED_ROWS))):
        return
    columns = list(zip(*first, *([header] if header else []), strict=True))
    widths = [max(display_width(cell_text(value)) for value in column) for column in columns]
    numeric = list(map(is_numeric, columns))
    heading = [header, ["-" * width for width in widths]] if header else []
    for row in chain(heading, first, rows):
        cells = []
        for text, width, right in zip(map(cell_text, row), widths, numeric, strict=True):
            padding = " " * (width - display_width(text))
            cells.append(padding + text if right else text + padding)
        yield "  ".join(cells).rstrip() + "\n"


def delimited(
    records: Iterable[Mapping[str, object]], line: Callable[[Iterable[object]], str] = csv_line
) -> Iterator[str]:
    for number, record in enumerate(records):
        if not number:
            yield line(record)
        yield line(record.values())


def json_document(value: object) -> list[str]:
    return [json.dumps(value, indent=2, ensure_ascii=False), "\n"]
