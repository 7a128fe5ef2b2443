# cython: nonecheck=True
"""A predicate with its arguments, whether they are its own or understood."""

cimport cython
from libc.limits cimport INT_MAX

from depparse.triples.morphology cimport is_among, is_preposition
from depparse.triples.nodes cimport Node


@cython.final
@cython.no_gc
cdef class Argument:
    """An argument of a clause, with its preposition.

    `gap` is the clause below the node that it is an argument of, if there is one.

    A copula's predicate heads its clause, so as an argument it has itself as its gap.
    """

    def __cinit__(self, Node node not None, Node gap=None, Node preposition=None):
        self.node, self.gap, self.preposition = node, gap, preposition

    def __eq__(self, other):
        if not isinstance(other, Argument):
            return NotImplemented
        cdef Argument that = other
        is_same_phrase = self.node is that.node and self.preposition is that.preposition
        return is_same_phrase and self.gap is that.gap

    def __hash__(self):
        return self.node.id

    cdef Argument after(self, Node preposition):
        return Argument(self.node, self.gap, preposition)


@cython.final
@cython.trashcan(True)  # or freeing a long chain of clauses would overflow the stack
cdef class Clause:
    """A predicate with its arguments, auxiliaries and negation.

    It has those dependents of its head whose IDs are from `first` to `last`. In `the problem is
    that she left`, two clauses share a head, and the first `is_outer`.

    `antecedent` is what a relative pronoun stands for, and `above` the clause that must be said
    before this one. A `participial` one is adverbial, and has the main clause's subject.
    `borrowed` is more of the verb group, such as a first conjunct's auxiliaries.
    """

    def __cinit__(self, Node head not None, int last=INT_MAX - 1):
        self.head, self.last, self.is_outer = head, last, last < head.id
        self.subjects, self.objects, self.recipients, self.agents = [], [], [], []
        self.obliques, self.modals, self.borrowed = [], [], []

    @property
    def verb(self):
        return self.copula or self.head

    def having(self, *roles):
        cdef list found = []
        for role in roles:
            if self.head.has_child(role):
                found += self.children(role)
        return found


cdef bint has_gap(list arguments) except -1:
    cdef Argument each
    for each in arguments:
        if each.gap is not None:
            return True
    return False


cpdef bint is_source(Argument oblique, words) except -1:
    """Whether it says who reports the clause: `according to the police`."""
    return oblique.preposition is not None and is_among(oblique.preposition, words.hearsay)


cpdef bint is_stranded(Node node) except -1:
    """Whether it is a preposition whose noun stands elsewhere."""
    return not node.below and is_preposition(node)
