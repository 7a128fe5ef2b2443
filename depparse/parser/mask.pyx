"""The compiled check of constraints against the arcs that the parser is about to make."""

cimport cython
from libc.stdint cimport uint64_t

import numpy as np

from depparse.transitions.configuration cimport NOTHING, ROOT, Arc, Configuration, Node, makes_arc

cdef enum:
    BITS = 64

RELATIONS = BITS


@cython.final
cdef class ConstraintMask:
    """Masks the moves and labels that would break a constraint, for the words that it is `over`.

    `labels` is (3, labels): each label's relation, whether it is lifted, and whether an arc between
    words may have it. The other tables are those of `Constraints`.
    """

    def __init__(self, labels, as_dependent, under, above, beside):
        self.classes, self.labels = b"", labels
        self.as_dependent, self.under, self.above, self.beside = as_dependent, under, above, beside
        count = len(as_dependent)
        if (
            (as_dependent.shape, under.shape, above.shape, beside.shape)
            != ((count, 2), (count, BITS + 1), (count, BITS), (BITS,))
            or (labels.max(axis=1) >= [BITS, 2, 2]).any()
        ):
            raise ValueError("the constraints do not fit the parser")
        self.usable = sum([1 << each for each in set(labels[0, labels[2] > labels[1]].tolist())])

    def over(self, const uint8_t[::1] classes not None):
        """The same mask for a batch whose words have these classes."""
        cdef Py_ssize_t row
        for row in range(len(classes)):
            if classes[row] >= len(self.as_dependent):
                raise ValueError("the constraints do not fit the parser")
        cdef ConstraintMask mask = ConstraintMask.__new__(ConstraintMask)
        mask.classes, mask.labels, mask.usable = classes, self.labels, self.usable
        mask.as_dependent, mask.under = self.as_dependent, self.under
        mask.above, mask.beside = self.above, self.beside
        return mask

    cdef check(self, Configuration state):
        if <Py_ssize_t>state.first_row + state.size > self.classes.shape[0]:
            raise ValueError("the configuration lies outside this batch")

    cdef Barred barred(self, Configuration state, int move) noexcept nogil:
        """The relations that a move's arc may not have.

        A lifted word will get another head, so only its own constraints count.
        """
        cdef Barred result
        result.relations[0] = result.relations[1] = 0
        cdef Arc arc = state.arc(move)
        if arc.head == ROOT:
            return result
        cdef int head = arc.head, word = arc.word
        cdef int kind = self.classes[state.first_row + word - 1], label = state.nodes[head].label
        result.relations[1] = self.as_dependent[kind, <int>(word < head)]
        result.relations[1] |= self._by_dependents(state, word, &self.above[kind, 0])
        kind = self.classes[state.first_row + head - 1]
        label = self.labels[0, label] if 0 <= label < self.labels.shape[1] else <int>BITS
        result.relations[0] = result.relations[1] | self.under[kind, label]
        result.relations[0] |= self._by_dependents(state, head, &self.beside[0])
        return result

    cdef bint permits(self, Configuration state, int move) noexcept nogil:
        """Whether a legal move makes no arc, or one for which some label is left."""
        if not makes_arc(move):
            return True
        return self.usable & ~self.barred(state, move).relations[0] != 0

    cdef uint64_t _by_dependents(
        self, Configuration state, int word, const uint64_t* table
    ) noexcept nogil:
        """What `table` bars for the relations of the word's dependents."""
        cdef const Node* node = &state.nodes[word]
        cdef int first = word if node.left.outermost == NOTHING else node.left.outermost
        cdef int other, label, last = max(word, node.right.outermost)
        cdef uint64_t relations = 0
        for other in range(first, last + 1):
            if state.nodes[other].head == word:
                label = state.nodes[other].label
                if 0 <= label < self.labels.shape[1] and not self.labels[1, label]:
                    relations |= table[self.labels[0, label]]
        return relations


def suiting_classes(
    const uint64_t[:, ::1] as_dependent not None,
    const uint64_t[:, ::1] under not None,
    const uint8_t[::1] relations not None,
    const Py_ssize_t[::1] head_rows not None,
    const Py_ssize_t[:] rows not None,
    const uint8_t[::1] classes not None,
):
    """Whether each word class would go with the arcs of the word in its row.

    The tables are those of `Constraints`. In `head_rows` a root has its own row.
    """
    cdef Py_ssize_t index, row, kind, size = len(relations), kinds = len(under)
    if (len(head_rows), len(classes), len(as_dependent), as_dependent.shape[1], under.shape[1]) != (
        size, len(rows), kinds, 2, BITS + 1
    ):
        raise ValueError("the constraints do not fit the trees")
    cdef uint64_t[::1] below = np.zeros(size, np.uint64)  # the relations of a word's dependents
    for row in range(size):
        if not (relations[row] < BITS and 0 <= head_rows[row] < size):
            raise ValueError("the constraints do not fit the trees")
        if head_rows[row] != row:
            below[head_rows[row]] |= <uint64_t>1 << relations[row]
    result = np.empty(len(rows), bool)
    cdef uint8_t[::1] suits = result
    for index in range(len(rows)):
        row, kind = rows[index], classes[index]
        if not (0 <= row < size and kind < kinds):
            raise ValueError("the constraints do not fit the trees")
        suits[index] = not under[kind, relations[row]] & below[row]
        if head_rows[row] != row:
            suits[index] &= ~as_dependent[kind, <int>(row < head_rows[row])] >> relations[row] & 1
    return result
