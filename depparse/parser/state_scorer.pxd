from cpython.object cimport PyObject
from libc.stdint cimport int32_t, uint8_t, uint32_t

from depparse.features.extractor cimport Extractor
from depparse.learning.tables cimport WeightTable
from depparse.parser.mask cimport ConstraintMask
from depparse.transitions.configuration cimport Configuration


cdef class StateScorer:
    cdef const uint8_t[:, ::1] allowed_labels
    cdef float[::1] label_scores
    cdef float move_scores[4]
    cdef ConstraintMask mask

    cdef check(self, Configuration state)
    cdef prepare(self, Configuration state)
    cdef bint permits(self, Configuration state, int move) noexcept nogil
    cdef void score_moves(self, Configuration state) noexcept nogil
    cdef void score_labels(self, Configuration state, int move) noexcept nogil
    cdef int best_move(self, Configuration state) noexcept nogil
    cdef int best_label(self, Configuration state, int move) noexcept nogil
    cdef int choose_move(self, Configuration state) noexcept nogil
    cdef int choose_label(self, Configuration state, int move) noexcept nogil


cdef class LinearStateScorer(StateScorer):
    cdef Extractor move_features, label_features
    cdef WeightTable move_table, label_table
    cdef float move_scale, label_scale
    cdef int32_t[::1] sums

    cdef void best_moves(self, PyObject** states, int lanes, uint32_t* moves) noexcept nogil
    cdef void best_labels(
        self, PyObject** states, const uint32_t* moves, int lanes, int* labels
    ) noexcept nogil
    cdef void _take_moves(self, const int32_t* sums) noexcept nogil
    cdef void _take_labels(self, const int32_t* sums) noexcept nogil
