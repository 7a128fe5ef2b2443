"""Scores rows of numeric features: by a network over their bins, or by binary trees."""

from libc.math cimport isfinite
from libc.string cimport memset

import numpy as np

cdef enum:
    LANES = 8  # examples that descend a tree side by side, so that none waits for memory
    EDGES = 16
    MAX_UNITS = 256

MAX_EDGES = EDGES


def network_scores(
    const float[:, ::1] examples not None,
    const float[:, ::1] edges not None,
    const short[:, ::1] hidden not None,
    const float[::1] outputs not None,
):
    """Sums the `hidden` row of each feature's bin, and weighs the rectified sums by `outputs`."""
    cdef Py_ssize_t width = examples.shape[1], units = len(outputs), row, feature, place, unit
    if (edges.shape[0], edges.shape[1], hidden.shape[1]) != (width, EDGES, units):
        raise ValueError("the network does not fit the examples")
    cdef int[::1] starts = np.zeros(width + 1, np.intc)
    for feature in range(width):
        starts[feature + 1] = starts[feature] + 1
        for place in range(EDGES):
            starts[feature + 1] += isfinite(edges[feature, place]) != 0
    if starts[width] != hidden.shape[0] or not 0 < units <= MAX_UNITS:
        raise ValueError("the network does not fit the examples")
    result = np.zeros(examples.shape[0])
    cdef double[::1] scores = result
    cdef short[MAX_UNITS] sums
    cdef const short* own
    cdef const float* limits
    cdef float value
    cdef double score
    cdef int chosen
    for row in range(examples.shape[0]):
        memset(sums, 0, sizeof(sums))
        for feature in range(width):
            value, limits, chosen = examples[row, feature], &edges[feature, 0], starts[feature]
            for place in range(EDGES):
                chosen += value > limits[place]
            own = &hidden[min(chosen, starts[feature + 1] - 1), 0]
            for unit in range(units):
                sums[unit] += own[unit]
        score = 0
        for unit in range(units):
            score += max(sums[unit], <short>0) * outputs[unit]
        scores[row] = score
    return result


def leaf_sums(
    const float[:, ::1] examples not None,
    const unsigned short[:, ::1] features not None,
    const float[:, ::1] thresholds not None,
    const float[:, ::1] leaves not None,
):
    """A tree is a row of each of the last three. Node n has the children 2n + 1 and 2n + 2."""
    cdef Py_ssize_t count = examples.shape[0], inner = features.shape[1], start, tree, lane, level
    shape = features.shape[0], inner
    if (
        shape != (thresholds.shape[0], thresholds.shape[1])
        or shape != (leaves.shape[0], leaves.shape[1] - 1)
        or inner & (inner + 1)
        or np.asarray(features).max(initial=0) >= examples.shape[1]
    ):
        raise ValueError("the trees do not fit the examples")
    sums = np.zeros(count + LANES)
    cdef double[::1] totals = sums
    cdef const float* rows[LANES]
    cdef size_t[LANES] nodes
    cdef size_t node
    cdef const unsigned short* tested
    cdef const float* limits
    for start in range(0, count, LANES):
        for lane in range(LANES):
            rows[lane] = &examples[min(start + lane, count - 1), 0]
        for tree in range(features.shape[0]):
            tested, limits, level = &features[tree, 0], &thresholds[tree, 0], inner
            for lane in range(LANES):
                nodes[lane] = 0
            while level:
                level >>= 1
                for lane in range(LANES):
                    node = nodes[lane]
                    nodes[lane] = 2 * node + 1 + (rows[lane][tested[node]] > limits[node])
            for lane in range(LANES):
                totals[start + lane] += leaves[tree, nodes[lane] - inner]
    return sums[:count]
