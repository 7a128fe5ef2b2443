"""The loop for any classifier: many sentences advance together, and share each call to it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from depparse.features.attributes import Hashes
from depparse.features.extractor import Extractor
from depparse.learning.scorer import Scorer
from depparse.parser.referee import Referee
from depparse.transitions.arc_eager import Configuration
from depparse.transitions.derivation import LEFT_ARC, RIGHT_ARC

# Sees each choice before it is made: the configuration, its packed keys, the moves' scores.
Observer = Callable[[Configuration, bytes, list[float]], None]


@dataclass
class Lockstep:
    allowed_labels: NDArray[np.uint8]
    move_features: Extractor
    moves: Scorer
    label_features: Extractor
    labels: Scorer
    referee: Referee | None = None

    def obey(self, referee: Referee) -> None:
        self.referee = referee

    def parse(self, states: Sequence[Configuration], observe: Observer | None = None) -> None:
        while states := [state for state in states if not state.is_final()]:
            rows = [self.move_features.packed_keys(state) for state in states]
            move_scores = self.moves.scores(unpack(rows, self.move_features.size)).tolist()
            arcs = []
            for state, row, scores in zip(states, rows, move_scores, strict=True):
                legal = self.referee.open_moves(state) if self.referee else state.legal_moves()
                if observe and len(legal) > 1:
                    observe(state, row, scores)
                move = max(legal, key=scores.__getitem__)
                if move in (LEFT_ARC, RIGHT_ARC):
                    arcs.append((state, move))
                else:
                    state.apply(move)
            if arcs:
                self._make_arcs(arcs)

    def _make_arcs(self, arcs: list[tuple[Configuration, int]]) -> None:
        rows = [self.label_features.packed_keys(state, move) for state, move in arcs]
        scores = self.labels.scores(unpack(rows, self.label_features.size))
        allowed = self.allowed_labels[[int(state.front == 0) for state, _ in arcs]]
        if self.referee:
            kept = allowed > [self.referee.barred_labels(state, move) for state, move in arcs]
            allowed = np.where(kept.any(axis=1, keepdims=True), kept, allowed)
        labels = np.where(allowed, scores, -np.inf).argmax(axis=1).tolist()
        for (state, move), label in zip(arcs, labels, strict=True):
            state.apply(move, label)


def unpack(rows: Sequence[bytes], templates: int) -> Hashes:
    return np.frombuffer(b"".join(rows), np.uint32).reshape(-1, templates)
