"""The parser component: a transition-based search, scored by a linear or neural model."""

import math
from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from depparse.batch.batch import Batch, SentenceInfo
from depparse.batch.column import Column, flagged
from depparse.batch.component import DEFAULTS, Component, Options
from depparse.batch.loops import decoded
from depparse.corpus.comments import without_openings
from depparse.corpus.sentence import EMPTY
from depparse.errors import ModelError
from depparse.files.archive import State
from depparse.parser.confidence import Calibration
from depparse.parser.constraints import Constraints
from depparse.parser.joint import parse_and_settle_tags
from depparse.parser.lockstep import Lockstep
from depparse.parser.scheme import Scheme
from depparse.parser.search import arcs_of, parse_greedily, replay, search
from depparse.parser.state_scorer import StateScorer
from depparse.startup import light_dataclass
from depparse.transitions.configuration import Configuration
from depparse.transitions.projectivity import LIFTED, lower, unlifted

if TYPE_CHECKING:
    from depparse.parser.tracing import Tracer


class ParserModel(Protocol):
    """What a parser has learned: it makes the scorer of one batch's configurations."""

    @property
    def needs(self) -> tuple[str, ...]:
        """The columns that it reads."""

    def scorer(self, batch: Batch, scheme: Scheme) -> StateScorer | Lockstep: ...

    def with_probabilities(self, trees: Batch, scheme: Scheme) -> Batch: ...

    def to_state(self) -> State: ...


class _Found(NamedTuple):
    """A finished configuration for the sentence with that number in its batch."""

    sentence: int
    state: Configuration
    neg_logprobs: NDArray[np.float64]
    rank: int
    logprob: float


