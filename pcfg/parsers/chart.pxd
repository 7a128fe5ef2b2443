from libcpp.vector cimport vector

from pcfg.parsers.base cimport Chart, Lists

# One way to build an edge. `left` and `right` are as in an Item, and `own` indexes the log
# probability of its rule or word. `following` is the edge's next way.
cdef struct Way:
    int left, right, following, own


cdef class ChartParser(Chart):
    cdef Lists active, passive
    cdef vector[int] agenda, first_way
    cdef vector[Way] ways
    cdef double[::1] own_scores

    cdef int introduce_passive(self, int number) except -1 nogil
    cdef int introduce_active(self, int number) except -1 nogil
    cdef int fundamental_rule(self, int active, int passive, int state) except -1 nogil
    cdef int add(self, int state, int start, int end, int left, int right, int own) except -1 nogil
