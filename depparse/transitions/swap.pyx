"""The swap system (Nivre 2009): arc-standard with a move that reorders words, for crossing arcs."""

cimport cython

from depparse.corpus.trees import dependents
from depparse.transitions import arc_standard

from depparse.transitions.arc_standard cimport ArcStandard
from depparse.transitions.configuration cimport NOTHING, ROOT, SHIFT, SWAP, Configuration


@cython.final
cdef class Swap(ArcStandard):
    """SWAP puts s1 back at the front of the queue, unless it has changed places with s0 before."""

    cdef bint allows(self, int move) noexcept nogil:
        if move == SWAP:
            return ROOT < self.stack_word(1) < self.top
        return ArcStandard.allows(self, move)

    cdef void perform(self, int move, int label) noexcept nogil:
        if move == SWAP:
            self.requeue(self.remove_second())
        else:
            ArcStandard.perform(self, move, label)


class Oracle(arc_standard.Oracle):
    """The lazy oracle for any tree (Nivre, Kuhlmann and Hall 2009).

    It swaps words into the `order` in which the tree would be projective, but not while the next
    word is in the same maximal projective `component` as the top: fewer swaps are then needed.
    """

    def __init__(self, heads):
        super().__init__(heads)
        self.order, self.component = _projective_order(heads), _projective_components(heads)

    def static_move(self, Configuration state not None):
        if (move := super().static_move(state)) != SHIFT or not state.allows(SWAP):
            return move
        s0, s1, q0 = state.top, state.stack_word(1), state.front
        is_whole = q0 == NOTHING or self.component[s0] != self.component[q0]
        return <int>SWAP if self.order[s0] < self.order[s1] and is_whole else <int>SHIFT


def _projective_order(heads):
    """Each word's place in an in-order walk of the tree."""
    below, order, waiting = dependents(heads), {}, [(0, False)]
    while waiting:
        word, is_opened = waiting.pop()
        if is_opened:
            order[word] = len(order)
        else:
            waiting += [(each, each == word) for each in sorted([word, *below[word]], reverse=True)]
    return order


def _projective_components(heads):
    """For each word, the top of the largest subtree with it that can be built with no swap."""
    state, oracle = ArcStandard(len(heads)), arc_standard.Oracle(heads)
    tops, arcs = list(range(len(heads) + 1)), []
    while (move := oracle.static_move(state)) in state.legal_moves():
        arcs.append(state.dependent(move))
        state.apply(move)
    for word in filter(None, reversed(arcs)):  # a head is attached after its dependents
        tops[word] = tops[heads[word - 1]]
    return tops
