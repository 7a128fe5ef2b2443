"""The state of a transition-based parse: a stack, a queue, and the arcs made so far.

The stack holds the words that may still get a dependent or a head. The queue, which many texts call
the buffer, holds those that are yet to be read. A transition system is a subclass that says which
moves are legal, what a move does, which arc it makes, when a parse is finished, and which move the
oracle would take.
"""

from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.stdlib cimport abs
from libc.string cimport memcpy


cdef class Configuration:
    """The state of one parse, over the root (0) and the words 1 to `size`.

    The textbook root starts on the stack. With `root_last` it ends the queue instead. `single_root`
    lets only one word attach to it. `first_row` is where the sentence starts among the words of its
    batch.
    """

    def __cinit__(self, int size, bint root_last=False, bint single_root=False, int first_row=0):
        if size < 0 or first_row < 0:
            raise ValueError("size and first_row cannot be negative")
        self.nodes = <Node*>PyMem_Malloc((<size_t>size + 1) * sizeof(Node))
        if not self.nodes:
            raise MemoryError
        cdef Side empty = Side(NOTHING, NOTHING, 0, 0)
        cdef int word
        for word in range(size + 1):
            self.nodes[word] = Node(NOTHING, NOTHING, NOTHING, word + 1, False, empty, empty)
        self.size, self.first_row = size, first_row
        self.root_last, self.single_root = root_last, single_root
        self.nodes[size].next = ROOT if root_last else NOTHING
        self.top, self.front = NOTHING if root_last else ROOT, self.nodes[<int>ROOT].next
        self.nodes[<int>ROOT].stacked, self.nodes[<int>ROOT].next = not root_last, NOTHING

    def __dealloc__(self):
        PyMem_Free(self.nodes)

    cdef bint allows(self, int move) noexcept nogil:
        return False

    cdef void perform(self, int move, int label) noexcept nogil:
        pass

    cdef Arc arc(self, int move) noexcept nogil:
        """The arc that LEFT_ARC or RIGHT_ARC would make. A word that is not there is NOTHING."""
        return Arc(NOTHING, NOTHING)

    cdef bint finished(self) noexcept nogil:
        return True

    cdef int forced_move(self) noexcept nogil:
        """The only legal move, or NOTHING where there is a choice."""
        cdef int move, only = NOTHING
        for move in range(MOVES):
            if self.allows(move):
                if only != NOTHING:
                    return NOTHING
                only = move
        return only

    cdef void assign(self, Configuration other) noexcept nogil:
        """Become equal to another configuration of the same sentence."""
        memcpy(self.nodes, other.nodes, (self.size + 1) * sizeof(Node))
        self.top, self.front, self.unshifted = other.top, other.front, other.unshifted

    cdef void attach(self, Arc arc, int label) noexcept nogil:
        cdef bint is_left = arc.word < arc.head or (arc.head == ROOT and self.root_last)
        cdef Side* side = &self.nodes[arc.head].left if is_left else &self.nodes[arc.head].right
        cdef int reach = abs(arc.word - arc.head)
        self.nodes[arc.word].head, self.nodes[arc.word].label = arc.head, label
        side.count, side.labels = side.count + 1, side.labels | 1u << (label & 31)
        if side.count == 1 or arc.head == ROOT or reach > abs(side.outermost - arc.head):
            side.outermost, side.second = arc.word, side.outermost
        elif side.count == 2 or reach > abs(side.second - arc.head):  # only after a swap
            side.second = arc.word

    # Python sees the same system, with checks.

    def copy(self):
        cdef Configuration twin = type(self)(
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

    def dependent(self, int move):
        """The word that a legal move would give a head, or 0 if it makes no arc."""
        return self.arc(move).word if makes_arc(move) else 0

    def stack(self):
        """The words on the stack, from the bottom to the top."""
        words, word = [], self.top
        while word != NOTHING:
            words.append(word)
            word = self.nodes[word].below
        words.reverse()
        return words

    def queue(self):
        words, word = [], self.front
        while word != NOTHING:
            words.append(word)
            word = self.nodes[word].next
        return words

    def heads(self):
        return [self.nodes[word].head for word in range(1, self.size + 1)]

    def labels(self):
        return [self.nodes[word].label for word in range(1, self.size + 1)]
