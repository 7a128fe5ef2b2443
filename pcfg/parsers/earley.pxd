from libcpp.vector cimport vector

from pcfg.parsers.base cimport Chart, Lists


cdef class EarleyRules(Chart):
    cdef Lists customers, constituents
    cdef vector[char] listed, predicted, live
    cdef bint predict_once

    cdef prepare(self, bint predict_once, bint filter_grammar)
    cdef _keep_rules_for_the_words(self)
    cdef int schedule(self, int number) except -1 nogil
    cdef int process(self, int number) except -1 nogil
    cdef int predict(self, int symbol, int position) except -1 nogil
    cdef int scan(self, int position) except -1 nogil
    cdef int complete(self, int number) except -1 nogil
    cdef int attach(self, int left, int right, int state) except -1 nogil
    cdef int add(
        self, int state, int start, int end, int left, int right, double score
    ) except -1 nogil
