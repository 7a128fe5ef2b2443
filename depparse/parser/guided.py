"""A trained parser: a treebank's scheme, and whatever scores its moves and labels."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from depparse.batch.batch import Batch
from depparse.batch.column import Column, Rows
from depparse.batch.frame import Frame
from depparse.batch.loops import decoded
from depparse.corpus.batches import batches
from depparse.corpus.rows import attach
from depparse.corpus.sentence import EMPTY, Sentence
from depparse.errors import ModelError
from depparse.files.archive import State
from depparse.parser.beam import replay, search
from depparse.parser.confidence import Calibration
from depparse.parser.greedy import arcs_of, parse_greedily
from depparse.parser.guide import Guide
from depparse.parser.limits import Limits
from depparse.parser.lockstep import Lockstep
from depparse.parser.scheme import Scheme
from depparse.startup import holder
from depparse.transitions.arc_eager import Configuration
from depparse.transitions.projectivity import LIFTED, lower, unlifted

MAX_BEAM = 1_000


class Scorers(Protocol):
    def guide(self, batch: Batch, scheme: Scheme) -> Guide | Lockstep: ...

    def to_state(self) -> State: ...


@dataclass(frozen=True)
class Search:
    beam: int = 1
    nbest: int | None = None
    confidence: bool = False

    def __post_init__(self) -> None:
        if not all(
            1 <= n <= MAX_BEAM for n in (self.beam, 1 if self.nbest is None else self.nbest)
        ):
            raise ValueError(f"beam and nbest run from 1 to {MAX_BEAM}")

    @property
    def width(self) -> int:
        return max(self.beam, 2 * self.nbest) if self.nbest and self.nbest > 1 else self.beam


GREEDY = Search()


class Parses(NamedTuple):
    """`owners` gives each tree's sentence in the batch that was parsed."""

    trees: Batch
    owners: Rows


class _Found(NamedTuple):
    sentence: int
    state: Configuration
    doubts: NDArray[np.float64]
    rank: int
    logprob: float


@holder
class GuidedParser:
    """`sharpness` turns scores into log probabilities."""

    scheme: Scheme
    scorers: Scorers
    sharpness: float = 1.0
    calibration: Calibration | None = None
    limits: Limits | None = None

    def guide(self, batch: Batch) -> Guide | Lockstep:
        guide = self.scorers.guide(batch, self.scheme)
        if self.limits:
            guide.obey(self.limits.referee(batch.tags, self.scheme))
        return guide

    def parse(self, batch: Batch, how: Search = GREEDY) -> Parses:
        """For each sentence one tree, or in an n-best list several distinct ones, best first."""
        states, guide = self.scheme.start(batch.lengths.tolist()), self.guide(batch)
        if how != GREEDY:
            return self._search(batch, states, guide, how)
        if isinstance(guide, Lockstep):
            guide.parse(states)
        else:
            parse_greedily(states, guide)
        return Parses(self.with_arcs(batch, states), np.arange(len(states)))

    def annotate(self, sentences: Sequence[Sentence]) -> None:
        """Set each word's HEAD and DEPREL."""
        for group in batches(sentences):
            trees = self.parse(Batch.of(group)).trees
            words = (word for sentence in group for word in sentence.words)
            attach(words, trees.heads.tolist(), trees.labels.tolist())

    def with_arcs(self, batch: Batch, states: list[Configuration]) -> Batch:
        """Those of a finished state for each sentence, with the lifted ones lowered."""
        heads, numbers = arcs_of(states)
        labels = Column.chosen(self.scheme.labels, numbers)
        is_lifted = labels.array(lambda label: LIFTED in label, bool)
        for sentence in np.flatnonzero(batch.count(is_lifted)).tolist():
            own = slice(first := batch.starts[sentence], first + batch.lengths[sentence])
            tags = decoded(batch.tags.values, batch.tags.codes[own])
            admits = partial(self.limits.admits, tags) if self.limits else None
            names = decoded(labels.values, labels.codes[own])
            heads[own] = lower(heads[own].tolist(), names, admits).heads
        return replace(batch, heads=heads, labels=labels.map(unlifted))

    def _search(
        self, batch: Batch, starts: list[Configuration], guide: Guide | Lockstep, how: Search
    ) -> Parses:
        if isinstance(guide, Lockstep):
            raise ModelError("beams, n-best lists and confidences need a linear or neural model")
        if how.confidence and not self.calibration:
            raise ModelError("the model has no confidences: train it with --dev to calibrate them")
        found = [
            each
            for number, start in enumerate(starts)
            for each in islice(self._found(batch, number, start, guide, how), how.nbest or 1)
        ]
        owners = np.array([each.sentence for each in found], np.intp)
        trees = self.with_arcs(batch.select(owners), [each.state for each in found])
        if how.confidence and self.calibration:
            chances = (
                chance
                for each in found
                if each.state.size
                for chance in self.calibration.probabilities(each.state, each.doubts)
            )
            trees = replace(trees, miscs=list(map(_with_confidence, trees.miscs, chances)))
        if how.nbest:
            trees = replace(trees, frames=list(map(_ranked, trees.frames, found)))
        return Parses(trees, owners)

    def _found(
        self, batch: Batch, number: int, start: Configuration, guide: Guide, how: Search
    ) -> Iterator[_Found]:
        seen: set[bytes] = set()
        own = batch.select(np.array([number])) if how.nbest else None
        if not (derivations := search(start, guide, how.width, self.sharpness)):
            raise ModelError("the model is damaged: its scores are not numbers")
        for logprob, moves in derivations:
            doubts = replay(state := start.copy(), guide, moves, self.sharpness)
            heads = self.with_arcs(own, [state]).heads.tobytes() if own else b""
            if heads not in seen:  # lowering can make two trees one
                seen.add(heads)
                yield _Found(number, state, doubts, len(seen), logprob)


def _with_confidence(misc: str, chance: float) -> str:
    return f"Confidence={chance:.3f}" + ("" if misc == EMPTY else f"|{misc}")


def _ranked(frame: Frame, found: _Found) -> Frame:
    ranking = f"# rank = {found.rank}", f"# logprob = {found.logprob:.4f}"
    return frame._replace(comments=[*frame.comments, *ranking])
