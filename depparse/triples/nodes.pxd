cimport cython
from libc.stdint cimport uint64_t

from depparse.corpus.word cimport Word

ctypedef uint64_t RoleSet  # a bit for each role

# The members of `roles.Role`, and its two groups, for the compiled rules.
cdef struct RoleSets:
    RoleSet SUBJECT, PASSIVE_SUBJECT, CLAUSAL_SUBJECT, OUTER_SUBJECT, EXPLETIVE, VOCATIVE, OBJECT
    RoleSet INDIRECT_OBJECT, AGENT, OBLIQUE, PREPOSITION, PREPOSITION_OBJECT, CASE, COPULA
    RoleSet PREDICATIVE, CLAUSE, OPEN_CLAUSE, MAIN_VERB, RELATIVE_CLAUSE, NOUN_CLAUSE
    RoleSet ADVERBIAL_CLAUSE, PARATAXIS, APPOSITION, TITLE, MODIFIER, POSSESSOR, CONJUNCT
    RoleSet CONJUNCTION, AUXILIARY, PASSIVE_AUXILIARY, CAUSATIVE, PARTICLE, NEGATION, ADVERB
    RoleSet DETERMINER, MARKER, NAME_PART, PUNCTUATION, ASIDE, OTHER

cdef RoleSets Role
cdef RoleSet SUBJECTS, AUXILIARIES


@cython.final
cdef class WordList(frozenset):
    cpdef bint has(self, Word word) except -1


@cython.final
cdef class Node:
    cdef readonly Word word
    cdef readonly object role
    cdef readonly Node parent
    cdef readonly int id, first, last
    cdef readonly bint is_verb
    cdef Node child, sibling  # its first child, and its parent's next one
    cdef RoleSet bit, below  # its own role, and the children's

    cdef list children(self, RoleSet roles)
    cdef list children_between(self, RoleSet roles, Py_ssize_t after, Py_ssize_t before)
    cdef bint has_child_between(self, RoleSet roles, Py_ssize_t after, Py_ssize_t before) noexcept
    cdef Node first_child(self, RoleSet roles)
    cdef bint has_child_in(self, RoleSet roles, words) except -1
    cdef bint is_in(self, words) except -1
    cdef add_dependents(self, list found)

    cdef inline bint plays(self, RoleSet roles) noexcept:
        return self.bit & roles != 0

    cdef inline bint has_child(self, RoleSet roles) noexcept:
        return self.below & roles != 0


cdef class NodeTree:
    cdef readonly list nodes, top_down
    cdef readonly bint is_caseless

    cdef list between(self, Py_ssize_t after, Py_ssize_t before)
    cpdef bint is_set_off(self, Node node) except -1


cdef RoleSet role_set(tuple roles) except? 0
cpdef list conjuncts(Node first)
