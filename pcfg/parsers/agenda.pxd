from libcpp.vector cimport vector

from pcfg.parsers.base cimport Chart, Lists


cdef class AgendaChart(Chart):
    cdef Lists customers, constituents
    cdef vector[vector[int]] agenda  # the current column's items, by start
    cdef vector[char] queued, listed  # `listed` items have had their first turn
    cdef int latest_start

    cdef int attach(self, int left, int right, int state) except -1 nogil
    cdef int add(
        self, int state, int start, int end, int left, int right, double score
    ) except -1 nogil
    cdef int schedule(self, int number) except -1 nogil
    cdef int empty_agenda(self) except -1 nogil
    cdef int process(self, int number) except -1 nogil
