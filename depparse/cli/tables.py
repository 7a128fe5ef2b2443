"""Results as aligned columns or as JSON. The text is the same on a terminal and in a pipe."""

import json
from collections.abc import Iterator, Sequence

from rich.cells import cell_len


def table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> Iterator[str]:
    """Numbers are set flush right, and fractions get two decimals."""
    if not rows:
        return
    texts = [list(header)] if header else []
    texts += [[_cell(value) for value in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*texts, strict=True)]
    numeric = [
        any(isinstance(v, int | float) for v in column) for column in zip(*rows, strict=True)
    ]
    if header:
        texts.insert(1, ["-" * width for width in widths])
    for row in texts:
        cells = []
        for text, width, right in zip(row, widths, numeric, strict=True):
            padding = " " * (width - cell_len(text))
            cells.append(padding + text if right else text + padding)
        yield "  ".join(cells).rstrip() + "\n"


def json_document(value: object) -> list[str]:
    return [json.dumps(value, indent=2, ensure_ascii=False), "\n"]


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.2f}"
    return "" if value is None else str(value)
