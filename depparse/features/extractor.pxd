from libc.stdint cimport uint32_t

from depparse.features.hashing cimport Lines
from depparse.transitions.configuration cimport Configuration


cdef class Extractor:
    cdef const uint32_t[::1] groups
    cdef const int[:, ::1] positions, readers
    cdef const uint32_t[:, ::1] words
    cdef int[::1] located, rows
    cdef uint32_t[::1] values, keys
    cdef Py_ssize_t word_atoms, word_count
    cdef readonly int size

    cdef check(self, Configuration state)
    cdef const uint32_t* extract(
        self, Configuration state, uint32_t salt, Lines lines
    ) noexcept nogil
    cdef void read_atoms(self, Configuration state) noexcept nogil
