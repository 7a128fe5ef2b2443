"""Chooses a parser, runs it on a sentence, and reads out the best tree."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from depparse.batch.batch import batches
from pcfg.grammar.grammar import Grammar, as_grammar
from pcfg.grammar.integers import Sharing
from pcfg.parsers.base import Chart, ChartOverflow
from pcfg.parsers.best_first import BestFirstParser
from pcfg.parsers.cky import CkyParser
from pcfg.parsers.earley import EarleyParser
from pcfg.parsers.left_corner import LeftCornerParser
from pcfg.parsers.packed import PackedForest
from pcfg.parsers.result import FLAT, NONE, Parse, no_parse, read_tree
from pcfg.spans.model import NO_RULES, SpanModel
from pcfg.trees.normalise import ROOT
from pcfg.trees.tree import Tree

MAX_LENGTH = 250
BEAM = 7.0  # in nats
UNGRAMMATICAL = "the grammar does not derive the sentence"
SPAN_BATCH = 10_000  # words
_NO_TAG, _EMPTY = "XX", "the sentence has no words"
ALGORITHMS: dict[str, tuple[Any, Sharing]] = {
    "cky": (CkyParser, Sharing.ALL),
    "chart": (PackedForest, Sharing.ALL),
    "left-corner": (LeftCornerParser, Sharing.ALL),
    "earley": (EarleyParser, Sharing.BY_LHS),
    "best-first": (BestFirstParser, Sharing.BY_LHS),
}


class Refusal(Exception):
    """Why a sentence was not parsed."""


@dataclass(frozen=True)
class Search:
    """An algorithm and its switches, which `parse` describes."""

    algorithm: str = "cky"
    exact: bool = False
    predict_once: bool = True
    filter_grammar: bool = True
    share_prefixes: bool = True
    beam: float = BEAM

    def __post_init__(self) -> None:
        if self.algorithm not in ALGORITHMS:
            choices = ", ".join(ALGORITHMS)
            raise ValueError(f"unknown algorithm {self.algorithm!r}; choose from {choices}")

    def parse(self, grammar: Grammar, words: Sequence[str]) -> Parse:
        try:
            chart = self.fill(grammar, words)
        except Refusal as refusal:
            return no_parse(grammar, words, str(refusal))
        if chart.goal == NONE:
            return no_parse(grammar, words, UNGRAMMATICAL)
        return Parse(read_tree(chart, grammar, words), chart.item(chart.goal)[-1])

    def fill(self, grammar: Grammar, words: Sequence[str], *, tracing: bool = False) -> Chart:
        if excess := _excess(words):
            raise Refusal(excess)
        readings = grammar.readings(words)
        if unknown := [word for word, found in zip(words, readings, strict=True) if not found]:
            raise Refusal(f"the grammar lacks {', '.join(map(repr, dict.fromkeys(unknown)))}")
        parser, sharing = ALGORITHMS[self.algorithm]
        trie = grammar.trie(sharing if self.share_prefixes and not tracing else Sharing.NONE)
        for switches in self._attempts(grammar, tracing):
            chart = parser(trie, readings, grammar.table.numbers[grammar.start])
            try:
                chart.run(**switches)
            except ChartOverflow:
                raise Refusal(f"the {self.algorithm} parser would need over 2 GB") from None
            if chart.goal != NONE:
                break
        assert isinstance(chart, Chart)
        return chart

    def _attempts(self, grammar: Grammar, tracing: bool) -> list[dict[str, Any]]:
        """The beams to try: if pruning loses every parse, a wider one, and then none."""
        if self.algorithm == "earley":
            return [{"predict_once": self.predict_once, "filter_grammar": self.filter_grammar}]
        if self.algorithm != "cky":
            return [{}]
        prunes = not (self.exact or tracing or grammar.priors is None)
        beams = [self.beam, 2 * self.beam] if prunes else []
        return [*({"priors": grammar.priors, "beam": b} for b in beams), {"keep_all": tracing}]


def _excess(words: Sequence[str]) -> str | None:
    if isinstance(words, str):
        raise TypeError("expected a list of words, not a string")
    is_long = len(words) > MAX_LENGTH
    return f"{len(words):,} words are over the limit of {MAX_LENGTH}" if is_long else None


def span_parses(
    model: SpanModel, sentences: Sequence[Sequence[str]], count: int = 1
) -> Iterator[list[Parse]]:
    """Up to `count` parses of each sentence, or else one that says why there is none."""
    for batch in batches(sentences, SPAN_BATCH):
        found = iter(
            model._best_trees([each for each in batch if each and not _excess(each)], count)
        )
        for words in batch:
            if excess := _excess(words):
                flat = Tree(FLAT, [Tree(_NO_TAG, [word]) for word in words])
                yield [Parse(Tree(ROOT, [flat]), None, excess)]
            else:
                yield (
                    [Parse(*pair) for pair in next(found)] if words else [Parse(None, None, _EMPTY)]
                )


def parse(
    grammar: Grammar | SpanModel,
    words: Sequence[str],
    algorithm: str = "cky",
    *,
    exact: bool = False,
    beam: float = BEAM,
    predict_once: bool = True,
    filter_grammar: bool = True,
    share_prefixes: bool = True,
) -> Parse:
    """The most probable tree, by `cky`, `chart`, `left-corner`, `earley` or `best-first`.

    Only `cky` under a learned grammar prunes, to `beam` nats, and `exact` turns that off.
    The other switches are Earley's speed-ups, which never change the weight.
    The grammar may be NLTK's, or a span model, which takes none of the options.
    """
    search = Search(algorithm, exact, predict_once, filter_grammar, share_prefixes, beam)
    if not isinstance(grammar, SpanModel):
        return search.parse(as_grammar(grammar), words)
    if search != Search():
        raise ValueError(f"{NO_RULES}, so there is no algorithm or pruning to choose")
    return next(span_parses(grammar, [words]))[0]
