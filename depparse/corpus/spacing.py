"""The MISC items that tie tokens to the original text: SpacesBefore, -After and -InToken.

A word that was read otherwise than it is typed has its reading in CleanForm.
"""

from collections.abc import Iterable

from depparse.corpus.sentence import EMPTY, MultiwordToken, Sentence, space_after
from depparse.corpus.word import Word, has_item, item_value
from depparse.startup import lazy_pattern

CLEAN_FORM = "CleanForm"
_EXACT = "Exact"  # ends the name of an item that has escapes of our own
_ESCAPES = {" ": r"\s", "\t": r"\t", "\r": r"\r", "\n": r"\n", "|": r"\p", "\\": r"\\"}
_ESCAPING = str.maketrans(_ESCAPES)
_UNESCAPES = {escape: character for character, escape in _ESCAPES.items()}
_ESCAPE = lazy_pattern(r"\\(?:u[0-9A-Fa-f]{4}|U000[0-9A-Fa-f]{5}|[strnp\\])")
# What a valid column cannot hold: controls, line ends, a second space, or what NFC would change.
_UNWRITABLE = lazy_pattern(r"[\x00-\x1f\x7f-\x9f\u2000\u2001\u2028\u2029]|(?<=\s)\s")


def escaped_item(name: str, text: str) -> str:
    return f"{name}={text.translate(_ESCAPING)}"


def spacing_item(name: str, gap: str) -> str:
    """The item for a gap, and a bar. It has only UD's six escapes, which every reader knows.

    A character that cannot be written so is given as a space, and exactly in a second item.
    """
    text = gap.translate(_ESCAPING)
    if text.isprintable() or not _UNWRITABLE.search(text):
        return f"{name}={text}|"
    exact = _UNWRITABLE.sub(lambda match: f"\\u{ord(match[0]):04X}", text)
    blanked = _UNWRITABLE.sub(lambda _: _ESCAPES[" "], text)
    return f"{name}={blanked}|{name}{_EXACT}={exact}|"


def spaces_around(token: Word | MultiwordToken) -> tuple[str, str]:
    """The original text before and after a token, as far as its MISC records it."""
    after = _spacing(token.misc, "SpacesAfter") or " " * space_after(token)
    return _spacing(token.misc, "SpacesBefore"), after


def typed_form(token: Word | MultiwordToken) -> str:
    return _spacing(token.misc, "SpacesInToken") or token.form


def original_text(sentences: Iterable[Sentence]) -> str:
    """The text that was parsed, with its own white space."""
    pieces = []
    for sentence in sentences:
        for token in sentence.tokens():
            before, after = spaces_around(token)
            pieces += [before, typed_form(token), after]
    return "".join(pieces)


def clean_form(form: str, misc: str) -> str:
    """A word's clean reading. One that no column could hold is ignored."""
    clean = _unescape(item_value(misc, CLEAN_FORM) or "")
    return clean if clean and not any(each in clean for each in "\t\r\n") else form


def with_clean_form(misc: str, clean: str) -> str:
    return with_item(misc, CLEAN_FORM, clean.translate(_ESCAPING))


def with_item(misc: str, name: str, value: str) -> str:
    """MISC with this item in the place of the one that had its name, or else first."""
    items = [] if misc == EMPTY else misc.split("|")
    place = next((n for n, item in enumerate(items) if item.startswith(f"{name}=")), None)
    items[place or 0 : 0 if place is None else place + 1] = [f"{name}={value}"]
    return "|".join(items)


def as_read(sentence: Sentence) -> Sentence:
    """The sentence with the clean reading of each word for its form."""
    is_in_tokens = sentence.multiwords and any(CLEAN_FORM in e.misc for e in sentence.multiwords)
    if not (is_in_tokens or has_item(sentence.words, CLEAN_FORM)):
        return sentence
    sentence = sentence.copy()
    tokens: list[Word | MultiwordToken] = [*sentence.words, *sentence.multiwords]
    for token in tokens:
        token.form = clean_form(token.form, token.misc)
    return sentence


def _spacing(misc: str, name: str) -> str:
    return _unescape(item_value(misc, name + _EXACT) or item_value(misc, name) or "")


def _unescape(text: str) -> str:
    return _ESCAPE.sub(lambda m: _UNESCAPES.get(m[0]) or chr(int(m[0][2:], 16)), text)
