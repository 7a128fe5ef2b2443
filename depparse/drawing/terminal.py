"""A dependency tree in box-drawing characters, a word a line."""

from collections.abc import Mapping

from depparse.corpus.sentence import Sentence
from depparse.drawing.arcs import refusal_to_draw, stack_arcs
from depparse.drawing.text import display_width, pad

_UP, _DOWN, _LEFT, _RIGHT = 1, 2, 4, 8
_BOXES = " │││─┘┐┤─└┌├─┴┬┼"  # indexed by the sum of the directions that a cell joins


def to_tree(sentence: Sentence, marks: Mapping[int, str] | None = None) -> str:
    """`marks` has a note for some words, by their IDs."""
    if note := refusal_to_draw(sentence):
        return f"{sentence.title}\n({note})\n\n"
    arcs = stack_arcs(sentence)
    width = 2 * max((arc.level for arc in arcs), default=0)
    grid = [[0] * width for _ in sentence.words]
    for arc in arcs:
        column = width - 2 * arc.level
        top, bottom = sorted((arc.head, arc.dependent))
        for row in range(top, bottom):
            grid[row][column] |= _DOWN
            grid[row + 1][column] |= _UP
        for row in (top, bottom):
            grid[row][column] |= _RIGHT
            for cell in range(column + 1, width):
                grid[row][cell] |= _LEFT | _RIGHT
    forms = max((display_width(word.form) for word in sentence), default=0)
    tags = max((display_width(word.pos) for word in sentence), default=0)
    lines = [
        f"{''.join(_BOXES[cell] for cell in row)}{'>' if word.head else '─'} "
        f"{pad(word.form, forms)}  {pad(word.pos, tags)}  {word.deprel}"
        + ("" if word.confidence is None else f" ({word.confidence:.2f})")
        + (f"  <== {marks[word.id]}\n" if marks and word.id in marks else "\n")
        for row, word in zip(grid, sentence, strict=True)
    ]
    return "".join([sentence.title, "\n", *lines, "\n"])
