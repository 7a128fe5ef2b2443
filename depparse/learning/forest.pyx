"""Sums the leaves that examples reach in complete binary trees."""

import numpy as np

cdef enum:
    LANES = 8  # examples that descend a tree side by side, so that none waits for memory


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
