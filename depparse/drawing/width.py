"""How many cells of a monospace font a text takes."""

import unicodedata


def display_width(text: str) -> int:
    if text.isascii():
        return len(text)
    width, joined = 0, False
    for character in text:
        invisible = unicodedata.category(character) in ("Mn", "Me", "Cf")
        if not (joined or invisible or "\U0001f3fb" <= character <= "\U0001f3ff"):
            width += 2 if unicodedata.east_asian_width(character) in "WF" else 1
        joined = character == "\u200d"
    return width


def pad(text: str, width: int) -> str:
    return text + " " * (width - display_width(text))
