"""The arc-eager transition system (Nivre 2003): a stack, a queue, and four moves between them.

The stack holds the words that may still get a dependent or a head. The queue, which many texts call
the buffer, holds those that are yet to be read.
"""

cimport cython
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.string cimport memcpy

MOVE_NAMES = ("sh", "re", "la", "ra")


@cython.final
cdef class Configuration:
    """The state of one parse, over the root (0) and the words 1 to `size`.

    The textbook root starts on the stack. With `root_last` it ends the queue instead, so that
    every word gets a head; `single_root` then lets only one word attach to it.
    `first_row` is where the sentence starts among the words of its batch.
    """

    def __cinit__(self, int size, bint root_last=False, bint single_root=False, int first_row=0):
        if size < 0 or first_row < 0:
            raise ValueError("size and first_row cannot be negative")
        self.nodes = <Node*>PyMem_Malloc((<size_t>size + 1) * sizeof(Node))
        if not self.nodes:
            raise MemoryError
        cdef Side childless = Side(NOTHING, NOTHING, 0, 0)
        cdef int word
        for word in range(size + 1):
            self.nodes[word] = Node(NOTHING, NOTHING, NOTHING, False, childless, childless)
        self.size, self.first_row = size, first_row
        self.root_last, self.single_root = root_last, single_root
        self.top = NOTHING if root_last else ROOT
        self.nodes[<int>ROOT].stacked = not root_last
        self.unread = 1
        self.front = self.queue_word(1)
        self.unread = 2

    def __dealloc__(self):
        PyMem_Free(self.nodes)

    cdef void perform(self, int move, int label) noexcept nogil:
        if move == SHIFT:
            self._push()
        elif move == REDUCE:
            self._pop()
        elif move == LEFT_ARC:
            self._attach(self.front, self.top, label, &self.nodes[self.front].left)
            self._pop()
        else:
            self._attach(self.top, self.front, label, &self.nodes[self.top].right)
            self._push()
        if self.single_root and self.front == ROOT:
            self._unshift_extra_root()

    cdef void assign(self, Configuration other) noexcept nogil:
        """Become equal to another configuration of the same sentence."""
        memcpy(self.nodes, other.nodes, (self.size + 1) * sizeof(Node))
        self.top, self.front = other.top, other.front
        self.unread, self.unshifted = other.unread, other.unshifted

    cdef void _push(self) noexcept nogil:
        self.nodes[self.front].below = self.top
        self.nodes[self.front].stacked = True
        self.top, self.front = self.front, self.queue_word(1)
        self.unread += 1

    cdef void _pop(self) noexcept nogil:
        self.nodes[self.top].stacked = False
        self.top = self.nodes[self.top].below

    cdef void _attach(self, int head, int word, int label, Side* side) noexcept nogil:
        self.nodes[word].head, self.nodes[word].label = head, label
        side[0] = Side(word, side.outermost, side.count + 1, side.labels | 1u << (label & 31))

    cdef void _unshift_extra_root(self) noexcept nogil:
        """Requeues a headless word, to be joined (Nivre and Fernández-González 2014)."""
        if self.allows(LEFT_ARC) and self.nodes[self.top].below != NOTHING:
            self.front, self.unread, self.unshifted = self.top, self.size + 1, True
            self._pop()

    # Python sees the same system, with checks.

    def copy(self):
        cdef Configuration twin = Configuration(
            self.size, self.root_last, self.single_root, self.first_row
        )
        twin.assign(self)
        return twin

    def is_final(self):
        return self.finished()

    def legal_moves(self):
        return [move for move in range(MOVES) if self.allows(move)]

    def apply(self, int move, int label=0):
        if not self.allows(move):
            raise ValueError(f"move {move} is not legal in this configuration")
        self.perform(move, label)

    def stack(self):
        """The words on the stack, from the bottom to the top."""
        return [word for word in range(self.size + 1) if self.nodes[word].stacked]

    def queue(self):
        words = [self.queue_word(offset) for offset in range(self.size + 1)]
        return [word for word in words if word != NOTHING]

    def heads(self):
        return [self.nodes[word].head for word in range(1, self.size + 1)]

    def labels(self):
        return [self.nodes[word].label for word in range(1, self.size + 1)]
