"""A trained span parser, and its file."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from depparse import Sentence
from depparse.batch.batch import Batch
from depparse.files.archive import ArchiveFormat, State, column_values
from depparse.files.reading import StrPath
from depparse.neural.encoder import Encoder
from depparse.neural.layers import Matrix
from depparse.neural.loading import load_encoder
from pcfg.spans.brackets import Chain, all_spans, build_tree
from pcfg.spans.decoding import NO_LABEL, SpanChart
from pcfg.trees.brackets import escape, unescape
from pcfg.trees.tree import Tree

SPANS_FORMAT = ArchiveFormat("span model", version=3)
NO_RULES = "a span model has no rules"


class Inventory(NamedTuple):
    """The tags and label chains that a model knows.

    The first chain is the empty one. The last `tops` are those over a whole sentence.
    """

    tags: list[str]
    chains: list[Chain]
    tops: int


class SpanModel:
    """A trained span parser, which stands wherever a grammar does. `info` says how it was made."""

    def __init__(self, encoder: Encoder, inventory: Inventory, info: State) -> None:
        self._encoder, self._inventory, self.info = encoder, inventory, info
        weights = encoder.weights
        if not all(np.isfinite(array).all() for array in weights.values()):
            raise ValueError("a weight is not a number")
        self._tags, self._edges, self._chains = map(encoder.output, ("tags", "edges", "chains"))
        self._margins = weights["margins"].astype(np.float32)
        tags, chains, tops = inventory
        if (self._tags.outputs, self._chains.outputs) != (len(tags), len(chains)):
            raise ValueError("the outputs do not fit the tags and labels")
        if chains[NO_LABEL] or not all(chains[NO_LABEL + 1 :]) or not 0 < tops < len(chains):
            raise ValueError("the labels are out of order")
        self._best_trees([["a", "b"]], 1)  # so that a misfit shows now

    def save(self, path: StrPath) -> None:
        SPANS_FORMAT.save(self._to_state(), path)

    def _to_state(self) -> State:
        return {"encoder": self._encoder.to_state(), **self._inventory._asdict(), "info": self.info}

    @classmethod
    def _from_state(cls, state: State) -> "SpanModel":
        chains = [tuple(column_values(chain)) for chain in state["chains"]]
        inventory = Inventory(column_values(state["tags"]), chains, int(state["tops"]))
        return cls(load_encoder(state["encoder"]), inventory, dict(state["info"]))

    def __reduce__(self) -> tuple[object, ...]:
        """Workers get the compact weights, and align their own copies."""
        return SpanModel._from_state, (self._to_state(),)

    def _best_trees(
        self, sentences: Sequence[Sequence[str]], count: int
    ) -> list[list[tuple[Tree, float]]]:
        """For each sentence, none of them empty: its best trees, with their log probabilities."""
        (tag_names, chains, tops), found = self._inventory, []
        for words, (tags, scores) in zip(sentences, self._scores(sentences), strict=True):
            names = [tag_names[number] for number in tags.argmax(axis=1).tolist()]
            odds = scores - scores[:, [NO_LABEL]]
            # Each span is no node until it is given a label, which then adds its odds.
            peaks = odds.max(axis=1)
            base = -float((peaks + np.log(np.exp(odds - peaks[:, None]).sum(axis=1))).sum())
            odds[:-1, -tops:] = odds[-1, :-tops] = -np.inf
            trees = []
            for score, brackets in SpanChart(odds, len(words)).best(count):
                leaves = [Tree(tag, [word]) for tag, word in zip(names, words, strict=True)]
                tree = build_tree([(i, j, chains[label]) for i, j, label in brackets], leaves)
                trees.append((tree, min(base + score, 0.0)))
            found.append(trees)
        return found

    def _scores(self, sentences: Sequence[Sequence[str]]) -> Iterator[tuple[Matrix, Matrix]]:
        """For each sentence, those of its words' tags and of its spans' chains."""
        if not sentences:
            return
        vectors = self._encoder.encode(Batch.of(as_sentences(sentences)))
        tags, edges = self._tags(vectors), self._edges(vectors).reshape(len(vectors), 4, -1)
        for words, stop in zip(sentences, accumulate(map(len, sentences)), strict=True):
            own = slice(stop - len(words), stop)
            before, first, last, after = edges[own].swapaxes(0, 1)
            openings = first + np.vstack([self._margins[0], before[:-1]])
            closings = last + np.vstack([after[1:], self._margins[1]])
            starts, ends = all_spans(len(words))
            hidden = openings[starts] + closings[ends - 1]
            yield tags[own], self._chains(np.maximum(hidden, 0, out=hidden))


def as_sentences(sentences: Sequence[Sequence[str]]) -> list[Sentence]:
    """The words as Sentences, in the spelling of running text that a parent encoder knows."""
    return [Sentence.from_words([_spelling(word) for word in words]) for words in sentences]


def _spelling(word: str) -> str:
    return _TREEBANK_MARKS.get(word) or unescape(escape(word)) or "_"


_TREEBANK_MARKS = {"``": '"', "''": '"', "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
