"""The loops over every word of a batch: measures of its trees, and the best series of IOB2 tags."""

import numpy as np

cdef int MAX_DEPTH = 64  # a walk to the root stops here, which keeps any tree's cost linear
cdef long long NEVER = -(1LL << 60)


def subtrees(const Py_ssize_t[::1] heads not None):
    """Each word's depth, and the first and last row of its subtree. A root is its own head."""
    cdef Py_ssize_t size = heads.shape[0], row, node
    results = np.zeros(size, np.intp), np.arange(size), np.arange(size)
    cdef Py_ssize_t[::1] depths = results[0], firsts = results[1], lasts = results[2]
    for row in range(size):
        if not 0 <= heads[row] < size:
            raise ValueError("a head is out of range")
    for row in range(size):
        node = row
        while heads[node] != node and depths[row] < MAX_DEPTH:
            node = heads[node]
            depths[row] += 1
            firsts[node], lasts[node] = min(firsts[node], row), max(lasts[node], row)
    return results


def best_tags(
    const int[:, ::1] scores not None,
    const int[:, ::1] transitions not None,
    const unsigned char[::1] follows not None,
):
    """The Viterbi path over tags in which 0 is O, 2t + 1 is B and 2t + 2 is I, for type t.

    A row that `follows` none has O before it. Scores are lowered by half of the best one after
    the same tag, as a classifier of single tags does not make them comparable across contexts.
    """
    cdef Py_ssize_t size = scores.shape[0], width = scores.shape[1], row, tag, before, best = 0
    shapes = follows.shape[0], transitions.shape[0], transitions.shape[1], width % 2
    if shapes != (size, width, width, 1):
        raise ValueError("the scores do not fit the tags")
    path = np.zeros(size, np.intp)
    cdef Py_ssize_t[::1] tags = path
    cdef int[:, ::1] back = np.zeros((size, width), np.int32)
    cdef long long[:, ::1] totals = np.zeros((3, width), np.longlong)
    cdef long long[::1] old = totals[0], new = totals[1], own = totals[2]
    cdef long long top, total
    cdef Py_ssize_t context
    for row in range(size):
        new[:] = NEVER
        for before in range(width):
            if old[before] == NEVER or (before != best and not follows[row]):
                continue
            context, top = before if follows[row] else 0, NEVER
            for tag in range(width):
                own[tag] = <long long>scores[row, tag] + transitions[context, tag]
                if tag and tag % 2 == 0 and context != tag and context != tag - 1:
                    own[tag] = NEVER
                top = max(top, own[tag])
            for tag in range(width):
                total = old[before] + own[tag] - top // 2
                if own[tag] != NEVER and total > new[tag]:
                    new[tag], back[row, tag] = total, before
        best = 0
        for tag in range(width):
            old[tag] = new[tag]
            if new[tag] > new[best]:
                best = tag
    for row in range(size - 1, -1, -1):
        tags[row], best = best, back[row, best]
    return path
