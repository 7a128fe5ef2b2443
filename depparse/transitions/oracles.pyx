"""Which move leads to the gold tree: the static oracle, and the dynamic one's costs."""

cimport cython

from array import array

from depparse.transitions.arc_eager cimport (
    LEFT_ARC, MOVES, NOTHING, REDUCE, RIGHT_ARC, SHIFT, Configuration
)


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
