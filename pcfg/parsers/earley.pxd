from libcpp.vector cimport vector

from pcfg.parsers.agenda cimport AgendaChart


cdef class EarleyRules(AgendaChart):
    cdef vector[char] predicted, live
    cdef bint predict_once

    cdef prepare(self, bint predict_once, bint filter_grammar)
    cdef _keep_rules_for_the_words(self)
    cdef int predict(self, int symbol, int position) except -1 nogil
    cdef int scan(self, int position) except -1 nogil
    cdef int complete(self, int number) except -1 nogil
