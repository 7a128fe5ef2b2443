"""Small plots for reports, as inline SVG and HTML."""

import math
from collections.abc import Mapping, Sequence
from itertools import cycle, product
from typing import NamedTuple

from depparse.drawing.markup import MUTED, escape, svg, svg_text, text_width

_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555")
_LEFT, _TOP, _WIDTH, _HEIGHT, _SIZE = 50, 26, 380, 250, 11


class Series(NamedTuple):
    """One line of a plot."""

    name: str
    points: list[tuple[float, float]]


def plot(
    series: Sequence[Series],
    x_title: str,
    y_title: str,
    categories: Sequence[str] = (),
    logarithmic: bool = False,
) -> str:
    """A line plot with a dot at each point.

    With `categories`, x is an index into them. `logarithmic` is for the x axis, whose values must
    then be positive.
    """
    points = [point for each in series for point in each.points] or [(0, 0)]
    x_ticks, scale = (_log_ticks, math.log) if logarithmic else (_ticks, float)
    xs = list(map(float, range(len(categories)))) or x_ticks([x for x, _ in points])
    ys = _ticks([y for _, y in points])

    def place(x: float, y: float) -> tuple[float, float]:
        across = (scale(x) - scale(xs[0])) / (scale(xs[-1]) - scale(xs[0]))
        up = (y - ys[0]) / (ys[-1] - ys[0])
        return _LEFT + _WIDTH * across, _TOP + _HEIGHT * (1 - up)

    parts = [
        svg_text(_LEFT + _WIDTH / 2, _TOP + _HEIGHT + 38, x_title, _SIZE),
        svg_text(_LEFT - 20, _TOP - 14, y_title, _SIZE),
    ]
    for y in ys:
        level = place(xs[0], y)[1]
        parts.append(f'<path d="M{_LEFT} {level:.1f}h{_WIDTH}" stroke="#e3e7ea"/>')
        parts.append(svg_text(_LEFT - 20, level + 4, f"{y:g}", _SIZE, MUTED))
    for x, name in zip(xs, categories or [f"{x:,.0f}" for x in xs], strict=True):
        parts.append(svg_text(place(x, 0)[0], _TOP + _HEIGHT + 18, name, _SIZE, MUTED))
    styles = cycle(product((False, True), _COLOURS))
    legend = _LEFT + _WIDTH + 30
    for number, (each, (hollow, colour)) in enumerate(zip(series, styles, strict=False)):
        places, level = [place(*point) for point in each.points], _TOP + 18 * number
        path = " ".join(f"{x:.1f},{y:.1f}" for x, y in places)
        parts.append(
            f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="1.5"/>'
        )
        paint = f'fill="{"#fff" if hollow else colour}" stroke="{colour}"'
        for x, y in [*places, (legend, level)]:
            parts.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="4" {paint}/>')
        parts.append(
            f'<g text-anchor="start">{svg_text(legend + 10, level + 4, each.name, _SIZE)}</g>'
        )
    width = legend + 20 + max(text_width(each.name, _SIZE) for each in series)
    return svg(width, _TOP + max(_HEIGHT + 48, 18 * len(series)), parts)


def heat_table(columns: Sequence[str], rows: Mapping[str, Sequence[float]]) -> str:
    """Percentages, each on a shade that deepens with it."""
    header = "".join(f'<th class="number">{escape(name)}</th>' for name in ("", *columns))
    body = "".join(
        f"<tr><th>{escape(name)}</th>"
        + "".join(
            f'<td class="number" style="background:#0072b2{int(value):02x}">{value:.0f}</td>'
            for value in values
        )
        + "</tr>\n"
        for name, values in rows.items()
    )
    return f'<table class="compact">\n<tr>{header}</tr>\n{body}</table>\n'


def _log_ticks(values: Sequence[float]) -> list[float]:
    """Powers of ten that enclose the values."""
    first, last = math.floor(math.log10(min(values))), math.ceil(math.log10(max(values)))
    return [10.0**power for power in range(first, max(last, first + 1) + 1)]


def _ticks(values: Sequence[float]) -> list[float]:
    """Round numbers that enclose the values, in about five steps."""
    low, high = min(values), max(values)
    rough = max(high - low, 1) / 5
    unit = 10.0 ** math.floor(math.log10(rough))
    step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= rough)
    first = math.floor(low / step)
    return [step * n for n in range(first, max(math.ceil(high / step), first + 1) + 1)]
