"""A dependency tree as LaTeX, for the package `tikz-dependency`."""

from collections.abc import Iterable, Iterator

from depparse.corpus.sentence import EMPTY, Sentence
from depparse.drawing.arcs import refusal_to_draw, stack_arcs

# `\&` parts the words of a `deptext`, so an ampersand is given by its code.
_ESCAPES = str.maketrans(
    {mark: f"\\{mark}" for mark in "#$%_{}"}
    | {"&": r"\symbol{38}", "\\": r"\textbackslash{}", "~": r"\textasciitilde{}"}
    | {"^": r"\textasciicircum{}", "<": r"\textless{}", ">": r"\textgreater{}"}
    | {"|": r"\textbar{}", '"': r"\textquotedbl{}", "-": "-{}", "`": r"\textasciigrave{}"}
    | dict.fromkeys(map(chr, [*range(32), 127]), " ")
)
_LEVEL = 3  # in ex


def escape(text: str) -> str:
    """The text as one group, in which brackets and commas mean nothing to TikZ."""
    return "{" + text.translate(_ESCAPES).replace("-{}", "-" if "--" not in text else "-{}") + "}"


def to_latex(sentence: Sentence) -> str:
    if note := refusal_to_draw(sentence):
        return f"% {note}\n"
    rows = [[word.form for word in sentence]]
    rows += [[word.pos for word in sentence]] * any(word.pos != EMPTY for word in sentence)
    arcs = stack_arcs(sentence)
    top = _LEVEL * (max((arc.level for arc in arcs), default=0) + 1)
    lines = [
        r"\begin{dependency}",
        r"  \begin{deptext}[column sep=1em]",
        *("    " + r" \& ".join(map(escape, row)) + r" \\" for row in rows),
        r"  \end{deptext}",
        *(
            rf"  \deproot[edge height={top}ex]{{{w.id}}}{escape(w.deprel)}"
            for w in sentence
            if w.head == 0
        ),
    ]
    for head, dependent, label, level in sorted(arcs, key=lambda arc: arc.dependent):
        ends = f"{{{head + 1}}}{{{dependent + 1}}}"
        lines.append(rf"  \depedge[edge height={_LEVEL * level}ex]{ends}{escape(label)}")
    return "\n".join([*lines, r"\end{dependency}", ""])


def latex_document(pictures: Iterable[str], package: str, environment: str) -> Iterator[str]:
    """A whole document, with a page for each picture. Any picture can be copied out of it."""
    is_started = False
    for picture in pictures:
        if not is_started:
            is_started = True
            yield (
                f"\\documentclass[border=4pt, multi={environment}]{{standalone}}\n"
                "\\usepackage{iftex}\n\\ifPDFTeX\\usepackage[T1]{fontenc}\\fi\n"
                f"\\usepackage{{{package}}}\n\\begin{{document}}\n"
            )
        yield picture
    if is_started:
        yield "\\end{document}\n"
