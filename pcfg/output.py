"""Every format that a sentence's parses can be written in."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from depparse.corpus.formatting import json_line
from depparse.drawing import latex
from depparse.drawing.markup import escape, figure, page, stack_svgs, zoomable
from depparse.drawing.text import is_right_to_left
from depparse.errors import warn
from pcfg.grammar.grammar import Grammar
from pcfg.inputs import Words
from pcfg.parsers.forest import Forest
from pcfg.parsers.parsing import UNGRAMMATICAL, Search, span_parses
from pcfg.parsers.result import Parse, no_parse
from pcfg.parsers.trace import trace_lines
from pcfg.spans.model import SpanModel
from pcfg.trees.brackets import NO_PARSE
from pcfg.trees.tree import Tree

JOINS: dict[str, Callable[[Iterable[str]], Iterator[str]]] = {
    "penn": iter,
    "json": iter,
    "tree": iter,
    "svg": stack_svgs,
    "html": page,
    "latex": partial(latex.latex_document, package="forest", environment="forest"),
}


class _Analysis(NamedTuple):
    parses: list[Parse]
    totals: tuple[float, float] | None = None
    trace: Sequence[str] = ()


@dataclass(frozen=True)
class Printer:
    """Parses sentences, and gives the pieces of text that JOINS[to] makes a document of."""

    grammar: Grammar | SpanModel
    search: Search
    to: str = "penn"
    weights: bool = False
    nbest: int | None = None
    totals: bool = False
    trace: bool = False

    def __call__(self, sentences: list[Words]) -> list[str]:
        grammar, words = self.grammar, [sentence.words for sentence in sentences]
        analyses = (
            map(_Analysis, span_parses(grammar, words, self.nbest or 1))
            if isinstance(grammar, SpanModel)
            else (self._by_rules(grammar, each) for each in words)
        )
        pairs = zip(sentences, analyses, strict=True)
        return [piece for pair in pairs for piece in self._pieces(*pair)]

    def _by_rules(self, grammar: Grammar, words: Sequence[str]) -> _Analysis:
        trace = list(trace_lines(grammar, words, self.search)) if self.trace else []
        if not self.nbest and not self.totals:
            return _Analysis([self.search.parse(grammar, words)], None, trace)
        forest = Forest(grammar, words)
        totals = (forest.count(), forest.total_logprob()) if self.totals else None
        if forest.failure:
            return _Analysis([no_parse(grammar, words, forest.failure)], totals, trace)
        return _Analysis(forest.best(self.nbest or 1), totals, trace)

    def _pieces(self, sentence: Words, analysis: _Analysis) -> list[str]:
        words, (parses, totals, trace) = sentence.words, analysis
        failure = parses[0].failure
        if failure and (failure != UNGRAMMATICAL or parses[0].tree):
            warn(f"no parse: {failure}", sentence.source, sentence.line)
        if self.to == "json":
            return [json_line(self._record(words, parses, totals))]
        if self.to == "svg":
            return [(parse.tree or Tree(NO_PARSE)).to_svg() for parse in parses]
        if self.to == "latex":
            return [_forest(parse.tree or Tree(NO_PARSE)) for parse in parses]
        if self.to == "html":
            figures = "".join(_figure(parse, is_right_to_left(words)) for parse in parses)
            return [f"<section>\n<h3>{escape(' '.join(words))}</h3>\n{figures}</section>\n"]
        pieces = list(trace)
        if totals:
            pieces.append(f"# parses: {totals[0]}, total log probability: {totals[1]:.5f}\n")
        return [*pieces, *map(self._text, parses), "\n" * (self.to == "tree" or bool(self.nbest))]

    def _text(self, parse: Parse) -> str:
        if not parse.tree:
            return NO_PARSE + "\n"
        text = parse.tree.draw() if self.to == "tree" else f"{parse.tree}\n"
        if not self.weights:
            return text
        return text + (f"{parse.weight:.5f}\n" if parse else f"# {NO_PARSE}\n")

    def _record(
        self, words: Sequence[str], parses: list[Parse], totals: tuple[float, float] | None
    ) -> dict[str, object]:
        record = {"words": words, **_fields(parses[0]), "failure": parses[0].failure}
        if self.nbest:
            record["nbest"] = [_fields(parse) for parse in parses if parse]
        if totals:  # JSON has no infinity
            finite = [value if abs(value) != float("inf") else str(value) for value in totals]
            record |= {"parses": finite[0], "total_logprob": finite[1] if parses[0] else None}
        return record


def _fields(parse: Parse) -> dict[str, object]:
    return {
        "tree": parse.tree and str(parse.tree),
        "logprob": parse.logprob,
        "weight": parse.weight,
    }


def _forest(tree: Tree) -> str:
    """The tree for LaTeX's package `forest`."""
    brackets = tree.fold(
        lambda node, children: f"[{' '.join([latex.escape(node.label), *children])}]",
        lambda word: f"[{latex.escape(word)}]",
    )
    return f"\\begin{{forest}}\n  {brackets}\n\\end{{forest}}\n"


def _figure(parse: Parse, mirrored: bool) -> str:
    caption = f"{parse.weight:.5f} bits" if parse else f"No parse: {parse.failure}"
    return figure(zoomable(parse.tree.to_svg(), mirrored) if parse.tree else "", caption)
