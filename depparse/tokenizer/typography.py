"""Puts one stand-in for all the characters that split alike. Offsets stay as they are."""

import unicodedata
from functools import lru_cache

from depparse.batch.column import Memo
from depparse.features.spelling import APOSTROPHE_LOOK_ALIKE, LOOK_ALIKES
from depparse.startup import lazy_pattern
from depparse.tokenizer.symbols import has_any

# ECMA-48: a control sequence such as a colour, a command such as a link, or a character set.
_TERMINAL_CODE = lazy_pattern(
    r"\x1b(?:\[[0-?]{0,64}[ -/]?[@-~]|\][^\x00-\x1f]{0,2000}(?:\x07|\x1b\\)|[()][0-B])"
)
LINE_ENDS = "\r\n\u2029"
# Unicode's paragraph separator, or a line end and a blank line.
PARAGRAPH_BREAK = lazy_pattern(rf"[{LINE_ENDS}](?:(?<=\u2029)|(?:(?<=\r)\n)?+[^\S\r\n]*+[\r\n])")
LINE_BREAK = lazy_pattern(f"[{LINE_ENDS}]")
_LONE_RETURN = lazy_pattern(r"\r(?!\n)")
_ASCII, _LOOK_ALIKES = bytes(range(128)), "".join(LOOK_ALIKES)


def without_terminal_codes(text: str) -> str:
    return _TERMINAL_CODE.sub(lambda code: " " * len(code[0]), text) if "\x1b" in text else text


def with_stand_ins(text: str) -> str:
    """The text with `$` for every currency sign, `-` for a hyphen, and `–` or `—` for a dash."""
    text = _LONE_RETURN.sub("\n", text) if "\r" in text else text
    for character in beyond_ascii(text):
        if stand_in := _STAND_INS[character]:
            text = text.replace(character, stand_in)
    return APOSTROPHE_LOOK_ALIKE.sub("'", text) if has_any(text, _LOOK_ALIKES) else text


@lru_cache(1)  # several steps ask about the same text
def beyond_ascii(text: str) -> frozenset[str]:
    return frozenset(text.encode(errors="ignore").translate(None, _ASCII).decode())


def _stand_in(character: str) -> str | None:
    category = unicodedata.category(character)
    if category == "Sc":
        return "$"
    if category != "Pd":
        return None
    name = unicodedata.name(character).split()
    if "EN" in name or "FIGURE" in name:
        return "–"
    return "—" if "DASH" in name or "BAR" in name else "-"


_STAND_INS = Memo(_stand_in)
