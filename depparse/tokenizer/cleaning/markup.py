"""What a format puts around prose: tags, the margins of quoted mail, and subtitles' times."""

import re
from collections.abc import Container, Iterator

from depparse.startup import lazy_pattern
from depparse.tokenizer.cleaning.edits import Edit

_INLINE = """
a abbr b bdi big c cite code del dfn em font i img ins kbd label lang mark nobr q s samp small span
strike strong sub sup time tt u v var wbr
""".split()
_BLOCKS = """
article aside blockquote body br caption center dd div dl dt figcaption figure footer h1 h2 h3 h4 h5
h6 header hr html li main nav ol p pre section table tbody td tfoot th thead title tr ul
""".split()
_EMPTY = frozenset(["br", "hr", "img", "wbr"])  # elements with no closing tag
_VALUE = r"""(?:"[^"<\n]{0,2000}+"|'[^'<\n]{0,2000}+'|[^\s<>]{1,2000}+)"""
_ATTRIBUTE = rf"[ \t\r\n]{{1,99}}+[\w:-]{{1,40}}+(?:={_VALUE})?"
# An attribute with no value counts only beside one that has one, so `a<b and c>d` is no tag.
_TAG = lazy_pattern(
    rf"""<(?:
        (?P<slash>/)?(?P<name>[a-zA-Z][a-zA-Z\d]{{0,9}}+)(?:\.[\w.-]{{1,60}}+)?
        (?P<attributes>(?=[^<>=]{{1,99}}+=)(?:{_ATTRIBUTE}){{1,30}}+|(?<=<v)[ ][^<>\n]{{1,60}}+)?
        [ ]?/?
      | \d[\d:]{{4,8}}\.\d\d\d | !--[^<>\n]{{0,2000}}--
    )>""",
    re.VERBOSE,
)
_SUBTITLE_STYLE = lazy_pattern(r"\{\\(?:an?\d|[ibu][01]|pos\([\d., ]{1,30}\))\}")
_WORD_BEFORE = lazy_pattern(r"([^\W\d_]+),? $")
_WORD_AFTER = lazy_pattern(r" ([^\W\d_]+)|[.,;:?!)](?:\s|$)")
_REACH, _WORD_REACH = 2_000, 24  # characters, from a tag to its partner and to its neighbours

_MARGIN = lazy_pattern(r"\n([ \t]{0,3}>(?:[ \t]?>){0,19}+)(?![=:<_-][^ \w]|[=<])[ \t]*+(\d)?")
_TIME, _LINE_END = r"(?:\d{1,3}:)?\d\d:\d\d[,.]\d{1,3}", r"[ \t\r]*+\n"
_TIMES = rf"[ \t]*+{_TIME}[ \t]*+-->[ \t]*+{_TIME}[^\n]{{0,200}}+"
_CUE = rf"\n(?:{_LINE_END}(?:[^\n\u2029]{{1,80}}+\n)?|\d{{1,6}}{_LINE_END})?{_TIMES}"
_REST_OF_BLOCK = r"(?!\S)[^\n]*+(?:\n(?![^\n]*-->)[^\r\n\u2029][^\n]*+){0,40}+"
_NOTE = rf"\n{_LINE_END}(?:NOTE|STYLE|REGION){_REST_OF_BLOCK}"
_BETWEEN_CUES = lazy_pattern(rf"(?:\nWEBVTT{_REST_OF_BLOCK})?(?:{_NOTE}){{0,20}}+{_CUE}")


def tags(text: str, markup_words: Container[str], block: str) -> Iterator[Edit]:
    """Edits that drop inline tags, and put `block` for the others.

    A tag that the text is about stays. It stands among words like one of them, and either has no
    partner or is beside one of the `markup_words`.
    """
    found = [tag for tag in _TAG.finditer(text) if _is_known(tag)] if "<" in text else []
    partners, mentioned = _partners(text, found), set()
    for tag in found:
        name, (start, end), partner = (tag["name"] or "").lower(), tag.span(), partners.get(tag)
        if partner and tag["slash"]:
            is_word = partner in mentioned and text[start - 1] in " `\"'"
        else:
            is_word = _is_mentioned(text, tag, markup_words, name in _EMPTY or bool(partner))
        if is_word:
            mentioned.add(tag)
        else:
            yield Edit(start, end, block if name in _BLOCKS else "")


