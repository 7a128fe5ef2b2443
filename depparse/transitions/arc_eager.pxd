cimport cython
from libc.stdint cimport uint32_t

cpdef enum Move:
    SHIFT, REDUCE, LEFT_ARC, RIGHT_ARC

cdef enum:
    MOVES = 4
    ROOT = 0
    NOTHING = -1

cdef struct Side:
    int outermost, second, count
    uint32_t labels  # a bit for each label, modulo 32

cdef struct Node:
    int head, label
    int below  # the stack is a linked list through its words
    bint stacked
    Side left, right


cdef inline int if_present(int word, int value) noexcept nogil:
    """The value, or NOTHING if the word is. A branch here would often be guessed wrongly."""
    return value | -(word < 0)


@cython.final
cdef class Configuration:
    cdef Node* nodes
    cdef readonly int size, top, front, first_row
    cdef int unread
    cdef bint root_last, single_root, unshifted

    cdef void perform(self, int move, int label) noexcept nogil
    cdef void assign(self, Configuration other) noexcept nogil
    cdef void _push(self) noexcept nogil
    cdef void _pop(self) noexcept nogil
    cdef void _attach(self, int head, int word, int label, Side* side) noexcept nogil
    cdef void _unshift_extra_root(self) noexcept nogil

    # These stand here so that other kernels can inline them.
    cdef inline bint allows(self, int move) noexcept nogil:
        if move == SHIFT:
            return self.front > ROOT and (not self.unshifted or self.top == NOTHING)
        if self.top == NOTHING or self.front == NOTHING:
            return False
        if move == REDUCE:
            return self.nodes[self.top].head != NOTHING
        if move == LEFT_ARC:
            return self.nodes[self.top].head == NOTHING and self.top != ROOT
        return move == RIGHT_ARC and self.front != ROOT

    cdef inline bint finished(self) noexcept nogil:
        return self.front == NOTHING or (self.front == ROOT and self.top == NOTHING)

    cdef inline int forced_move(self) noexcept nogil:
        """The only legal move, or NOTHING where there is a choice."""
        if self.top == NOTHING:
            return SHIFT
        if self.front == ROOT:
            return LEFT_ARC if self.allows(LEFT_ARC) else REDUCE
        return NOTHING

    cdef inline Node* node_or_root(self, int word) noexcept nogil:
        return &self.nodes[max(word, <int>ROOT)]

    cdef inline int stack_word(self, int depth) noexcept nogil:
        cdef int word = self.top
        while depth:
            word, depth = if_present(word, self.node_or_root(word).below), depth - 1
        return word

    cdef inline int queue_word(self, int offset) noexcept nogil:
        if offset == 0:
            return self.front
        cdef int word = self.unread + offset - 1
        if word <= self.size:
            return word
        return ROOT if self.root_last and word == self.size + 1 else NOTHING

    cdef inline bint is_queued(self, int word) noexcept nogil:
        return self.root_last if word == ROOT else word == self.front or word >= self.unread
