"""What the compiled searches ask of a model: scores for moves and labels, in one batch."""

cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport int32_t, uint8_t, uint32_t

import numpy as np

from depparse.features.hashing cimport LANES, NO_SALTS
from depparse.learning.tables cimport first_maximum
from depparse.parser.mask cimport Barred, ConstraintMask, bars
from depparse.transitions.configuration cimport MOVES, NOTHING, ROOT, Configuration, makes_arc


cdef class StateScorer:
    """Scores the moves and labels of a configuration, and picks the best that are allowed.

    `allowed_labels[1]` flags the labels for arcs from the root, and `[0]` the others'.
    """

    def __init__(self, allowed_labels):
        if len(allowed_labels) != 2 or not allowed_labels.shape[1]:
            raise ValueError("there are no labels")
        self.allowed_labels = allowed_labels
        self.label_scores = np.zeros(allowed_labels.shape[1], np.float32)

    cdef check(self, Configuration state):
        raise NotImplementedError

    cdef prepare(self, Configuration state):
        """Checks and loads what a sentence needs, before it is searched."""
        self.check(state)
        if self.mask is not None:
            self.mask.check(state)

    def constrain(self, ConstraintMask mask not None):
        if mask.labels.shape[1] != self.label_scores.shape[0]:
            raise ValueError("the mask knows other labels")
        self.mask = mask

    cdef bint permits(self, Configuration state, int move) noexcept nogil:
        return state.allows(move) and (self.mask is None or self.mask.permits(state, move))

    cdef void score_moves(self, Configuration state) noexcept nogil:
        pass

    cdef void score_labels(self, Configuration state, int move) noexcept nogil:
        pass

    cdef int best_move(self, Configuration state) noexcept nogil:
        """The best move that breaks no constraint, or at a dead end the best legal one."""
        cdef int forced = state.forced_move()
        if forced != NOTHING:
            return forced
        self.score_moves(state)
        return self.choose_move(state)

    cdef int choose_move(self, Configuration state) noexcept nogil:
        cdef int move, best = NOTHING
        for move in range(MOVES):
            if state.allows(move):
                if best == NOTHING or self.move_scores[move] > self.move_scores[best]:
                    best = move
        cdef int barred = best
        if not self.permits(state, best):
            for move in range(MOVES):
                if self.permits(state, move):
                    if best == barred or self.move_scores[move] > self.move_scores[best]:
                        best = move
        return best

    cdef int best_label(self, Configuration state, int move) noexcept nogil:
        """The best label that breaks no constraint, or 0 for a move that makes no arc."""
        if not makes_arc(move):
            return 0
        self.score_labels(state, move)
        return self.choose_label(state, move)

    cdef int choose_label(self, Configuration state, int move) noexcept nogil:
        cdef const uint8_t* allowed = &self.allowed_labels[<int>(state.arc(move).head == ROOT), 0]
        cdef const float* scores = &self.label_scores[0]
        cdef Py_ssize_t label, best = first_maximum(scores, self.label_scores.shape[0])
        if not allowed[best]:
            for label in range(self.label_scores.shape[0]):
                if allowed[label] and (not allowed[best] or scores[label] > scores[best]):
                    best = label
        if self.mask is None:
            return best
        cdef Barred barred = self.mask.barred(state, move)
        if bars(self.mask, &barred, best):
            if not self.mask.permits(state, move):
                barred.relations[0] = barred.relations[1]  # at least suit the word itself
            for label in range(self.label_scores.shape[0]):
                if allowed[label] and not bars(self.mask, &barred, label):
                    if bars(self.mask, &barred, best) or scores[label] > scores[best]:
                        best = label
        return best

    def permitted_moves(self, Configuration state not None):
        """The legal moves that break no constraint."""
        self.prepare(state)
        return [move for move in range(MOVES) if self.permits(state, move)]

    def scores(self, Configuration state not None):
        """The scores of all four moves, legal or not."""
        self.check(state)
        self.score_moves(state)
        return self.move_scores


