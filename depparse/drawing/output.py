"""Every format that parses can be written in."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Generic, NamedTuple, TypeVar

from depparse.corpus.formatting import FORMATS
from depparse.corpus.offsets import lay_out
from depparse.corpus.plus import join_conllu, standalone_conllu
from depparse.corpus.sentence import Sentence
from depparse.drawing.diagram import to_svg
from depparse.drawing.latex import latex_document, to_latex
from depparse.drawing.markup import escape, page, stack_svgs, zoomable
from depparse.drawing.terminal import to_tree
from depparse.drawing.text import is_right_to_left

Item = TypeVar("Item")

_GOLDEN_ANGLE = 137  # degrees, so that entities with near numbers get far hues
_COLOURS = {"subject": "#cfe5ff", "verb": "#ffe7a3", "object": "#cdeed3"}


class Output(NamedTuple, Generic[Item]):
    """An output format: `render` writes one item, and `join` makes a document of the results."""

    render: Callable[[Item], str]
    join: Callable[[Iterable[str]], Iterator[str]] = iter


def to_html(sentence: Sentence, kinds: str | None = None) -> str:
    """A section of a page: the sentence, its arcs, and its facts in matching colours."""
    parsed = all(word.head is not None for word in sentence)
    highlights, rows = {}, []
    triples = (sentence.triples(kinds) if kinds else sentence.triples()) if parsed else []
    for triple in triples:
        texts = triple.names.subject, triple.signed_verb, triple.names.object
        cells = []
        for word, text, colour in zip(triple.ids, texts, _COLOURS.values(), strict=True):
            highlights[word or 0] = colour
            cells.append(f'<mark style="background:{colour}">{escape(text)}</mark>' if text else "")
        cells += [_fact(triple.resolved or triple.fact), f"<small>{escape(triple.remarks)}</small>"]
        rows.append(f"<tr>{''.join(f'<td>{cell}</td>' for cell in cells)}</tr>\n")
    mirrored = is_right_to_left(word.form for word in sentence)
    name = " ".join(filter(None, [sentence.document and f"{sentence.document}:", sentence.id]))
    return (
        f'<section dir="{"rtl" if mirrored else "ltr"}">\n'
        f'<h3><small dir="ltr">{escape(name)}</small> {escape(sentence.title)}</h3>\n'
        + (_chains(sentence) if sentence.mentions else "")
        + f"<figure>\n{zoomable(to_svg(sentence, highlights), mirrored)}</figure>\n"
        + (f"<table>\n{''.join(rows)}</table>\n" if rows else "")
        + "</section>\n"
    )


def _chains(sentence: Sentence) -> str:
    """The text with each mention marked in its entity's colour, and followed by its name."""
    text, places = lay_out(sentence.tokens(), sentence.words)
    marks: list[tuple[int, int, int, str]] = []  # at one offset, ends come first, and nest
    for first, last, _, kind, confidence, entity in sentence.mentions or ():
        start, end = places[first - 1][0], places[last - 1][1]
        hue = int.from_bytes(entity.id.encode()) * _GOLDEN_ANGLE % 360
        title = escape(f"{entity.name}: {kind}, confidence {confidence:.2f}")
        opening = f'<mark data-entity="{entity.id}" style="background:hsl({hue} 70% 88%)" '
        note = entity.type if text[start:end] == entity.name else entity.name
        marks.append((start, 1, -end, f'{opening}title="{title}">'))
        marks.append((end, 0, -start, f" <small>{escape(note or '')}</small></mark>"))
    pieces, done = list[str](), 0
    for offset, *_, tag in sorted(marks):
        pieces += escape(text[done:offset]), tag
        done = offset
    return f"<p>{''.join(pieces)}{escape(text[done:].rstrip())}</p>\n"


def _fact(pieces: tuple[str, str, str | None]) -> str:
    subject, relation, object_ = (escape(piece or "") for piece in pieces)
    return f"<q>{f'{subject} <b>{relation}</b> {object_}'.rstrip()}</q>"


OUTPUTS: dict[str, Output[Sentence]] = {
    **{name: Output(render) for name, render in FORMATS.items()},
    "conllu": Output(standalone_conllu, join_conllu),
    "tree": Output(to_tree),
    "svg": Output(to_svg, stack_svgs),
    "html": Output(to_html, page),
    "latex": Output(
        to_latex, partial(latex_document, package="tikz-dependency", environment="dependency")
    ),
}