def spaces_between_words(text: str, edits: list[Edit]) -> Iterator[Edit]:
    """The edits, with a space for any run of dropped tags that would join two words."""
    first = 0
    for number, edit in enumerate(edits):
        first = first if number and edits[number - 1].end == edit.start else edit.start
        before, after = text[first - 1 : first], text[edit.end : edit.end + 2]
        joins = after[:1].isalnum() or (after[:1] in "'’" and after[1:].isalpha())
        is_apart = before.isalnum() or (before and before in ".,;:!?")
        yield edit._replace(text=" ") if not edit.text and is_apart and joins else edit


def margins(text: str) -> Iterator[Edit]:
    """Edits that drop the marks before quoted lines. Where their number changes, a paragraph ends.

    One lone mark before a number is a word.
    """
    lines = list(_MARGIN.finditer(f"\n{text}")) if ">" in text else []
    depths = {line.start(): line[1].count(">") for line in lines}
    above = -1, 0  # where the last quoted line ends, and its depth
    for line in lines:
        start, end, depth = line.start(), text.find("\n", line.start()) + 1, depths[line.start()]
        if line[2] and above[0] != start and not (end and end in depths):
            continue
        yield Edit(start, line.end(1) - 1, " " if above == (start, depth) else "\n")
        if end and end not in depths and not text[end : end + 1].islower():
            yield Edit(end - 1, end, "\n\n")
        above = end, depth


def subtitle_cues(text: str) -> Iterator[Edit]:
    """Edits that drop the numbers, times and headers of SRT and WebVTT, so that lines run on."""
    for match in _BETWEEN_CUES.finditer(f"\n{text}") if "-->" in text else ():
        start = max(match.start() - 1, 0)
        yield Edit(start - text.endswith("\r", 0, start), match.end() - 1, "")
    for style in _SUBTITLE_STYLE.finditer(text) if "{\\" in text else ():
        yield Edit(*style.span(), "")


def _is_known(tag: re.Match[str]) -> bool:
    return not tag["name"] or tag["name"].lower() in _INLINE or tag["name"].lower() in _BLOCKS


def _partners(text: str, found: list[re.Match[str]]) -> dict[re.Match[str], re.Match[str]]:
    """For each tag of a pair, the other."""
    partners: dict[re.Match[str], re.Match[str]] = {}
    waiting: dict[str, list[re.Match[str]]] = {}
    for tag in found:
        opened = waiting.setdefault((tag["name"] or "").lower(), [])
        if not tag["slash"]:
            opened.append(tag)
        elif opened and tag.start() - (first := opened.pop()).end() < _REACH:
            is_apart = text.find("\u2029", first.end(), tag.start()) >= 0  # as two documents are
            partners |= {} if is_apart else {first: tag, tag: first}
    return partners


def _is_mentioned(
    text: str, tag: re.Match[str], markup_words: Container[str], needs_word: bool
) -> bool:
    start, end = tag.span()
    if not tag["name"]:
        return False
    if text[start - 1 : start] == text[end : end + 1] == "`":
        return True
    quote = text[start - 1 : start] + text[end : end + 1] in ('""', "''", "“”", "‘’", "()")
    before = _WORD_BEFORE.search(text[max(start - quote - _WORD_REACH, 0) : start - quote])
    opens = not text[max(start - 2, 0) : start].strip(" \n.")
    if not (after := _WORD_AFTER.match(text, end + quote)) or not (before or opens):
        return False
    is_named = (after[1] or "").lower() in markup_words
    if not before or is_named:
        return is_named
    is_led = before[1].lower() in markup_words
    return (is_led or not needs_word) and not (after[1] or "").istitle()
