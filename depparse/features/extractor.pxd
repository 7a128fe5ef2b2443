from cpython.object cimport PyObject
from libc.stdint cimport uint32_t

from depparse.features.hashing cimport Lines
from depparse.transitions.configuration cimport Configuration


cdef class Extractor:
    cdef const uint32_t[::1] packed
    cdef const int[:, ::1] positions, readers
    cdef uint32_t* words
    cdef uint32_t* values
    cdef uint32_t* keys
    cdef int* located
    cdef int* rows
    cdef Py_ssize_t width, word_atoms, word_count
    cdef readonly int size

    cdef check(self, Configuration state)
    cdef const uint32_t* extract(
        self, Configuration state, uint32_t salt, Lines lines
    ) noexcept nogil
    cdef void read_atoms(self, Configuration state) noexcept nogil
    cdef const uint32_t* extract_lanes(
        self, PyObject** states, const uint32_t* salts, int lanes
    ) noexcept nogil
