# distutils: language = c++
"""Sums and maxima over a packed forest, each edge worked out once from its parts."""

cimport cython
from libc.math cimport INFINITY, exp, fabs, log1p
from libcpp.pair cimport pair
from libcpp.vector cimport vector

import math

import numpy as np

from pcfg.parsers.base cimport NONE
from pcfg.parsers.chart cimport ChartParser, Way

cdef enum:
    UNSEEN, OPEN, DONE

cdef enum:
    MAX_SWEEPS = 100_000

cdef double SETTLED = 1e-13, STILL_GROWING = 1e-6, HUGE = 700


@cython.final
cdef class PackedForest(ChartParser):
    """A chart that keeps every way to build each edge.

    `order` has the goal's edges, parts before wholes, except around a cycle.

    A cycle stays within one span, so each span's edges are swept until they settle.
    """

    cdef int[::1] order, span_ends
    cdef readonly bint is_cyclic

    def run(self):
        """Fill the chart, then leave each edge's best score and way in its item."""
        ChartParser.run(self)
        if self.goal != NONE:
            self._order_edges()
            self._evaluate(summing=False)

    def total_logprob(self):
        return self._evaluate(summing=True) if self.goal != NONE else -math.inf

    def count(self):
        if self.goal == NONE or self.is_cyclic:
            return math.inf if self.is_cyclic else 0
        counts = {NONE: 1}
        cdef int number, place
        for number in self.order:
            total, place = 0, self.first_way[number]
            while place != NONE:
                total += counts[self.ways[place].left] * counts[self.ways[place].right]
                place = self.ways[place].following
            counts[number] = total
        return counts[self.goal]

    def alternatives(self, size_t number):
        """(best score, left, right) for each way to build an edge."""
        found = []
        cdef int place = self.first_way.at(number)
        cdef Way way
        cdef double score
        while place != NONE:
            way = self.ways[place]
            score = self.own_scores[way.own]
            score += self.items[way.left].score if way.left != NONE else 0
            score += self.items[way.right].score if way.right != NONE else 0
            found.append((score, way.left, way.right))
            place = way.following
        return found

    cdef double _evaluate(self, bint summing) except? 1:
        """The Viterbi and the inside recurrence: they differ only in how ways are combined."""
        cdef double[::1] memo = np.full(self.items.size() + 1, -INFINITY)  # shifted by one
        memo[0] = 0
        cdef int span, index, _sweep, first = 0
        cdef double change = 0
        with nogil:
            for span in range(self.span_ends.shape[0]):
                for _sweep in range(MAX_SWEEPS):
                    change = 0
                    for index in range(first, self.span_ends[span]):
                        change = max(change, self._update(self.order[index], &memo[1], summing))
                    if not self.is_cyclic or change <= (SETTLED if summing else 0):
                        break
                    if memo[self.order[first] + 1] > HUGE:
                        return INFINITY
                if self.is_cyclic and change > STILL_GROWING:
                    return INFINITY
                first = self.span_ends[span]
        return memo[self.goal + 1]

    cdef double _update(self, int number, double* memo, bint summing) noexcept nogil:
        """Work out one edge again, and give the size of the change."""
        cdef double score, old = memo[number]
        cdef double value = -INFINITY if summing else old
        cdef int place = self.first_way[number]
        cdef Way way
        while place != NONE:
            way = self.ways[place]
            score = self.own_scores[way.own] + memo[way.left] + memo[way.right]
            if summing and score > -INFINITY:
                value = max(value, score) + log1p(exp(-fabs(value - score)))
            elif score > value:
                value = self.items[number].score = score
                self.items[number].left, self.items[number].right = way.left, way.right
            place = way.following
        memo[number] = value
        return 0 if value == old else fabs(value - old)

    cdef _order_edges(self):
        cdef vector[char] marks = vector[char](self.items.size(), UNSEEN)
        cdef vector[pair[int, int]] stack  # an edge, and the next of its ways to look at
        cdef vector[int] finished, spans
        cdef int number, place, part, side
        stack.push_back(pair[int, int](self.goal, self.first_way[self.goal]))
        marks[self.goal] = OPEN
        while not stack.empty():
            number, place = stack.back().first, stack.back().second
            if place == NONE:
                marks[number] = DONE
                finished.push_back(number)
                spans.push_back(self.items[number].end << 15 | 32767 - self.items[number].start)
                stack.pop_back()
                continue
            for side in range(2):
                part = self.ways[place].right if side else self.ways[place].left
                if part != NONE and marks[part] == UNSEEN:
                    marks[part] = OPEN
                    stack.push_back(pair[int, int](part, self.first_way[part]))
                    break
                self.is_cyclic |= part != NONE and marks[part] == OPEN
            else:
                stack[stack.size() - 1].second = self.ways[place].following
        keys = np.array(<int[:spans.size()]>spans.data())
        by_span = np.argsort(keys, kind="stable")
        self.order = np.asarray(<int[:finished.size()]>finished.data())[by_span]
        self.span_ends = (np.flatnonzero(np.diff(keys[by_span], append=-1)) + 1).astype(np.int32)
