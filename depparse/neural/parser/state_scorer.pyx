"""Scores a configuration from vectors that were projected once a word."""

cimport cython
from libc.math cimport INFINITY, exp
from libc.string cimport memcpy

import numpy as np

from depparse.features.extractor cimport Extractor
from depparse.neural.parser.head_probabilities cimport (
    GATHERED, PADDING, SUM_LANES, HeadProbabilities, add_scaled_rows, score_rectified
)
from depparse.parser.state_scorer cimport StateScorer
from depparse.transitions.configuration cimport MOVES, NOTHING, ROOT, Configuration
from depparse.transitions.arc_eager cimport Oracle

cdef enum:
    SPECIAL = 2  # rows before the words': the root's, then that of a missing word

SPECIAL_ROWS, LABEL_PADDING = SPECIAL, PADDING


@cython.final
cdef class NeuralStateScorer(StateScorer):
    """A state scorer with one hidden layer for moves, and one for labels.

    `features` gives a row for each of `words`' positions, and then a value for each of `facts`.

    `project(first, least)` gives `words` and `ends`: the special rows, and then those of at least
    so many words from the first. A block at a time stays in the processor's cache.

    words: (rows, positions, hidden); facts: (facts, values, hidden); moves: (4, hidden)
    ends: (rows, 2, label hidden), for a word as a head and as a dependent
    labels: (label hidden + 1, labels), of which the last row is the bias. It may be padded
    """

    cdef public HeadProbabilities head_probabilities  # not used in training
    cdef Extractor features
    cdef const float[:, :, ::1] words, facts, ends
    cdef const float[:, ::1] moves, labels
    cdef float[::1] hidden, sums
    cdef int[::1] rows
    cdef object project
    cdef Py_ssize_t first, stop  # the words that `words` and `ends` now hold

    def __init__(self, allowed_labels, Extractor features not None, project, facts, moves, labels):
        super().__init__(allowed_labels)
        self.features, self.project, self.stop = features, project, -1
        self.facts, self.moves, self.labels = facts, moves, labels
        size = moves.shape[1]
        if (
            (size % SUM_LANES, facts.shape[2], len(moves)) != (0, size, MOVES)
            or labels.shape[1] < allowed_labels.shape[1]
            or features.readers.shape[0] > GATHERED
            or not (size and facts.shape[1])
        ):
            raise ValueError("the network's layers do not fit together")
        self.hidden, self.sums = np.empty(size, np.float32), np.empty(labels.shape[1], np.float32)
        self.rows = np.empty(features.readers.shape[0], np.int32)

    cdef check(self, Configuration state):
        self.features.check(state)
        if not self.first <= state.first_row <= self.stop - state.size:
            self._load(state.first_row, state.size)
        if self.head_probabilities is not None:
            self.head_probabilities.load(state)

    cdef _load(self, Py_ssize_t first, Py_ssize_t least):
        words, ends = self.project(first, least)
        if (
            words.shape[1:] != (self.rows.shape[0] - self.facts.shape[0], self.hidden.shape[0])
            or ends.shape != (len(words), 2, self.labels.shape[0] - 1)
            or len(words) < least + SPECIAL
        ):
            raise ValueError("the network's layers do not fit together")
        self.stop = -1
        self.words, self.ends = words, ends
        self.first, self.stop = first, first + len(words) - SPECIAL

    cdef void score_moves(self, Configuration state) noexcept nogil:
        cdef Py_ssize_t slot, unit, size = self.hidden.shape[0], positions = self.words.shape[1]
        cdef float* hidden = &self.hidden[0]
        cdef const float* added[GATHERED]
        cdef float[GATHERED] ones
        cdef unsigned int row
        self.features.read_atoms(state)
        for unit in range(size):
            hidden[unit] = 0
        for slot in range(self.rows.shape[0]):
            row = self.features.values[slot] + SPECIAL  # the two special values wrap to 0 and 1
            if slot < positions:
                row -= self.first * (row >= SPECIAL)
                row = min(row, <unsigned int>self.words.shape[0] - 1)
                added[slot] = &self.words[row, slot, 0]
            else:
                row = min(row, <unsigned int>self.facts.shape[1] - 1)
                added[slot] = &self.facts[slot - positions, row, 0]
            self.rows[slot] = row + self.first * (slot < positions and row >= SPECIAL)
            ones[slot] = 1
        add_scaled_rows(added, ones, self.rows.shape[0], size, hidden)
        score_rectified(hidden, &self.moves[0, 0], MOVES, size, self.move_scores)
        if self.head_probabilities is not None:
            self.head_probabilities.subtract_costs(state, self.move_scores)

    cdef void score_labels(self, Configuration state, int move) noexcept nogil:
        cdef int head = state.arc(move).head, word = state.arc(move).word
        cdef int first = state.first_row - self.first + SPECIAL - 1
        cdef const float* above = &self.ends[0 if head == ROOT else first + head, 0, 0]
        cdef const float* below = &self.ends[first + word, 1, 0]
        cdef Py_ssize_t unit, size = self.ends.shape[2], count = self.labels.shape[1], active = 0
        cdef const float* rows[GATHERED]
        cdef float[GATHERED] values
        memcpy(&self.sums[0], &self.labels[size, 0], count * sizeof(float))
        for unit in range(size):
            rows[active], values[active] = &self.labels[unit, 0], above[unit] + below[unit]
            active += values[active] > 0
            if active == GATHERED or unit + 1 == size:
                add_scaled_rows(rows, values, active, count, &self.sums[0])
                active = 0
        memcpy(&self.label_scores[0], &self.sums[0], self.label_scores.shape[0] * sizeof(float))

    def explore(self, states, oracles, const double[::1] draws not None, bint exploration):
        """Parse, drawing each move by its probability: among the best, or all with `exploration`.

        Gives each choice's rows, and for each move 0 if illegal, 1 if costly, 2 if of least cost.
        """
        choices = np.empty((draws.shape[0], self.rows.shape[0]), np.int32)
        grades = np.zeros((draws.shape[0], MOVES), np.int8)
        cdef int[:, ::1] rows = choices
        cdef signed char[:, ::1] grade = grades
        cdef Configuration state
        cdef Oracle oracle
        cdef int move, step = 0
        for state, oracle in zip(states, oracles):
            self.check(state)
            (<Oracle?>oracle).check(state)
            while not state.finished() and step < draws.shape[0]:
                move = state.forced_move()
                if move == NOTHING:
                    self.score_moves(state)
                    rows[step, :] = self.rows
                    _grade_moves(oracle, state, &grade[step, 0])
                    move = _draw(self.move_scores, &grade[step, 0], 2 - exploration, draws[step])
                    step += 1
                state.perform(move, 0)
        return choices[:step], grades[:step]


cdef void _grade_moves(Oracle oracle, Configuration state, signed char* grades) noexcept:
    cdef int[MOVES] costs
    cdef int move, least = state.size + 1
    for move in range(MOVES):
        costs[move] = oracle.cost(state, move) if state.allows(move) else state.size + 2
        least = min(least, costs[move])
    for move in range(MOVES):
        grades[move] = state.allows(move) + (costs[move] == least)


cdef int _draw(const float* scores, const signed char* grades, int worst, double draw) noexcept:
    cdef double top = -INFINITY, total = 0
    cdef int move, last = 0
    for move in range(MOVES):
        if grades[move] >= worst:
            top, last = max(top, scores[move]), move
    for move in range(MOVES):
        total += exp(scores[move] - top) if grades[move] >= worst else 0
    draw *= total
    for move in range(last):
        if grades[move] >= worst:
            draw -= exp(scores[move] - top)
            if draw < 0:
                return move
    return last
