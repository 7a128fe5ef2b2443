"""Tells from a file's name and first characters what kind of input it is."""

import re

from depparse.corpus.layouts import CONLL_NAME, looks_like_conll
from depparse.errors import InputError, warn
from depparse.files.delimited import looks_delimited
from depparse.files.jsonlines import looks_like_json
from depparse.files.reading import split_lines
from depparse.startup import lazy_pattern

TABLE_KINDS = ("csv", "tsv", "jsonl")
INPUT_KINDS = ("auto", "text", "lines", "tokens", "conll", *TABLE_KINDS)

_SUFFIX = lazy_pattern(r"\.(\w+?)(?:\.gz|\.bz2|\.xz)?$")
_TABLE_SUFFIXES = {"csv": "csv", "tsv": "tsv", "jsonl": "jsonl", "ndjson": "jsonl"}
_HTML = lazy_pattern(r"<(?:!doctype\s+html|html|head|body|div|p|h[1-6])[\s>]", re.IGNORECASE)
_XML = lazy_pattern(r"<\?xml\s|<!DOCTYPE\s|<!--|<[\w:.-]+[\s>].*?</[\w:.-]+>", re.DOTALL)
_HEADLESS = lazy_pattern(r"1(?:\t[^\t\n]*+){3}")  # numbered rows that are no treebank's
_OTHER_FORMATS = (
    (lazy_pattern(r"\{\\rtf"), "an RTF document", "save it as plain text"),
    (
        lazy_pattern(r"""\s*\[\s*"(?:[^"\\\n]++|\\.)*+"\s*(?:,\s*"|\]\s*$)"""),
        "a JSON array of strings",
        "turn it into JSON Lines with `jq -c '.[] | {text: .}'` and add --column text",
    ),
    (
        lazy_pattern(
            r"\s*\(\s*(?:[A-Z][\w$=+-]*+\s*)?(?:\([A-Z][\w$=+-]*+\s*){1,30}[^\s()]+\)\s*[()]"
        ),
        "a file of bracketed trees",
        "`pcfg` reads those",
    ),
)


def detect_kind(start: str, source: str | None, has_column: bool) -> str:
    """The kind of an input. A text from no file is a table only if a column is named."""
    suffix, start = _suffix(source), start[:65536]
    if has_column:
        return "jsonl" if looks_like_json(start) else _TABLE_SUFFIXES.get(suffix, "csv")
    if CONLL_NAME.search(source or "") or looks_like_conll(split_lines([start])):
        return "conll"
    if source and looks_like_json(start):
        return "jsonl"
    for pattern, what, advice in _OTHER_FORMATS if source else ():
        if pattern.match(start):
            raise InputError(f"this is {what}; {advice}, or give --from text", source)
    if source and _HEADLESS.match(start):
        return "tsv"
    if suffix in _TABLE_SUFFIXES or (source and looks_delimited(start)):
        return _TABLE_SUFFIXES.get(suffix, "csv")
    if markup := markup_language(start, source):
        cause = f"this is {markup}, and only formatting tags are passed over; extract its text"
        warn(f"{cause}, or give --from text to silence this", source)
    return "text"


def markup_language(start: str, source: str | None) -> str | None:
    start, suffix = start.lstrip(), _suffix(source)
    if suffix in ("html", "htm", "xhtml") or _HTML.match(start):
        return "HTML"
    if suffix == "xml" or _XML.match(start):
        return "HTML" if "<html" in start[:2000].lower() else "XML"
    return None


def _suffix(source: str | None) -> str:
    return found[1] if (found := _SUFFIX.search((source or "").lower())) else ""
