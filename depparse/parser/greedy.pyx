"""The compiled loop: take the best legal move, until the sentence is parsed."""

from depparse.parser.guide cimport Guide
from depparse.transitions.arc_eager cimport Configuration

import numpy as np


def parse_greedily(states, Guide guide not None):
    cdef Configuration state
    cdef int move
    for state in states:
        guide.prepare(state)
        with nogil:
            while not state.finished():
                move = guide.best_move(state)
                state.perform(move, guide.best_label(state, move))


def arcs_of(list states not None):
    """A row of heads and a row of labels, for the words of one state after another."""
    cdef Configuration state
    result = np.empty((2, sum([item.size for item in states])), np.intp)
    cdef Py_ssize_t[:, ::1] arcs = result
    cdef Py_ssize_t row = 0
    cdef int word
    for state in states:
        for word in range(1, state.size + 1):
            arcs[0, row], arcs[1, row] = state.nodes[word].head, state.nodes[word].label
            row += 1
    return result
