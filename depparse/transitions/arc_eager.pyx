"""The arc-eager system (Nivre 2003). Its arcs join the top of the stack and the queue's front."""

cimport cython

from array import array

from depparse.transitions.configuration cimport (
    LEFT_ARC, MOVES, NOTHING, REDUCE, RIGHT_ARC, ROOT, SHIFT, Arc, Configuration
)


@cython.final
cdef class ArcEager(Configuration):
    """A configuration under these moves, where s is the top of the stack and q the queue's front.

    SHIFT pushes q. REDUCE pops s, which has its head. LEFT_ARC makes q the head of s, and pops s.
    RIGHT_ARC makes s the head of q, and pushes q. Only with `root_last` does every word get a head.
    """

    cdef bint allows(self, int move) noexcept nogil:
        if move == SHIFT:
            return self.front > ROOT and (not self.unshifted or self.top == NOTHING)
        if self.top == NOTHING or self.front == NOTHING:
            return False
        if move == REDUCE:
            return self.nodes[self.top].head != NOTHING
        if move == LEFT_ARC:
            return self.nodes[self.top].head == NOTHING and self.top != ROOT
        return move == RIGHT_ARC and self.front != ROOT

    cdef void perform(self, int move, int label) noexcept nogil:
        if move == LEFT_ARC or move == RIGHT_ARC:
            self.attach(self.arc(move), label)
        if move == SHIFT or move == RIGHT_ARC:
            self.push()
        else:
            self.pop()
        # A second word with no head goes back, to be joined (Nivre and Fernández-González 2014).
        if self.single_root and self.front == ROOT and self.allows(LEFT_ARC):
            if self.nodes[self.top].below != NOTHING:
                self.requeue(self.pop())
                self.unshifted = True

    cdef Arc arc(self, int move) noexcept nogil:
        return Arc(self.front, self.top) if move == LEFT_ARC else Arc(self.top, self.front)

    cdef bint finished(self) noexcept nogil:
        return self.front == NOTHING or (self.front == ROOT and self.top == NOTHING)

    cdef int forced_move(self) noexcept nogil:
        """The same as asking about each move, and faster."""
        if self.top == NOTHING:
            return SHIFT
        if self.front == ROOT:
            return LEFT_ARC if self.allows(LEFT_ARC) else REDUCE
        return NOTHING


@cython.final
cdef class Oracle:
    """The static and dynamic oracle for one projective tree. `heads[i]` is that of word i + 1."""

    def __init__(self, heads):
        if not all([0 <= head <= len(heads) for head in heads]):
            raise ValueError("a head is out of range")
        self.gold = array("i", [NOTHING, *heads])

    def static_move(self, Configuration state not None):
        """The canonical move, in a configuration that the oracle itself has led to."""
        self.check(state)
        cdef int s = state.top, q = state.front
        if s == NOTHING:
            return <int>SHIFT
        if self.gold[s] == q:
            return <int>LEFT_ARC
        if self.gold[q] == s:
            return <int>RIGHT_ARC
        if state.allows(REDUCE) and self._has_arc_below_top(state):
            return <int>REDUCE
        return <int>SHIFT

    def costs(self, Configuration state not None):
        """For each legal move, the gold arcs that it puts out of reach, in any configuration.

        This is the dynamic oracle of Goldberg and Nivre (2012).
        """
        self.check(state)
        return {move: self.cost(state, move) for move in range(MOVES) if state.allows(move)}

    cdef int cost(self, Configuration state, int move) noexcept:
        cdef int s = state.top, q = state.front
        if move == REDUCE:
            return self._queued_dependents(state, s)
        if move == LEFT_ARC:
            return self._queued_dependents(state, s) + (
                self.gold[s] != q and state.is_queued(self.gold[s])
            )
        cdef bint head_is_stacked = state.nodes[self.gold[q]].stacked
        if move == SHIFT:
            return self._stacked_dependents(state, q) + head_is_stacked
        return self._stacked_dependents(state, q) + (
            self.gold[q] != s and (head_is_stacked or state.is_queued(self.gold[q]))
        )

    cdef int _queued_dependents(self, Configuration state, int head) noexcept:
        cdef int word, count = 0
        for word in range(head + 1, state.size + 1):
            count += self.gold[word] == head and state.is_queued(word)
        return count

    cdef int _stacked_dependents(self, Configuration state, int head) noexcept:
        cdef int word = state.top, count = 0
        while word != NOTHING:
            count += self.gold[word] == head and state.nodes[word].head == NOTHING
            word = state.nodes[word].below
        return count

    cdef bint _has_arc_below_top(self, Configuration state) noexcept:
        cdef int word = state.nodes[state.top].below
        while word != NOTHING:
            if self.gold[word] == state.front or self.gold[state.front] == word:
                return True
            word = state.nodes[word].below
        return False

    cdef check(self, Configuration state):
        if state.size != self.gold.shape[0] - 1 or state.finished():
            raise ValueError("the configuration is final, or belongs to another sentence")
