"""Constituency trees for the terminal and as SVG."""

from typing import NamedTuple

from depparse.drawing.markup import ACCENT, INK, MUTED, svg, svg_text, text_width
from pcfg.trees.tree import Tree

_SIZE, _ROW, _GAP, _MARGIN = 13, 38, 10, 12


def to_text(tree: Tree) -> str:
    lines = []
    stack: list[tuple[Tree | str, str, str]] = [(tree, "", "")]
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


class _Box(NamedTuple):
    """A subtree's extent, with its label's place and its children's offsets inside it."""

    text: str
    colour: str
    width: float
    centre: float
    height: int
    children: list[tuple[float, "_Box"]]


def to_svg(tree: Tree) -> str:
    """Words stand on one line, and each label just above the highest of its children."""
    root = tree.fold(_node_box, lambda word: _leaf_box(word, INK))
    base = _MARGIN + _SIZE + _ROW * root.height
    elements, stack = [], [(float(_MARGIN), root)]
    while stack:
        left, box = stack.pop()
        x, y = left + box.centre, base - _ROW * box.height
        elements.append(svg_text(x, y, box.text, _SIZE, box.colour))
        for offset, child in box.children:
            # Fan out within one row and then drop, so that no line crosses a label.
            path = f"M{x:.1f} {y + 5}L{left + offset + child.centre:.1f} {y + _ROW - _SIZE}"
            path += f"V{base - _ROW * child.height - _SIZE}"
            elements.append(f'<path d="{path}" fill="none" stroke="{MUTED}"/>')
            stack.append((left + offset, child))
    return svg(root.width + 2 * _MARGIN, base + _MARGIN, elements)


def _leaf_box(text: str, colour: str) -> _Box:
    width = text_width(text, _SIZE) + _GAP
    return _Box(text, colour, width, width / 2, 0, [])


def _node_box(tree: Tree, children: list[_Box]) -> _Box:
    label = _leaf_box(tree.label, ACCENT)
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
    return _Box(tree.label, ACCENT, width, left + centre, height, placed)
