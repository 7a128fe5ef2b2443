from libc.stdint cimport uint32_t

from depparse.transitions.arc_eager cimport Configuration


cdef class Extractor:
    cdef const int[:, ::1] positions, readers, parts
    cdef const uint32_t[::1] seeds
    cdef const uint32_t[:, ::1] words
    cdef int[::1] located
    cdef uint32_t[::1] values, keys
    cdef readonly int size

    cdef check(self, Configuration state)
    cdef const uint32_t* extract(self, Configuration state, uint32_t salt) noexcept nogil
    cdef void read_atoms(self, Configuration state) noexcept nogil
