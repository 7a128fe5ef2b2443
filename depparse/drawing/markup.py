"""What all SVG pictures and HTML pages share. Nothing in them refers to another file."""

from collections.abc import Iterable, Iterator, Sequence

from depparse.drawing.text import display_width
from depparse.files.tabular import cell_text, is_numeric
from depparse.startup import lazy_pattern

INK, MUTED, ACCENT = "#1f2933", "#66727f", "#1d5fa7"
_NOT_IN_XML = lazy_pattern("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SIZE = lazy_pattern(r'width="(\d+)" height="(\d+)"')
_ROOMY = 700  # pixels. A narrower picture needs no zoom on a desktop
_STYLE = f"""
body {{ font: 15px/1.45 system-ui, sans-serif; color: {INK}; background: #fff; margin: 2rem; }}
section {{ border-top: 1px solid #d9dee3; margin-top: 1.2rem; }}
h3 {{ font-size: 1rem; }}
small, figcaption {{ color: {MUTED}; font-weight: normal; }}
figure {{ margin: .5rem 0; overflow-x: auto; min-width: 0; }}
table {{ border-collapse: collapse; font-variant-numeric: tabular-nums; }}
th, td {{ padding: .2rem .7rem; text-align: left; border-bottom: 1px solid #e8ebee; }}
td.number, th.number {{ text-align: right; }}
.compact th, .compact td {{ padding: .15rem .35rem; font-size: 13px; white-space: nowrap; }}
mark {{ padding: .1rem .3rem; border-radius: .25rem; color: inherit; }}
.picture {{ overflow-x: auto; }}
.picture svg {{ direction: ltr; max-width: 100%; height: auto; }}
.zoom {{ color: {MUTED}; font-size: 13px; cursor: pointer; user-select: none; }}
.zoom:has(:checked) + .picture svg {{ max-width: none; }}
@media (min-width: {_ROOMY + 80}px) {{ section > figure > .narrow {{ display: none; }} }}
.beside {{ display: flex; gap: 2rem; align-items: flex-end; }}
.beside svg {{ max-width: 100%; height: auto; }}
.wrapped {{ display: flex; gap: 1rem 2rem; flex-wrap: wrap; align-items: flex-start; }}
"""


def escape(text: str) -> str:
    import html  # with its table of entities, which parsing need not wait for

    return html.escape(_NOT_IN_XML.sub("\ufffd", text))


def text_width(text: str, size: int) -> float:
    """The width of a text. Monospace characters are about 0.6 of the font size wide."""
    return 0.62 * size * display_width(text)


def svg_text(
    x: float, y: float, text: str, size: int, colour: str = INK, right_to_left: bool = False
) -> str:
    style = f'font-size="{size}" fill="{colour}"' + ' direction="rtl"' * right_to_left
    return f'<text x="{x:.1f}" y="{y:.1f}" {style}>{escape(text)}</text>'


def svg_box(x: float, y: float, width: float, height: float, colour: str) -> str:
    """A box that is centred on `x`."""
    return (
        f'<rect x="{x - width / 2:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height:.1f}" '
        f'rx="3" fill="{colour}"/>'
    )


def svg(width: float, height: float, elements: Iterable[str]) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height:.0f}" '
        f'viewBox="0 0 {width:.0f} {height:.0f}" text-anchor="middle" '
        "font-family=\"Menlo, Consolas, 'DejaVu Sans Mono', monospace\">\n"
        '<rect width="100%" height="100%" fill="#fff"/>\n' + "\n".join(elements) + "\n</svg>\n"
    )


def stack_svgs(pictures: Iterable[str]) -> Iterator[str]:
    """One document with each picture below the last. Its size comes first, so all are held."""
    placed, width, height = [], 0, 0
    for picture in pictures:
        size = _SIZE.search(picture)
        assert size
        placed.append(f'<g transform="translate(0 {height})">\n{picture}</g>')
        width, height = max(width, int(size[1])), height + int(size[2])
    if placed:
        yield svg(width, height, placed)


def page(sections: Iterable[str], title: str = "Parses") -> Iterator[str]:
    started = False
    for section in sections:
        if not started:
            started = True
            yield (
                '<!DOCTYPE html>\n<html>\n<head>\n<meta charset="utf-8">\n'
                '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
                f"<title>{escape(title)}</title>\n<style>{_STYLE}</style>\n</head>\n<body>\n"
                f"<h1>{escape(title)}</h1>\n"
            )
        yield section
    if started:
        yield "</body>\n</html>\n"


def figure(content: str, caption: str) -> str:
    return f"<figure>\n{content}<figcaption>{escape(caption)}</figcaption></figure>\n"


def zoomable(picture: str, right_to_left: bool = False) -> str:
    """HTML in which the picture shrinks to fit the page, with a tick box to zoom in."""
    narrow = (size := _SIZE.search(picture)) and int(size[1]) <= _ROOMY
    return (
        f'<label class="zoom{" narrow" * bool(narrow)}"><input type="checkbox"> Full size</label>\n'
        f'<div class="picture" dir="{"rtl" if right_to_left else "ltr"}">\n{picture}</div>\n'
    )


def html_table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    kinds = [' class="number"' * is_numeric(column) for column in zip(header, *rows, strict=True)]

    def line(tag: str, values: Sequence[object]) -> str:
        cells = zip(kinds, map(escape, map(cell_text, values)), strict=True)
        return f"<tr>{''.join(f'<{tag}{kind}>{text}</{tag}>' for kind, text in cells)}</tr>\n"

    return f"<table>\n{line('th', header)}{''.join(line('td', row) for row in rows)}</table>\n"
