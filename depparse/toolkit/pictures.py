"""SVG and HTML."""

from depparse.drawing.diagram import to_svg
from depparse.drawing.direction import is_right_to_left
from depparse.drawing.markup import (
    ACCENT,
    INK,
    MUTED,
    escape,
    figure,
    html_table,
    page,
    stack_svgs,
    svg,
    svg_text,
    text_width,
    zoomable,
)

__all__ = [
    "ACCENT",
    "INK",
    "MUTED",
    "escape",
    "figure",
    "html_table",
    "is_right_to_left",
    "page",
    "stack_svgs",
    "svg",
    "svg_text",
    "text_width",
    "to_svg",
    "zoomable",
]