@light_dataclass
class Parser(Component):
    """The component that gives each sentence a tree, in place of any that it had.

    `inverse_temperature` turns scores into log probabilities, and `calibration` those into
    confidences. With `needs_tags`, it refuses a sentence that has none.
    """

    name = "parser"

    scheme: Scheme
    model: ParserModel
    inverse_temperature: float = 1.0
    calibration: Calibration | None = None
    constraints: Constraints | None = None
    needs_tags: bool = False

    def __post_init__(self) -> None:
        # A model that reads no tags can wait for its tree before it settles the uncertain ones.
        self._settles_tags = bool(self.constraints) and "tags" not in self.model.needs
        self.needs = ("tags", *self.model.needs)
        self.fills = ("heads", "labels", *["tags"] * self._settles_tags)

    def __call__(self, batch: Batch, options: Options = DEFAULTS) -> Batch:
        if self.needs_tags:
            _require_tags(batch)
        parse = partial(self.parse, options=options)
        if self._settles_tags and self.constraints and (candidates := batch.tag_candidates):
            trees = parse_and_settle_tags(parse, batch, candidates, self.constraints)
        else:
            trees = parse(batch)
        if options.probabilities:  # the same column of forms, so that they are not encoded again
            return self.model.with_probabilities(replace(trees, forms=batch.forms), self.scheme)
        return trees

    def scorer(self, batch: Batch) -> StateScorer | Lockstep:
        scorer = self.model.scorer(batch, self.scheme)
        if self.constraints:
            scorer.constrain(self.constraints.mask(batch.tags, self.scheme))
        return scorer

    def parse(self, batch: Batch, options: Options = DEFAULTS) -> Batch:
        """A tree for each sentence under its tags, or with `nbest` several, the best first."""
        batch = batch.without_trees()
        states, scorer = self.scheme.start(batch.lengths.tolist()), self.scorer(batch)
        tracer = None
        if options.trace:
            from depparse.parser.tracing import Tracer

            tracer = Tracer(batch, self.scheme, scorer, self.model)
        if options.beam > 1 or options.nbest or options.confidence:
            return self._search(batch, states, scorer, options, tracer)
        if isinstance(scorer, Lockstep):
            scorer.parse(states, trace=tracer)
        else:
            parse_greedily(states, scorer, tracer)
        if tracer:
            batch = replace(batch, info=list(map(tracer.annotated, batch.info, states)))
        return self.with_arcs(batch, states)

    def with_arcs(self, batch: Batch, states: list[Configuration]) -> Batch:
        """The batch with the arcs of a finished state for each sentence, lifted ones lowered."""
        heads, numbers = arcs_of(states)
        labels = Column.chosen(self.scheme.labels, numbers)
        if LIFTED not in "".join(labels.values):
            return batch.changed(heads=heads, labels=labels, unparsed=False)
        is_lifted = labels.flags(lambda label: LIFTED in label)
        for sentence in flagged(batch.count(is_lifted)).tolist():
            own = slice(first := batch.starts[sentence], first + batch.lengths[sentence])
            tags = decoded(batch.tags.values, batch.tags.codes[own])
            admits = partial(self.constraints.admits, tags) if self.constraints else None
            names = decoded(labels.values, labels.codes[own])
            heads[own] = lower(heads[own].tolist(), names, admits).heads
        return batch.changed(heads=heads, labels=labels.map(unlifted), unparsed=False)

    def _search(
        self,
        batch: Batch,
        starts: list[Configuration],
        scorer: StateScorer | Lockstep,
        options: Options,
        tracer: "Tracer | None",
    ) -> Batch:
        if isinstance(scorer, Lockstep):
            raise ModelError("beams, n-best lists and confidences need a linear or neural model")
        if options.confidence and not self.calibration:
            raise ModelError("the model has no confidences: train it with --dev to calibrate them")
        found = [
            each
            for number, start in enumerate(starts)
            for each in islice(
                self._found(batch, number, start, scorer, options, tracer), options.nbest or 1
            )
        ]
        owners = np.array([each.sentence for each in found], np.intp)
        trees = self.with_arcs(batch.select(owners), [each.state for each in found])
        if options.confidence and self.calibration:
            probabilities = (
                probability
                for each in found
                if each.state.size
                for probability in self.calibration.probabilities(each.state, each.neg_logprobs)
            )
            trees = replace(trees, miscs=list(map(_with_confidence, trees.miscs, probabilities)))
        if options.nbest:
            trees = replace(trees, info=list(map(_ranked, trees.info, found)))
        if tracer:
            states = [each.state for each in found]
            trees = replace(trees, info=list(map(tracer.annotated, trees.info, states)))
        return trees

    def _found(
        self,
        batch: Batch,
        number: int,
        start: Configuration,
        scorer: StateScorer,
        options: Options,
        tracer: "Tracer | None",
    ) -> Iterator[_Found]:
        seen: set[bytes] = set()
        own = batch.select(np.array([number])) if options.nbest else None
        width = max(options.beam, 2 * options.nbest if options.nbest and options.nbest > 1 else 1)
        if not (derivations := search(start, scorer, width, self.inverse_temperature)):
            raise ModelError("the model is damaged: its scores are not numbers")
        for logprob, moves in derivations:
            neg_logprobs = replay(
                state := start.copy(), scorer, moves, self.inverse_temperature, tracer
            )
            heads = self.with_arcs(own, [state]).heads.tobytes() if own else b""
            if heads not in seen:  # lowering can make two trees one
                seen.add(heads)
                yield _Found(number, state, neg_logprobs, len(seen), logprob)

    @classmethod
    def from_state(
        cls, state: State, load_model: Callable[[State, Scheme], ParserModel]
    ) -> "Parser":
        scheme, calibration = Scheme.from_state(state["scheme"]), state["calibration"]
        if not math.isfinite(state["sharpness"]):
            raise ValueError("the inverse temperature is not a number")
        return cls(
            scheme,
            load_model(state["scorers"], scheme),
            float(state["sharpness"]),
            Calibration.from_state(calibration, len(scheme.labels)) if calibration else None,
            Constraints.from_state(state["limits"]) if state["limits"] else None,
            bool(state["needs_tags"]),
        )

    def to_state(self) -> State:
        return {
            "scheme": asdict(self.scheme),
            "scorers": self.model.to_state(),
            "sharpness": self.inverse_temperature,
            "calibration": self.calibration and asdict(self.calibration),
            "limits": self.constraints and self.constraints.to_state(),
            "needs_tags": self.needs_tags,
        }


def _require_tags(batch: Batch) -> None:
    counts = batch.count(batch.tags.flags(lambda tag: tag.pos != EMPTY))
    if len(untagged := np.flatnonzero((counts == 0) & (batch.lengths > 0))):
        sentence = batch.info[untagged[0]].sentence([])
        raise sentence.error("the words have no tags, and the model has no tagger")


def _with_confidence(misc: str, probability: float) -> str:
    return f"Confidence={probability:.3f}" + ("" if misc == EMPTY else f"|{misc}")


def _ranked(info: SentenceInfo, found: _Found) -> SentenceInfo:
    """Adds a tree's rank and score. Only the first opens its paragraph and document."""
    comments = info.comments if found.rank == 1 else without_openings(info.comments)
    ranking = f"# rank = {found.rank}", f"# logprob = {found.logprob:.4f}"
    return info._replace(comments=[*comments, *ranking], rank=found.rank)
