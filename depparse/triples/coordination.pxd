cimport cython

from depparse.triples.clause cimport Argument
from depparse.triples.nodes cimport Node, NodeTree


@cython.final
cdef class Conjunct:
    cdef readonly Argument argument
    cdef readonly Node node
    cdef readonly bint negated, coordinated, contrasted, alternative
    cdef readonly tuple shared
    cdef readonly frozenset omitted


cdef list items(Argument argument, NodeTree tree, words)
cdef bint is_rejection(Node conjunction, words) except -1