@cython.final
cdef class GivenScores(StateScorer):
    """Chooses moves and labels by scores that were computed beforehand, a row for each state."""

    cdef check(self, Configuration state):
        if state.finished():
            raise ValueError("the configuration is final")

    def best_moves(self, states, const float[:, ::1] scores not None):
        if (scores.shape[0], scores.shape[1]) != (len(states), MOVES):
            raise ValueError("the scores do not fit the states")
        cdef Py_ssize_t row, move
        moves = []
        for row, state in enumerate(states):
            self.prepare(<Configuration?>state)
            for move in range(MOVES):
                self.move_scores[move] = scores[row, move]
            moves.append(self.best_move(state))
        return moves

    def best_labels(self, arcs, const float[:, ::1] scores not None):
        """The label for each pair of a state and a legal move that makes an arc."""
        if (scores.shape[0], scores.shape[1]) != (len(arcs), self.label_scores.shape[0]):
            raise ValueError("the scores do not fit the arcs")
        cdef Py_ssize_t row
        labels = []
        for row, (state, move) in enumerate(arcs):
            self.prepare(<Configuration?>state)
            if not (<Configuration>state).allows(move):
                raise ValueError("the move is not legal")
            self.label_scores[:] = scores[row]
            labels.append(self.best_label(state, move))
        return labels


@cython.final
cdef class LinearStateScorer(StateScorer):
    """A state scorer that sums the weights of hashed features."""

    def __init__(self, allowed_labels, move_features, moves, label_features, labels):
        super().__init__(allowed_labels)
        self.move_features, self.label_features = move_features, label_features
        self.move_table, self.label_table = moves.table, labels.table
        self.move_scale, self.label_scale = moves.scale, labels.scale
        if (moves.width, labels.width) != (MOVES, self.label_scores.shape[0]):
            raise ValueError("the tables do not belong to one parser")
        self.sums = np.empty(LANES * max(labels.width, <int>MOVES), np.int32)

    cdef check(self, Configuration state):
        self.move_features.check(state)
        self.label_features.check(state)

    cdef void score_moves(self, Configuration state) noexcept nogil:
        cdef const uint32_t* keys = self.move_features.extract(state, 0, self.move_table.lines)
        self.move_table.score(keys, self.move_features.size, &self.sums[0])
        self._take_moves(&self.sums[0])

    cdef void score_labels(self, Configuration state, int move) noexcept nogil:
        cdef const uint32_t* keys = self.label_features.extract(state, move, self.label_table.lines)
        self.label_table.score(keys, self.label_features.size, &self.sums[0])
        self._take_labels(&self.sums[0])

    cdef void best_moves(self, PyObject** states, int lanes, uint32_t* moves) noexcept nogil:
        """As `best_move`, for up to LANES states that each have a choice."""
        cdef const uint32_t* keys = self.move_features.extract_lanes(states, NO_SALTS, lanes)
        self.move_table.score_lanes(keys, self.move_features.size, lanes, &self.sums[0])
        cdef int lane
        for lane in range(lanes):
            self._take_moves(&self.sums[lane * MOVES])
            moves[lane] = self.choose_move(<Configuration>states[lane])

    cdef void best_labels(
        self, PyObject** states, const uint32_t* moves, int lanes, int* labels
    ) noexcept nogil:
        """As `best_label`, for moves that make arcs. There are LANES `moves`, in use or not."""
        cdef const uint32_t* keys = self.label_features.extract_lanes(states, moves, lanes)
        self.label_table.score_lanes(keys, self.label_features.size, lanes, &self.sums[0])
        cdef int lane
        for lane in range(lanes):
            self._take_labels(&self.sums[lane * self.label_table.width])
            labels[lane] = self.choose_label(<Configuration>states[lane], moves[lane])

    cdef void _take_moves(self, const int32_t* sums) noexcept nogil:
        cdef int move
        for move in range(MOVES):
            self.move_scores[move] = sums[move] * self.move_scale

    cdef void _take_labels(self, const int32_t* sums) noexcept nogil:
        cdef float* scores = &self.label_scores[0]
        cdef float scale = self.label_scale
        cdef int label
        for label in range(self.label_table.width):
            scores[label] = sums[label] * scale
