"""Head selection (Zhang, Cheng and Lapata 2017), used to steer the transition parser.

The network also predicts each word's head directly. A move loses score for each such arc that it
would put out of reach: the dynamic oracle's cost, expected under those probabilities.
"""

cimport cython
from libc.math cimport INFINITY, expf, sqrtf
from libc.string cimport memset

import numpy as np

from depparse.transitions.configuration cimport (
    LEFT_ARC, NOTHING, REDUCE, RIGHT_ARC, ROOT, SHIFT, Configuration
)

cdef enum:
    MAX_WORDS = 1_000  # the table is quadratic, so longer sentences go without
    REACH = 11  # heads further off than this are all alike

# The class of each distance from -REACH to REACH.
DISTANCE_BUCKETS = (0, 1, 1, 1, 1, 2, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 12, 13, 13, 13, 13, 14)
cdef int[2 * REACH + 1] BUCKETS = DISTANCE_BUCKETS

cdef float WEIGHT = 2  # of one arc, against the moves' own scores


@cython.final
cdef class HeadProbabilities:
    """The probability of each head for each word, a sentence at a time.

    `vectors` is (words, 2, width): each word of the batch as a dependent and as a head.
    `distances` is (words, buckets): what a word adds for a head at each distance.
    """

    def __init__(self, const float[:, :, ::1] vectors not None, const float[:, :] distances=None):
        if vectors.shape[1] != 2 or not vectors.shape[2]:
            raise ValueError("the network's layers do not fit together")
        if distances is not None and (distances.shape[0], distances.shape[1]) != (
            vectors.shape[0], BUCKETS[2 * REACH] + 1
        ):
            raise ValueError("the network's layers do not fit together")
        self.vectors, self.distances, self.first_row = vectors, distances, NOTHING
        self.probabilities = None

    def table(self, Configuration state not None):
        """(words, words + 1) probabilities for this state's sentence, unless it is too long."""
        self.load(state)
        if state.size > MAX_WORDS:
            return None
        return np.array(self.probabilities[1:state.size + 1, :state.size + 1])

    cdef load(self, Configuration state):
        """Work out `probabilities[word, head]` for this sentence. The root's own row stays zero."""
        if <Py_ssize_t>state.first_row + state.size > self.vectors.shape[0]:
            raise ValueError("the configuration lies outside this batch")
        if state.size > MAX_WORDS or (state.first_row, state.size) == (self.first_row, self.size):
            return
        self.first_row, self.size = state.first_row, state.size
        cdef int word, head, unit, bucket, before = self.first_row - 1
        cdef int width = self.vectors.shape[2], padded = (self.size // PADDING + 1) * PADDING
        if self.probabilities is None or self.probabilities.shape[1] < padded:
            self.probabilities = np.empty((padded, padded), np.float32)
            self.as_heads = np.zeros((width, padded), np.float32)
        for head in range(1, self.size + 1):
            for unit in range(width):
                self.as_heads[unit, head] = self.vectors[before + head, 1, unit]
        cdef float top, total, scale = sqrtf(width)
        cdef float* row
        memset(&self.probabilities[<int>ROOT, 0], 0, padded * sizeof(float))
        for word in range(1, self.size + 1):
            row, top, total = &self.probabilities[word, 0], -INFINITY, 0
            memset(row, 0, padded * sizeof(float))
            self._add_products(&self.vectors[before + word, 0, 0], padded, row)
            for head in range(1, self.size + 1):
                row[head] /= scale
                if self.distances is not None:
                    bucket = BUCKETS[min(max(head - word + REACH, 0), 2 * REACH)]
                    row[head] += self.distances[before + word, bucket]
                top = max(top, row[head])
            for head in range(1, self.size + 1):
                row[head] = expf(row[head] - top)
                total += row[head]
            for head in range(1, self.size + 1):
                row[head] /= total
            row[<int>ROOT], row[word] = row[word], 0  # a root was trained to choose itself

    cdef void _add_products(self, const float* dependent, Py_ssize_t size, float* sums) noexcept:
        """Adds a dependent's dot product with each head, all side by side."""
        cdef const float* rows[GATHERED]
        cdef Py_ssize_t unit, count, first = 0
        while (count := min(self.as_heads.shape[0] - first, <Py_ssize_t>GATHERED)) > 0:
            for unit in range(count):
                rows[unit] = &self.as_heads[first + unit, 0]
            add_scaled_rows(rows, dependent + first, count, size, sums)
            first += count

    cdef void subtract_costs(self, Configuration state, float* scores) noexcept nogil:
        cdef int word, s = state.top, q = state.front
        if state.size > MAX_WORDS or s == NOTHING or q == NOTHING:
            return
        cdef float s_dependents = 0, s_heads = 0, q_dependents = 0, q_before = 0, q_after = 0
        for word in range(state.size + 1):
            if state.is_queued(word):
                s_dependents += self.probabilities[word, s]
                s_heads += self.probabilities[s, word]
                q_after += self.probabilities[q, word]
            elif state.nodes[word].stacked:
                q_dependents += self.probabilities[word, q] * (state.nodes[word].head == NOTHING)
                q_before += self.probabilities[q, word]
        scores[<int>SHIFT] -= WEIGHT * (q_dependents + q_before)
        scores[<int>REDUCE] -= WEIGHT * s_dependents
        scores[<int>LEFT_ARC] -= WEIGHT * (s_dependents + s_heads - self.probabilities[s, q])
        scores[<int>RIGHT_ARC] -= WEIGHT * (
            q_dependents + q_before + q_after - self.probabilities[q, s]
        )
