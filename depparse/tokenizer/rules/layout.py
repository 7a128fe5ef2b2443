"""Finds list items and headings, and tells them from the lines of hard-wrapped prose."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from depparse.startup import lazy_pattern
from depparse.tokenizer.rules.matches import RuleMatches, Span

_SURE_BULLETS = "•◦‣⁃∙·▪▫■□●○◆◇►▸▶➢➤✓✔☐☑*\uf0b7"  # the last is a word processor's
_DOUBTFUL_BULLETS = "-–—+→"
_MARKED_LINE = lazy_pattern(
    rf"""\n[^\S\n]{{0,40}}+(?:
        (?P<heading>\#{{1,6}})[^\S\n]
      | (?P<underline>[-=_*]{{3,}}+)[^\S\n]*+$
      | (?P<apart>(?:```|~~~)[\w+-]*|\|.*\||(?P<bold>\*\*|__)[^*_\n]+(?P=bold):?)[^\S\n]*+$
      | (?P<marker>
            (?:[{_DOUBTFUL_BULLETS}{_SURE_BULLETS}])(?:[ ]\[[ xX]\])?(?=[^\S\n]) | [•◦‣▪●]
          | [(\[]?(?P<label>\d{{1,3}}|[^\W\d_]|[ivx]{{2,5}}|[IVX]{{2,5}})[.)\]](?=[^\S\n])
        )
    )""",
    re.VERBOSE | re.MULTILINE,
)
_UNINDENTED = lazy_pattern(r"\n([^\W\d_]+)")
_BLANK_LINE = lazy_pattern(r"\n[^\S\n]*+\n")
_ROMAN = "i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx".split()
_CLOSED = tuple(":.!?…：。")
_MAX_ITEM_LINES = 3  # unindented, between two items that vouch for each other


class _Line(NamedTuple):
    """A line that starts like a list item.

    Offsets into a text that has a line end put before it. `start` is at that line end.
    """

    start: int
    end: int
    marker: Span
    style: str  # the marker, with 1, a or A for its label
    places: frozenset[int]  # that the label may have in its list: `i` is first or ninth


def find_layout(matches: RuleMatches, opens_sentence: Callable[[str], bool]) -> None:
    text = f"\n{matches.text}\n"
    if not (marked := list(_MARKED_LINE.finditer(text))):
        return
    lines: list[_Line] = []
    breaks: set[int] = set()
    for match in marked:
        end = text.index("\n", match.end())
        if match["marker"]:
            lines.append(_Line(match.start(), end, match.span("marker"), *_style(match)))
            continue
        breaks.update([end] if match["underline"] else [match.start(), end])
        if match["heading"]:
            matches.add_mark(_shifted(match.span("heading")), leads=True, whole=True)
    items = list(_items(text, lines, breaks, opens_sentence))
    for item, limit in zip(items, [*(item.start for item in items[1:]), len(text)], strict=False):
        breaks.add(item.start)
        matches.add_mark(_shifted(item.marker), leads=True)
        blank = _BLANK_LINE.search(text, item.end, limit)
        for line in _UNINDENTED.finditer(text, item.end, blank.start() if blank else limit):
            if opens_sentence(line[1]):  # the prose goes on after the list
                breaks.add(line.start())
    matches.breaks += [offset - 1 for offset in breaks if 0 < offset < len(text) - 1]


def _items(
    text: str, lines: list[_Line], breaks: set[int], opens_sentence: Callable[[str], bool]
) -> Iterator[_Line]:
    listed, last_end = _with_siblings(text, lines), None
    for line in lines:
        before = text[text.rfind("\n", 0, line.start) + 1 : line.start].strip()
        rest = text[line.marker[1] : line.end].lstrip()
        follows_break = not before or before.endswith(_CLOSED) or line.start in breaks
        if line.style in ("a.", "A."):  # which may as well be an initial or an abbreviation
            is_item = follows_break and opens_sentence(rest.partition(" ")[0])
        else:
            is_nested = last_end == line.start and (not line.places or 1 in line.places)
            is_item = follows_break or is_nested or _is_lone_bullet(line.style, rest)
        if is_item or line in listed:
            last_end = line.end
            yield line


def _with_siblings(text: str, lines: list[_Line]) -> set[_Line]:
    listed: set[_Line] = set()
    latest: dict[str, _Line] = {}
    for line in lines:
        if (other := latest.get(line.style)) and _are_siblings(text, other, line):
            listed.update([other, line])
        latest[line.style] = line
    return listed


def _are_siblings(text: str, first: _Line, second: _Line) -> bool:
    if len(_UNINDENTED.findall(text, first.end, second.start)) >= _MAX_ITEM_LINES:
        return False
    if _BLANK_LINE.search(text, first.end, second.start + 1):
        return False
    return not first.places or any(place + 1 in second.places for place in first.places)


def _is_lone_bullet(style: str, rest: str) -> bool:
    if style in _DOUBTFUL_BULLETS:
        return style == "-" and rest[:1].isupper() and " -" not in rest
    return style in _SURE_BULLETS


def _style(match: re.Match[str]) -> tuple[str, frozenset[int]]:
    marker, label = match["marker"], match["label"]
    if not label:
        return marker[0], frozenset()
    if label.isdecimal():
        return marker.replace(label, "1"), frozenset([int(label)])
    places = [_ROMAN.index(label.lower()) + 1] if label.lower() in _ROMAN else []
    if len(label) == 1:
        places.append(ord(label.lower()[0]) - ord("a") + 1)
    return marker.replace(label, "A" if label.isupper() else "a"), frozenset(places or [0])


def _shifted(span: Span) -> Span:
    return span[0] - 1, span[1] - 1
