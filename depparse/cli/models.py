import click

from depparse.cli import options
from depparse.drawing.tables import json_document, table
from depparse.files.bundled import bundled_models, bundled_paths
from depparse.files.writing import write_text
from depparse.language.names import language_name

_HEADER = ("Model", "Language", "MB", "Dev LAS", "Licence")


@click.command("models")
@options.as_json
def command(as_json: bool) -> None:
    """List the bundled models. The score is LAS on the dev set, from gold words.

    \b
    Example:
      depparse models --json
    """
    paths = bundled_paths(".model")
    records = [
        {
            "name": name,
            "language": language_name(state["info"]["language"]),
            "megabytes": round(paths[name].stat().st_size / 1e6, 2),
            "dev_las": state["info"]["dev_scores"]["las"],
            "licence": state["info"]["licence"],
        }
        for name, state in bundled_models()
    ]
    rows = [list(record.values()) for record in records]
    write_text(json_document(records) if as_json else table(_HEADER, rows))
