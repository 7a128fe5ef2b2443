"""The arc-standard system (Nivre 2004). Its arcs join the two words on top of the stack."""

from collections import Counter

from depparse.transitions.configuration cimport (
    LEFT_ARC, NOTHING, RIGHT_ARC, ROOT, SHIFT, Arc, Configuration
)


cdef class ArcStandard(Configuration):
    """A configuration under these moves, where s0 is the top of the stack and s1 is below it.

    SHIFT pushes the front of the queue. LEFT_ARC makes s0 the head of s1, and RIGHT_ARC s1 the head
    of s0; the dependent leaves the stack. So a word gets its head after all its dependents.
    """

    def __cinit__(self):
        if self.root_last:
            raise ValueError("only the arc-eager system can have its root last")

    cdef bint allows(self, int move) noexcept nogil:
        cdef int s1 = self.stack_word(1)
        if move == SHIFT:
            return self.front != NOTHING
        if move == LEFT_ARC:
            return s1 > ROOT
        if move == RIGHT_ARC and s1 == ROOT:
            return self.front == NOTHING or not self.single_root
        return move == RIGHT_ARC and s1 > ROOT

    cdef void perform(self, int move, int label) noexcept nogil:
        if move == SHIFT:
            self.push()
            return
        self.attach(self.arc(move), label)
        if move == LEFT_ARC:
            self.remove_second()
        else:
            self.pop()

    cdef Arc arc(self, int move) noexcept nogil:
        cdef int s1 = self.stack_word(1)
        return Arc(self.top, s1) if move == LEFT_ARC else Arc(s1, self.top)

    cdef bint finished(self) noexcept nogil:
        return self.front == NOTHING and self.top == ROOT


class Oracle:
    """The static oracle for one projective tree. `heads[i]` is that of word i + 1."""

    def __init__(self, heads):
        self.gold, self.valency = [NOTHING, *heads], Counter(heads)

    def static_move(self, Configuration state not None):
        """An arc of the tree whose dependent has all its own dependents, or else SHIFT."""
        cdef Arc arc
        for move in <int>LEFT_ARC, <int>RIGHT_ARC:
            if state.allows(move):
                arc = state.arc(move)
                found = state.nodes[arc.word].left.count + state.nodes[arc.word].right.count
                if self.gold[arc.word] == arc.head and found == self.valency[arc.word]:
                    return move
        return <int>SHIFT
