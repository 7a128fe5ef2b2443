from libc.stdint cimport int32_t, uint32_t

from depparse.features.hashing cimport Lines
from depparse.features.sliding cimport WindowExtractor

cdef extern from "maxima.h" nogil:
    enum:
        MAXIMA

    float lane_maxima(const float* scores, Py_ssize_t count, float* maxima)
    Py_ssize_t first_maximum(const float* scores, Py_ssize_t count)


cdef class KeyTable:
    cdef object memory
    cdef Lines lines
    cdef size_t filled

    cdef _allocate(self, const uint32_t[::1] keys)
    cdef void _insert(self, uint32_t key, uint32_t payload) noexcept nogil


cdef class WeightTable(KeyTable):
    cdef const int32_t[::1] bias
    cdef object entry_memory
    cdef void* entries
    cdef bint in_bytes
    cdef readonly int width

    cdef _store_entries(self, keys, weights, counts, classes)
    cdef void score(self, const uint32_t* keys, int count, int32_t* scores) noexcept nogil
    cdef void add_weights(
        self, const uint32_t* keys, int step, int count, int lanes, int32_t* scores
    ) noexcept nogil
    cdef void score_lanes(
        self, const uint32_t* keys, int count, int lanes, int32_t* scores
    ) noexcept nogil
    cdef _score_along(
        self, WindowExtractor extractor, const Py_ssize_t* rows, Py_ssize_t count, int32_t* scores
    )
