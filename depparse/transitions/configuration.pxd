from libc.stdint cimport uint32_t

# A system that has no REDUCE may give its number to SWAP.
cpdef enum Move:
    SHIFT = 0, REDUCE = 1, SWAP = 1, LEFT_ARC = 2, RIGHT_ARC = 3

cdef enum:
    MOVES = 4
    ROOT = 0
    NOTHING = -1

cdef struct Arc:
    int head, word

cdef struct Side:
    int outermost, second, count
    uint32_t labels  # a bit for each label, modulo 32

cdef struct Node:
    int head, label
    int below, next  # the stack and the queue are lists that are linked through their words
    bint stacked
    Side left, right


cdef inline int if_present(int word, int value) noexcept nogil:
    """The value, or NOTHING if the word is. A branch here would often be guessed wrongly."""
    return value | -(word < 0)


cdef inline bint makes_arc(int move) noexcept nogil:
    return move == LEFT_ARC or move == RIGHT_ARC


cdef class Configuration:
    cdef Node* nodes
    cdef readonly int size, top, front, first_row
    cdef bint root_last, single_root, unshifted

    # What a transition system defines, beside its oracle.
    cdef bint allows(self, int move) noexcept nogil
    cdef void perform(self, int move, int label) noexcept nogil
    cdef Arc arc(self, int move) noexcept nogil
    cdef bint finished(self) noexcept nogil

    cdef int forced_move(self) noexcept nogil
    cdef void assign(self, Configuration other) noexcept nogil
    cdef void attach(self, Arc arc, int label) noexcept nogil

    # These stand here so that other kernels can inline them.
    cdef inline void push(self) noexcept nogil:
        """Moves the front of the queue onto the stack."""
        self.nodes[self.front].below, self.nodes[self.front].stacked = self.top, True
        self.top, self.front = self.front, self.nodes[self.front].next

    cdef inline int pop(self) noexcept nogil:
        cdef int word = self.top
        self.top, self.nodes[word].stacked = self.nodes[word].below, False
        return word

    cdef inline int remove_second(self) noexcept nogil:
        """Takes the word below the top off the stack."""
        cdef int word = self.nodes[self.top].below
        self.nodes[self.top].below, self.nodes[word].stacked = self.nodes[word].below, False
        return word

    cdef inline void requeue(self, int word) noexcept nogil:
        self.nodes[word].next, self.front = self.front, word

    cdef inline Node* node_or_root(self, int word) noexcept nogil:
        return &self.nodes[max(word, <int>ROOT)]

    cdef inline int stack_word(self, int depth) noexcept nogil:
        cdef int word = self.top
        while depth:
            word, depth = if_present(word, self.node_or_root(word).below), depth - 1
        return word

    cdef inline int queue_word(self, int offset) noexcept nogil:
        cdef int word = self.front
        while offset:
            word, offset = self.node_or_root(word).next, offset - 1  # nothing follows the root
        return word

    cdef inline bint is_queued(self, int word) noexcept nogil:
        if word == ROOT:
            return self.root_last
        return not self.nodes[word].stacked and self.nodes[word].head == NOTHING
