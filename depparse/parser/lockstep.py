"""Greedy parsing with any classifier: many sentences advance together, and share each call."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from depparse.features.attributes import Hashes
from depparse.features.extractor import Extractor
from depparse.learning.classifier import Classifier
from depparse.parser.mask import ConstraintMask
from depparse.parser.state_scorer import GivenScores
from depparse.transitions.configuration import Configuration

# Sees each choice before it is made: the configuration, its packed keys, the moves' scores.
Observer = Callable[[Configuration, bytes, list[float]], None]
MoveObserver = Callable[[Configuration, int, int], None]  # sees each move and its label


@dataclass
class Lockstep:
    """The search for classifiers that have no compiled table, and for exploration in training."""

    chooser: GivenScores
    move_features: Extractor
    moves: Classifier
    label_features: Extractor
    labels: Classifier

    def constrain(self, mask: ConstraintMask) -> None:
        self.chooser.constrain(mask)

    def parse(
        self,
        states: Sequence[Configuration],
        observe: Observer | None = None,
        trace: MoveObserver | None = None,
    ) -> None:
        make = partial(_make_move, trace)
        while states := [state for state in states if not state.is_final()]:
            rows = [self.move_features.packed_keys(state) for state in states]
            scores = self.moves.scores(unpack(rows, self.move_features.size))
            moves, arcs = self.chooser.best_moves(states, _ranks(scores)), []
            for state, row, own, move in zip(states, rows, scores.tolist(), moves, strict=True):
                if observe and len(state.legal_moves()) > 1:
                    observe(state, row, own)
                if state.dependent(move):
                    arcs.append((state, move))
                else:
                    make(state, move, 0)
            if arcs:
                self._make_arcs(arcs, make)

    def _make_arcs(self, arcs: list[tuple[Configuration, int]], make: MoveObserver) -> None:
        rows = [self.label_features.packed_keys(state, move) for state, move in arcs]
        scores = self.labels.scores(unpack(rows, self.label_features.size))
        labels = self.chooser.best_labels(arcs, _ranks(scores))
        for (state, move), label in zip(arcs, labels, strict=True):
            make(state, move, label)

    def scores(self, state: Configuration) -> list[float]:
        keys = unpack([self.move_features.packed_keys(state)], self.move_features.size)
        return list(map(float, self.moves.scores(keys)[0]))

    def permitted_moves(self, state: Configuration) -> list[int]:
        return self.chooser.permitted_moves(state)


def _make_move(trace: MoveObserver | None, state: Configuration, move: int, label: int) -> None:
    if trace:
        trace(state, move, label)
    state.apply(move, label)


def _ranks(scores: NDArray[Any]) -> NDArray[np.float32]:
    """Numbers in the same order as each row's scores. Rounding those would make false ties."""
    return -np.argsort(np.argsort(-scores, kind="stable")).astype(np.float32)


def unpack(rows: Sequence[bytes], templates: int) -> Hashes:
    return np.frombuffer(b"".join(rows), np.uint32).reshape(-1, templates)
