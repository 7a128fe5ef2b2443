"""Characters that stand for others: references such as `&amp;`, ligatures and the like."""

import re
import unicodedata
from collections.abc import Container, Iterator

from depparse.batch.column import Memo
from depparse.startup import lazy_pattern
from depparse.tokenizer.cleaning.edits import Edit
from depparse.tokenizer.typography import beyond_ascii

# Text that went through two programs may be escaped twice.
_REFERENCE = lazy_pattern(
    r"&(?:amp;){0,3}(#\d{1,7}|#[xX][\da-fA-F]{1,6}|[a-zA-Z][a-zA-Z\d]{1,31});"
)
# Markdown's code comes first, so that it is passed over. After a digit, `''` means inches.
_TEX_QUOTE = lazy_pattern(
    r"""`{3,}|(`+)(?:[^`'\n]|'(?=\w)){1,200}\1(?<!\s`)(?<!\s``)(?!\w)"""
    r"""|``|`(?<!\S`)(?=\w[^`\n]{0,200}'(?!\w))|''(?<=(?:[^\W\d_]|[.,!?;:)\]])'')(?![\w'])"""
)
_QUOTATION_MARKS = {"``": "“", "`": "‘", "''": "”"}
# Unicode's other compatibility forms, such as ² and ½, mean something that their parts do not.
_STYLES = ("<font>", "<wide>", "<narrow>", "<initial>", "<medial>", "<final>", "<isolated>")


def references(text: str) -> Iterator[Edit]:
    for match in _REFERENCE.finditer(text) if "&" in text else ():
        if meant := _MEANINGS[match[1]]:
            yield Edit(*match.span(), meant)
        elif match[0].startswith("&amp;"):
            yield Edit(match.start(), match.start(1), "&")


def tex_quotes(text: str) -> Iterator[Edit]:
    """Edits for the quotation marks that TeX and older news wires make of accents."""
    for match in _TEX_QUOTE.finditer(text) if has_tex_quotes(text) else ():
        if mark := _QUOTATION_MARKS.get(match[0]):
            yield Edit(*match.span(), mark)


def has_tex_quotes(text: str) -> bool:
    return "`" in text or "''" in text


def compatibility_characters(text: str, native: Container[str] = ()) -> Iterator[Edit]:
    """Edits for the characters that have a plainer form, other than a language's `native` ones."""
    if found := "".join(sorted(each for each in styled_characters(text) if each not in native)):
        for match in re.finditer(f"[{found}]", text):
            yield Edit(*match.span(), _PLAIN_FORMS[match[0]])


def styled_characters(text: str) -> set[str]:
    return {character for character in beyond_ascii(text) if _PLAIN_FORMS[character]}


def _meaning(name: str) -> str:
    """What a reference stands for, or "" if it is none. A line end becomes a space."""
    from html import entities, unescape  # which most texts need not wait for

    meant = unescape(f"&{name};") if name[0] == "#" else entities.html5.get(f"{name};", "")
    return " " if meant.isspace() else meant.replace("\ufffd", "")


def _plain_form(character: str) -> str:
    style = unicodedata.decomposition(character)
    is_ligature = style.startswith("<compat>") and unicodedata.name(character).startswith(
        ("LATIN SMALL LIGATURE", "LATIN CAPITAL LIGATURE", "LATIN SMALL LETTER LONG S")
    )
    if not (is_ligature or style.startswith(_STYLES)) or character.isspace():
        return ""
    return "" if " " in (form := unicodedata.normalize("NFKC", character)) else form


_MEANINGS, _PLAIN_FORMS = Memo(_meaning), Memo(_plain_form)
