"""The compiled loop for linear models: extract, score, take the best legal move."""

from libc.stdint cimport int32_t, uint8_t

import numpy as np

from depparse.features.extractor cimport Extractor
from depparse.learning.tables cimport WeightTable
from depparse.transitions.arc_eager cimport (
    LEFT_ARC, MOVES, NOTHING, RIGHT_ARC, ROOT, Configuration
)


def parse_greedily(
    states,
    Extractor move_features not None,
    WeightTable move_table not None,
    Extractor label_features not None,
    WeightTable label_table not None,
    const uint8_t[:, ::1] allowed_labels not None,
):
    """Run each configuration to its end. `allowed_labels[1]` is for arcs from the root."""
    if (move_table.width, allowed_labels.shape[0], allowed_labels.shape[1]) != (
        MOVES, 2, label_table.width
    ):
        raise ValueError("the tables do not belong to one parser")
    cdef int32_t[::1] scores = np.empty(max(label_table.width, <int>MOVES), np.int32)
    cdef Configuration state
    cdef int move, label
    for state in states:
        move_features.check(state)
        label_features.check(state)
        with nogil:
            while not state.finished():
                move, label = state.forced_move(), 0
                if move == NOTHING:
                    move_table.score(
                        move_features.extract(state, 0), move_features.size, &scores[0]
                    )
                    move = _best_move(state, &scores[0])
                if move == LEFT_ARC or move == RIGHT_ARC:
                    label_table.score(
                        label_features.extract(state, move), label_features.size, &scores[0]
                    )
                    label = _best_label(
                        &allowed_labels[<int>(state.front == ROOT), 0],
                        &scores[0],
                        label_table.width,
                    )
                state.perform(move, label)


cdef inline int _best_move(Configuration state, const int32_t* scores) noexcept nogil:
    cdef int move, best = NOTHING
    for move in range(MOVES):
        if state.allows(move) and (best == NOTHING or scores[move] > scores[best]):
            best = move
    return best


cdef inline int _best_label(
    const uint8_t* allowed, const int32_t* scores, int labels
) noexcept nogil:
    cdef int label, best = 0
    for label in range(1, labels):
        if allowed[label] and (not allowed[best] or scores[label] > scores[best]):
            best = label
    return best
