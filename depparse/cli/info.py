from collections.abc import Iterator
from typing import Any

import click

import depparse
from depparse.cli import options
from depparse.drawing.tables import json_document, table
from depparse.files.writing import write_text


@click.command("info")
@click.argument("model", type=options.PATH)
@options.as_json
def command(model: str, as_json: bool) -> None:
    """Show what a model was trained on, and how.

    \b
    Example:
      depparse info en
    """
    info = depparse.load(model).info
    write_text(json_document(info) if as_json else table([], list(_rows(info))))


def _rows(info: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for key, value in info.items():
        if key == "ancestors":
            for number, ancestor in enumerate(value):
                yield from _rows(ancestor, f"ancestor {number + 1} " if number else "parent ")
        elif key in ("silver", "entities") and value:
            yield from _rows(value, f"{prefix}{key} ")
        elif value not in (None, {}):
            yield prefix + key.replace("_", " "), _text(value)


def _text(value: object) -> str:
    if isinstance(value, dict):
        value = [f"{key} {item}" for key, item in value.items()]
    return ", ".join(map(str, value)) if isinstance(value, list) else str(value)
