"""Reads documents from JSON Lines: an object on each line."""

import json
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

from depparse.errors import InputError
from depparse.files.records import (
    Columns,
    Faults,
    Record,
    choose_column,
    lines_with_ends,
    without_surrogates,
)

_SAMPLE_ROWS = 200
# Numbers stay as they are written. NaN is how Python writes a missing value.
_DECODER = json.JSONDecoder(
    parse_int=str, parse_float=str, parse_constant=lambda _: None, strict=False
)


def read_json_lines(chunks: Iterable[str], columns: Columns, faults: Faults) -> Iterator[Record]:
    rows = _objects(lines_with_ends(chunks, faults.source), faults)
    if not (sample := list(islice(rows, _SAMPLE_ROWS))):
        return
    keys = list(dict.fromkeys(key for *_, row in sample for key in row))
    text_key = keys[choose_column("--column", columns.text, keys, faults.source)]
    id_key = columns.id and keys[choose_column("--id-column", columns.id, keys, faults.source)]
    kept_keys = [keys[choose_column("--keep", name, keys, faults.source)] for name in columns.kept]
    for number, line, row in chain(sample, rows):
        if text_key not in row:
            faults.note(f"the row has no {text_key!r}, and is taken to be empty", line)
        text, name = row.get(text_key), row.get(id_key)
        if isinstance(text, dict) and len(sample) == 1 and all(map(_is_column, row.values())):
            cause = 'this is a table by columns; in pandas, give `orient="records", lines=True`'
            raise InputError(cause, faults.source, line)
        if not isinstance(text, str | None):
            faults.broken(f"{text_key!r} should be text or null", line)
        elif not isinstance(name, str | None):
            faults.broken(f"{id_key!r} should be text or a number", line)
        else:
            if (clean := without_surrogates(text or "")) != (text or ""):
                faults.note("half of a surrogate pair is read as U+FFFD", line)
            name = without_surrogates(name or "") if id_key else None
            yield faults.record(name, clean, number, line, map(_cell, map(row.get, kept_keys)))


def _is_column(value: Any) -> bool:
    return isinstance(value, dict)


def _cell(value: Any) -> str:
    is_text = isinstance(value, str | None)
    return without_surrogates(value or "" if is_text else json.dumps(value, ensure_ascii=False))


def looks_like_json(start: str) -> bool:
    """Whether a text starts with an object, or with an array of them."""
    start = start.lstrip().removeprefix("[").lstrip()
    return start.startswith("{") and start[1:].lstrip().startswith('"') and '":' in start[:500]


def _objects(lines: Iterable[str], faults: Faults) -> Iterator[tuple[int, int, dict[Any, Any]]]:
    """Each JSON object, after its number and its line."""
    filled = ((line, text) for line, text in enumerate(lines, 1) if not text.isspace())
    for number, (line, text) in enumerate(filled, 1):
        if number == 1 and (text.lstrip().startswith("[") or text.strip() == "{"):
            cause = "JSON Lines has a whole object on each line; `jq -c '.[]'` turns an array to it"
            raise InputError(cause, faults.source, line)
        try:
            row = _DECODER.decode(text.removeprefix("\ufeff"))
        except json.JSONDecodeError as error:
            faults.broken(f"not valid JSON at character {error.pos + 1} ({error.msg})", line)
        except RecursionError:
            faults.broken("the JSON is nested too deeply", line)
        else:
            if isinstance(row, dict):
                yield number, line, row
            elif row is not None:
                faults.broken("expected a JSON object", line)
