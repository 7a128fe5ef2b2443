"""A trained parser: a treebank's scheme, and whatever scores its moves and labels."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Protocol

from depparse.corpus.rows import attach, set_confidences
from depparse.corpus.sentence import Sentence
from depparse.errors import ModelError
from depparse.files.archive import State
from depparse.parser.beam import replay, search
from depparse.parser.confidence import Calibration
from depparse.parser.greedy import parse_greedily
from depparse.parser.guide import Guide
from depparse.parser.limits import Limits
from depparse.parser.lockstep import Lockstep
from depparse.parser.scheme import Scheme
from depparse.transitions.arc_eager import Configuration
from depparse.transitions.projectivity import Arcs

MAX_BEAM = 1_000


class Scorers(Protocol):
    def guide(self, sentences: Sequence[Sentence], scheme: Scheme) -> Guide | Lockstep: ...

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


@dataclass(frozen=True)
class GuidedParser:
    """`sharpness` turns scores into log probabilities."""

    scheme: Scheme
    scorers: Scorers
    sharpness: float = 1.0
    calibration: Calibration | None = None
    limits: Limits | None = None

    def guide(self, sentences: Sequence[Sentence]) -> Guide | Lockstep:
        guide = self.scorers.guide(sentences, self.scheme)
        if self.limits:
            guide.obey(self.limits.referee(sentences, self.scheme))
        return guide

    def arcs(self, sentence: Sentence, state: Configuration) -> Arcs:
        admits = partial(self.limits.admits, sentence) if self.limits else None
        return self.scheme.arcs(state.heads(), state.labels(), admits)

    def annotate(self, sentences: Sequence[Sentence]) -> None:
        """Set each word's HEAD and DEPREL."""
        states, guide = self.scheme.start(sentences), self.guide(sentences)
        if isinstance(guide, Lockstep):
            guide.parse(states)
        else:
            parse_greedily(states, guide)
        for sentence, state in zip(sentences, states, strict=True):
            attach(sentence.words, *self.arcs(sentence, state))

    def search(self, sentences: Sequence[Sentence], how: Search) -> list[list[Sentence]]:
        """For each sentence, parsed copies with distinct trees, best first."""
        guide = self.guide(sentences)
        if isinstance(guide, Lockstep):
            raise ModelError("beams, n-best lists and confidences need a linear or neural model")
        if how.confidence and not self.calibration:
            raise ModelError("the model has no confidences: train it with --dev to calibrate them")
        return [
            list(islice(self._parses(sentence, start, guide, how), how.nbest or 1))
            for sentence, start in zip(sentences, self.scheme.start(sentences), strict=True)
        ]

    def _parses(
        self, sentence: Sentence, start: Configuration, guide: Guide, how: Search
    ) -> Iterator[Sentence]:
        seen: set[tuple[int, ...]] = set()
        for logprob, moves in search(start, guide, how.width, self.sharpness):
            doubts = replay(state := start.copy(), guide, moves, self.sharpness)
            arcs = self.arcs(sentence, state)
            if tuple(arcs.heads) not in seen:  # lowering can make two trees one
                seen.add(tuple(arcs.heads))
                parsed = sentence.without_tree()
                attach(parsed.words, *arcs)
                if how.confidence and self.calibration and parsed.words:
                    set_confidences(parsed.words, self.calibration.probabilities(state, doubts))
                if how.nbest:
                    parsed.comments += [f"# rank = {len(seen)}", f"# logprob = {logprob:.4f}"]
                yield parsed
