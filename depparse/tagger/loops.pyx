"""The taggers' loops: the Viterbi search, a draft's columns, and the search for uncertain tags."""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t, uint8_t, uint32_t

import numpy as np

ctypedef fused Score:
    int32_t
    float

cdef enum:
    BUCKETS = 3

cdef double[BUCKETS] MARGINS = [0.3, 0.7, 1.1]  # between two drafts; a bucket is those exceeded
CERTAIN = BUCKETS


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


def draft_table(
    const Score[:, ::1] scores not None,
    double scale,
    const uint8_t[::1] is_verb not None,
    const uint32_t[::1] words not None,
    const int[::1] segments not None,
):
    """Five columns: the best class and the second, from 1, the bucket of the lead, and two verbs.

    The verbs are the nearest of the segment: the word of one before, and the class of one after.
    The first of equal scores wins, and a CERTAIN class has no second.
    """
    cdef Py_ssize_t row, label, best, second, size = scores.shape[0], width = scores.shape[1]
    if not width or (len(is_verb), len(words), len(segments)) != (width, size, size):
        raise ValueError("the arrays do not fit together")
    result = np.empty((5, size), np.uint32)
    cdef uint32_t[:, ::1] columns = result
    cdef const Score* own
    cdef Score bar
    cdef uint32_t bucket, verb = 0
    cdef double lead = INFINITY
    for row in range(size):
        own, best, second = &scores[row, 0], 0, 0
        if width > 1:
            best = own[1] > own[0]
            second = 1 - best
            bar = own[second]
            for label in range(2, width):
                if own[label] > bar:
                    best, second = (label, best) if own[label] > own[best] else (best, label)
                    bar = own[second]
            lead = scale * own[best] - scale * own[second]
        bucket = (lead > MARGINS[0]) + (lead > MARGINS[1]) + (lead > MARGINS[2])
        columns[0, row], columns[2, row] = best + 1, bucket
        columns[1, row] = (second + 1) * (bucket < BUCKETS)
        columns[3, row] = verb = verb if row and segments[row] == segments[row - 1] else 0
        verb = words[row] if is_verb[best] else verb
    for row in range(size - 1, -1, -1):
        verb = verb if row + 1 < size and segments[row] == segments[row + 1] else 0
        columns[4, row] = verb
        verb = columns[0, row] if is_verb[columns[0, row] - 1] else verb
    return result


def capital_shares(
    const uint32_t[::1] forms not None,
    const uint32_t[::1] lower not None,
    const int[::1] segments not None,
):
    """For each word, the share of its sentence's words that have capitals: none, some or most."""
    cdef Py_ssize_t row, own, first = 0, capitals = 0, size = len(segments)
    if (len(forms), len(lower)) != (size, size):
        raise ValueError("the arrays do not fit together")
    result = np.empty(size, np.uint32)
    cdef uint32_t[::1] shares = result
    for row in range(size):
        capitals += forms[row] != lower[row]
        if row + 1 == size or segments[row + 1] != segments[row]:
            for own in range(first, row + 1):
                shares[own] = (capitals > 0) + (2 * capitals > row + 1 - first)
            first, capitals = row + 1, 0
    return result


def uncertain_places(
    const Py_ssize_t[:] rows not None,
    const Py_ssize_t[:] pos not None,
    const uint8_t[::1] is_open not None,
):
    """The places of the candidate tags of each word whose part of speech is uncertain.

    A candidate has its word's row in `rows`, which are sorted, and its part of speech in `pos`.
    Only a word that `is_open` to tagging counts.
    """
    cdef Py_ssize_t place, first = 0, size = len(rows)
    cdef bint differs = False
    cdef list found = []
    if len(pos) != size:
        raise ValueError("the arrays do not fit together")
    for place in range(size):
        if not 0 <= rows[place] < len(is_open):
            raise IndexError("a row lies outside the flags")
        differs |= pos[place] != pos[first]
        if place + 1 == size or rows[place + 1] != rows[place]:
            if differs and is_open[rows[place]]:
                found.extend(range(first, place + 1))
            first, differs = place + 1, False
    return np.array(found, np.intp)
