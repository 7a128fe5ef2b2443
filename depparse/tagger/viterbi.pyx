"""The most probable path through a bigram hidden Markov model."""

from libc.math cimport INFINITY

import numpy as np


def best_path(const float[:, ::1] transitions not None, const float[:, ::1] emissions not None):
    """The state of each word, from log probabilities.

    transitions: (states + 1, states + 1), from row to column; the last is the sentence's edge
    emissions: (words, states), where -inf rules a state out and saves the work on it
    """
    cdef int words = emissions.shape[0], edge = emissions.shape[1]
    if transitions.shape[0] != edge + 1 or transitions.shape[1] != edge + 1:
        raise ValueError("the transitions and the emissions have different states")
    path = np.zeros(words, np.int32)
    cdef int[::1] states = path
    cdef int[:, ::1] back = np.zeros((words + 1, edge + 1), np.int32)
    cdef int[:, ::1] alive = np.full((2, edge + 1), edge, np.int32)
    cdef double[:, ::1] scores = np.zeros((2, edge + 1))
    cdef int word, state, index, previous, old = 0, old_count = 1, count
    cdef double emission, best, score
    with nogil:
        for word in range(words + 1):
            count = 0
            for state in range(edge + 1):
                if (state == edge) != (word == words):
                    continue
                emission = 0 if word == words else emissions[word, state]
                if emission == -INFINITY:
                    continue
                best = -INFINITY
                for index in range(old_count):
                    previous = alive[old, index]
                    score = scores[old, previous] + transitions[previous, state]
                    if score > best:
                        best, back[word, state] = score, previous
                scores[1 - old, state], alive[1 - old, count] = best + emission, state
                count += 1
            old, old_count = 1 - old, count
        state = edge
        for word in range(words, 0, -1):
            state = states[word - 1] = back[word, state]
    return path
