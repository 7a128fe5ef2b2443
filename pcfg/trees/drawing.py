"""Constituency trees for the terminal and as SVG."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import atan2, radians
from typing import NamedTuple, Protocol

from depparse.drawing.markup import ACCENT, INK, MUTED, svg, svg_text, text_width
from depparse.drawing.text import is_right_to_left

_SIZE, _ROW, _IGNORE_INDEX, _MARGIN = 13, 38, 10, 12
_DROP = _ROW - _SIZE - 5  # from under a label to the top of the next row
_MERGING = radians(4)  # two branches closer than this look like one


class Node(Protocol):
    @property
    def label(self) -> str: ...
    @property
    def children(self) -> Sequence["Node | str"]: ...
    @property
    def is_tag(self) -> bool: ...


def to_text(tree: Node) -> str:
    lines = []
    stack: list[tuple[Node | str, str, str]] = [(tree, "", "")]
    while stack:
        item, branch, indent = stack.pop()
        if isinstance(item, str) or item.is_tag:
            text = item if isinstance(item, str) else f"{item.label} {item.children[0]}"
            lines.append(f"{branch}{text}\n")
            continue
        lines.append(f"{branch}{item.label}\n")
        for from_end, child in enumerate(reversed(item.children)):
            twig, below = ("├─ ", "│  ") if from_end else ("└─ ", "   ")
            stack.append((child, indent + twig, indent + below))
    return "".join(lines)


class Box(NamedTuple):
    """A subtree's extent, with its label's place and its children's offsets inside it."""

    text: str
    colour: str
    width: float
    centre: float
    height: int
    children: list[tuple[float, "Box"]]


def to_svg(root: Box) -> str:
    """The tree as SVG.

    Words stand on one line, and each label just above the highest of its children.
    """
    base = _MARGIN + _SIZE + _ROW * root.height
    width, mirrored = root.width + 2 * _MARGIN, is_right_to_left(_words(root))

    def across(x: float) -> float:
        return width - x if mirrored else x

    elements, stack = [], [(float(_MARGIN), root)]
    while stack:
        left, box = stack.pop()
        x, y = across(left + box.centre), base - _ROW * box.height
        elements.append(svg_text(x, y, box.text, _SIZE, box.colour, mirrored and not box.height))
        ends = sorted(
            (across(left + at + c.centre), base - _ROW * c.height - _SIZE) for at, c in box.children
        )
        if ends:
            elements.append(f'<path d="{_branches(x, y + 5, ends)}" fill="none" stroke="{MUTED}"/>')
        stack += [(left + offset, child) for offset, child in box.children]
    return svg(width, base + _MARGIN, elements)


def _words(root: Box) -> Iterator[str]:
    stack = [root]
    while stack:
        if not (box := stack.pop()).height:
            yield box.text
        stack += [child for _, child in box.children]


def _branches(x: float, y: int, ends: list[tuple[float, int]]) -> str:
    """The lines to a node's children.

    They fan out within one row and then drop, so that no line crosses a label.

    Where the fan would be too flat to tell them apart, they hang from a bar.
    """
    angles = [atan2(across - x, _DROP) for across, _ in ends]
    if all(right - left >= _MERGING for left, right in pairwise(angles)):
        return "".join(f"M{x:.1f} {y}L{across:.1f} {y + _DROP}V{down}" for across, down in ends)
    bar = y + _DROP // 2
    drops = "".join(f"M{across:.1f} {bar}V{down}" for across, down in ends)
    return f"M{x:.1f} {y}V{bar}M{ends[0][0]:.1f} {bar}H{ends[-1][0]:.1f}{drops}"


def word_box(text: str) -> Box:
    width = text_width(text, _SIZE) + _IGNORE_INDEX
    return Box(text, INK, width, width / 2, 0, [])


def node_box(text: str, children: list[Box]) -> Box:
    label = word_box(text)._replace(colour=ACCENT)
    if not children:
        return label._replace(height=1)
    inner = sum(child.width for child in children)
    centre = (children[0].centre + inner - children[-1].width + children[-1].centre) / 2
    left = max(label.centre - centre, 0)
    placed, offset = [], left
    for child in children:
        placed.append((offset, child))
        offset += child.width
    width, height = max(offset, left + centre + label.centre), max(c.height for c in children) + 1
    return Box(text, ACCENT, width, left + centre, height, placed)
