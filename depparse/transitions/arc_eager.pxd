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


cdef class Configuration:
    cdef Node* nodes
    cdef readonly int size, top, front, first_row
    cdef int unread
    cdef bint root_last, single_root, unshifted

    cdef int stack_word(self, int depth) noexcept nogil
    cdef int queue_word(self, int offset) noexcept nogil
    cdef bint is_queued(self, int word) noexcept nogil
    cdef bint finished(self) noexcept nogil
    cdef bint allows(self, int move) noexcept nogil
    cdef int forced_move(self) noexcept nogil
    cdef void perform(self, int move, int label) noexcept nogil
    cdef void assign(self, Configuration other) noexcept nogil
    cdef void _push(self) noexcept nogil
    cdef void _pop(self) noexcept nogil
    cdef void _attach(self, int head, int word, int label, Side* side) noexcept nogil
    cdef void _unshift_extra_root(self) noexcept nogil
