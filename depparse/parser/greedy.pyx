"""The compiled loop: take the best legal move, until the sentence is parsed."""

from depparse.parser.guide cimport Guide
from depparse.transitions.arc_eager cimport Configuration


def parse_greedily(states, Guide guide not None):
    cdef Configuration state
    cdef int move
    for state in states:
        guide.prepare(state)
        with nogil:
            while not state.finished():
                move = guide.best_move(state)
                state.perform(move, guide.best_label(state, move))
