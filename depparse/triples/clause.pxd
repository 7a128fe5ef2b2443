cimport cython

from depparse.triples.nodes cimport Node, RoleSet


@cython.final
cdef class Argument:
    cdef readonly Node node, gap, preposition

    cdef Argument after(self, Node preposition)


@cython.final
cdef class Clause:
    cdef readonly Node head, copula, governor
    cdef readonly Py_ssize_t first, last
    cdef readonly Argument antecedent
    cdef readonly Clause above, outer
    cdef readonly bint is_outer, passive, negated, participial
    cdef readonly list subjects, objects, recipients, agents, obliques, modals, borrowed

    cdef inline list children(self, RoleSet roles):
        return self.head.children_between(roles, self.first - 1, self.last + 1)

    cdef inline bint has_child(self, RoleSet roles) except -1:
        return self.head.has_child_between(roles, self.first - 1, self.last + 1)


cdef bint has_gap(list arguments) except -1
cpdef bint is_source(Argument oblique, words) except -1
cpdef bint is_stranded(Node node) except -1
