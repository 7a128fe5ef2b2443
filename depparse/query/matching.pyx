# distutils: language = c++
"""Subgraph matching by backtracking. `planning.py` orders the steps, and describes them."""

from libcpp.vector cimport vector

import numpy as np

cdef enum:
    DELTA, LENGTH, DOMINATES, SAME, DIFFERENT, CROSSES, COVERED, DISJOINT, INSIDE,
    TEST, ANY_NODE, TO_DEPENDENT, TO_HEAD, WITH, WITHOUT, WHETHER, FOUND, EXISTS

cdef struct Step:
    Py_ssize_t kind, first, second, third, fourth


cdef class Matcher:
    """Runs one plan over the sentences of one graph.

    `masks` says what each of the plan's tests allows, and `values` numbers the values that it
    compares. The plan's slots and rows are trusted, and the graph is checked.
    """

    cdef const Py_ssize_t[:, ::1] steps, values
    cdef const unsigned char[:, ::1] masks
    cdef const unsigned char[::1] is_exclusive
    cdef const Py_ssize_t[::1] parents
    cdef const Py_ssize_t[:, ::1] ends, starts, edges  # each by head, and then by dependent
    cdef Py_ssize_t[::1] bound
    cdef unsigned char[::1] is_taken
    cdef Py_ssize_t first, stop, work, room
    cdef vector[Py_ssize_t] found

    def __init__(self, steps, masks, values, is_exclusive, parents, heads, dependents):
        self.steps, self.masks, self.values, self.is_exclusive = steps, masks, values, is_exclusive
        self.parents, self.ends = parents, np.array([heads, dependents])
        cdef Py_ssize_t size = len(parents), count = len(heads), side, edge, node
        for nodes in parents, np.asarray(self.ends):
            if nodes.min(initial=0) < 0 or nodes.max(initial=-1) >= size:
                raise ValueError("an edge leaves the graph")
        if min(masks.shape[1], values.shape[1]) < max(size, count):
            raise ValueError("the plan's tables do not cover the graph")
        cdef Py_ssize_t[:, ::1] starts = np.zeros((2, size + 2), np.intp)
        cdef Py_ssize_t[:, ::1] edges = np.empty((2, count), np.intp)
        for side in range(2):  # a counting sort
            for edge in range(count):
                starts[side, self.ends[side, edge] + 2] += 1
            for node in range(size):
                starts[side, node + 2] += starts[side, node + 1]
            for edge in range(count):
                node = self.ends[side, edge] + 1
                edges[side, starts[side, node]] = edge
                starts[side, node] += 1
        self.starts, self.edges = starts, edges
        self.bound = np.zeros(len(is_exclusive), np.intp)
        self.is_taken = np.zeros(size, np.uint8)

    def matches(self, const Py_ssize_t[::1] anchors, Py_ssize_t max_work, Py_ssize_t max_matches):
        """A row of slots for each match, and the sentences that met a limit and so give none."""
        cdef Py_ssize_t sentence, before, width = self.bound.shape[0]
        cdef Py_ssize_t count = anchors.shape[0], size = self.parents.shape[0]
        abandoned = []
        self.found.clear()
        for sentence in range(count):
            self.first = anchors[sentence]
            self.stop = anchors[sentence + 1] if sentence + 1 < count else size
            if not 0 <= self.first < self.stop <= size:
                raise ValueError("the anchors are out of order")
            self.work, self.room, self.bound[0] = max_work, max_matches, self.first
            before = self.found.size()
            self.run(0)
            if self.work < 0:
                self.found.resize(before)
                abandoned.append(sentence)
        if self.found.empty():
            return np.empty((0, width), np.intp), abandoned
        rows = np.array(<Py_ssize_t[:self.found.size()]>self.found.data())
        return rows.reshape(-1, width), abandoned

    cdef bint run(self, Py_ssize_t place) except -1:
        """Takes the steps from this one on. True ends the search: a filter holds, or time is up."""
        cdef const Step* step = <const Step*>&self.steps[place, 0]
        cdef Py_ssize_t node, index, edge, side
        while step.kind <= TEST:
            if not self.holds(step):
                return False
            step, place = step + 1, place + 1
        if step.kind == ANY_NODE:
            for node in range(self.first, self.stop):
                self.work -= 1
                if self.work < 0:
                    return True
                if self.masks[step.third, node] and self.bind(step.first, node, place):
                    return True
            return False
        if step.kind == TO_DEPENDENT or step.kind == TO_HEAD:
            side, node = step.kind - TO_DEPENDENT, self.bound[step.first]
            for index in range(self.starts[side, node], self.starts[side, node + 1]):
                self.work -= 1
                if self.work < 0:
                    return True
                edge = self.edges[side, index]
                if not self.masks[step.fourth, edge]:
                    continue
                self.bound[step.third], node = edge, self.ends[1 - side, edge]
                if step.second >= 0:
                    if self.bind(step.second, node, place):
                        return True
                elif node == self.bound[~step.second] and self.run(place + 1):
                    return True
            return False
        if step.kind == FOUND:
            self.room -= 1
            if self.room < 0:
                self.work = -1
            for index in range(self.bound.shape[0]):
                self.found.push_back(self.bound[index])
            return self.work < 0
        if step.kind == EXISTS:
            return True
        index = self.run(step.first)
        if self.work < 0:
            return True
        if step.kind == WHETHER:
            self.bound[step.second] = index
        elif index != (step.kind == WITH):
            return False
        return self.run(place + 1)

    cdef bint bind(self, Py_ssize_t slot, Py_ssize_t node, Py_ssize_t place) except -1:
        self.bound[slot] = node
        if not self.is_exclusive[slot]:
            return self.run(place + 1)
        if self.is_taken[node]:
            return False
        self.is_taken[node] = True
        cdef bint is_over = self.run(place + 1)
        self.is_taken[node] = False
        return is_over

    cdef bint holds(self, const Step* step) noexcept:
        cdef Py_ssize_t first = self.bound[step.first], second = self.bound[step.second]
        cdef Py_ssize_t kind = step.kind, left, right, other_left, other_right
        if kind == TEST:
            return self.masks[step.third, first]
        if kind == DELTA or kind == LENGTH:
            left = second - first if kind == DELTA or second > first else first - second
            return step.third <= left <= step.fourth
        if kind == DOMINATES:
            while self.parents[second] != second and self.work >= 0:
                second, self.work = self.parents[second], self.work - 1
                if second == first:
                    return True
            return False
        if kind == SAME or kind == DIFFERENT:
            left, right = self.values[step.third, first], self.values[step.fourth, second]
            return left > 0 and right > 0 and (left == right) == (kind == SAME)
        other_left = min(self.ends[0, second], self.ends[1, second])
        other_right = max(self.ends[0, second], self.ends[1, second])
        if kind == INSIDE:
            return other_left < first < other_right
        left = min(self.ends[0, first], self.ends[1, first])
        right = max(self.ends[0, first], self.ends[1, first])
        if kind == COVERED:
            return other_left <= left and right <= other_right
        if kind == DISJOINT:
            return right <= other_left or other_right <= left
        return left < other_left < right < other_right or other_left < left < other_right < right
