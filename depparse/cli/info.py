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
    rows = [
        (key.replace("_", " "), _text(value))
        for key, value in info.items()
        if value not in (None, {})
    ]
    write_text(json_document(info) if as_json else table([], rows))


def _text(value: object) -> str:
    if isinstance(value, dict):
        value = [f"{key} {item}" for key, item in value.items()]
    return ", ".join(map(str, value)) if isinstance(value, list) else str(value)
