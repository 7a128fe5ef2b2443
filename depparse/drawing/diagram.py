"""A dependency tree as an SVG arc diagram."""

from collections.abc import Collection, Iterator, Mapping
from itertools import accumulate

from depparse.corpus.sentence import Sentence
from depparse.corpus.word import Word
from depparse.drawing.arcs import Arc, refusal_to_draw, stack_arcs
from depparse.drawing.markup import ACCENT, MUTED, svg, svg_box, svg_text, text_width
from depparse.drawing.text import is_right_to_left

_WORD_SIZE, _LABEL_SIZE = 15, 11
_LEVEL, _IGNORE_INDEX, _MARGIN, _CORNER = 22, 14, 12, 7
_FOOT = 7  # arcs leave a head this far from its centre, where its own arrow arrives
_WRONG = "#c2362b"


def to_svg(
    sentence: Sentence, highlights: Mapping[int, str] | None = None, wrong: Collection[int] = ()
) -> str:
    """The sentence as an arc diagram.

    `highlights` gives background colours by word ID, and `wrong` the IDs with a red arc.
    """
    if note := refusal_to_draw(sentence):
        width = text_width(note, _WORD_SIZE) + 2 * _MARGIN
        return svg(width, 3 * _MARGIN, [svg_text(width / 2, 2 * _MARGIN, note, _WORD_SIZE, MUTED)])
    labels = list(map(_label_text, sentence))
    arcs = [arc._replace(label=labels[arc.dependent]) for arc in stack_arcs(sentence)]
    centres, width = _place_words(sentence, arcs)
    if mirrored := is_right_to_left(word.form for word in sentence):
        centres = [width - x for x in centres]
    top = _MARGIN + _LABEL_SIZE
    base = top + _LEVEL * (max((arc.level for arc in arcs), default=0) + 1)
    lines: list[str] = []
    texts: list[str] = []  # drawn last, so that no line runs through a label
    for arc in arcs:
        colour = _WRONG if arc.dependent + 1 in wrong else ACCENT
        end, y = centres[arc.dependent], base - _LEVEL * arc.level
        side = 1 if end > centres[arc.head] else -1
        start, bend = centres[arc.head] + side * _FOOT, side * _CORNER
        path = (
            f"M{start:.1f} {base}V{y + _CORNER}q0 {-_CORNER} {bend} {-_CORNER}"
            f"H{end - bend:.1f}q{bend} 0 {bend} {_CORNER}V{base}"
        )
        lines.append(_arrow(path, end, base, colour))
        texts += _label((start + end) / 2, y, arc.label, colour)
    for word, x in zip(sentence, centres, strict=True):
        if word.head == 0:
            colour = _WRONG if word.id in wrong else ACCENT
            lines.append(_arrow(f"M{x:.1f} {top}V{base}", x, base, colour))
            texts += _label(x, top - 4, _label_text(word), colour)
        if highlights and word.id in highlights:
            box_width = text_width(word.form, _WORD_SIZE) + 8
            texts.append(svg_box(x, base + 3, box_width, 21, highlights[word.id]))
        texts.append(svg_text(x, base + 19, word.form, _WORD_SIZE, right_to_left=mirrored))
        if word.pos != "_":
            texts.append(svg_text(x, base + 37, word.pos, _LABEL_SIZE, MUTED))
    return svg(width, base + 37 + _MARGIN, lines + texts)


def _label_text(word: Word) -> str:
    return word.deprel if word.confidence is None else f"{word.deprel} {word.confidence:.2f}"


def _place_words(sentence: Sentence, arcs: list[Arc]) -> tuple[list[float], float]:
    """Each word's centre, far enough apart for every label to fit on its own arc."""
    halves = [
        max(
            text_width(word.form, _WORD_SIZE),
            text_width(word.pos, _LABEL_SIZE),
            text_width(_label_text(word), _LABEL_SIZE) * (word.head == 0),
        )
        / 2
        for word in sentence
    ]
    if not halves:
        return [], 2 * _MARGIN
    steps = [halves[i] + _IGNORE_INDEX + halves[i + 1] for i in range(len(halves) - 1)]
    for arc in arcs:
        start, end = sorted((arc.head, arc.dependent))
        needed = text_width(arc.label, _LABEL_SIZE) + 2 * _CORNER + _FOOT + 6
        if (lacking := needed - sum(steps[start:end])) > 0:
            steps[start:end] = [step + lacking / (end - start) for step in steps[start:end]]
    centres = list(accumulate(steps, initial=_MARGIN + halves[0]))
    return centres, centres[-1] + halves[-1] + _MARGIN


def _arrow(path: str, x: float, y: float, colour: str) -> str:
    return (
        f'<path d="{path}" fill="none" stroke="{colour}"/>'
        f'<path d="M{x:.1f} {y + 1}l-3.5 -7h7z" fill="{colour}"/>'
    )


def _label(x: float, y: float, text: str, colour: str) -> Iterator[str]:
    yield svg_box(x, y - 7, text_width(text, _LABEL_SIZE) + 4, 14, "#fff")
    yield svg_text(x, y + 3.5, text, _LABEL_SIZE, colour)
