"""The names and ISO 639 codes of languages. A row of names.tsv has a code, a name, and others."""

from functools import cache
from pathlib import Path


def language_code(name: str) -> str | None:
    """The two-letter code of a language that is given by any of its names or codes."""
    return next((row[0] for row in _rows() if name.lower() in map(str.lower, row)), None)


def language_name(code: str) -> str:
    return next((row[1] for row in _rows() if row[0] == code), code)


@cache
def _rows() -> list[list[str]]:
    text = Path(__file__).with_name("names.tsv").read_text("utf-8")
    return [line.split("\t") for line in text.splitlines()]
