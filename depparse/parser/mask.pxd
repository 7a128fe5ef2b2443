from libc.stdint cimport uint8_t, uint64_t

from depparse.transitions.configuration cimport Configuration

cdef struct Barred:
    uint64_t relations[2]  # for ordinary labels, and for lifted ones


cdef class ConstraintMask:
    cdef const uint8_t[::1] classes
    cdef const uint8_t[:, ::1] labels
    cdef const uint64_t[:, ::1] as_dependent, under, above
    cdef const uint64_t[::1] beside
    cdef uint64_t usable

    cdef check(self, Configuration state)
    cdef Barred barred(self, Configuration state, int move) noexcept nogil
    cdef bint permits(self, Configuration state, int move) noexcept nogil
    cdef uint64_t _by_dependents(
        self, Configuration state, int word, const uint64_t* table
    ) noexcept nogil


cdef inline bint bars(ConstraintMask mask, const Barred* barred, int label) noexcept nogil:
    return barred.relations[mask.labels[1, label]] >> mask.labels[0, label] & 1
