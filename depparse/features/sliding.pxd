from libc.stdint cimport uint32_t

from depparse.features.hashing cimport Lines, Templates


cdef class Slider:
    cdef const uint32_t[:, ::1] columns
    cdef const int[::1] segments
    cdef const int[:, ::1] atoms
    cdef uint32_t[::1] values
    cdef Templates templates
    cdef object window
    cdef const Py_ssize_t[::1] types
    cdef Py_ssize_t type_count
    cdef int own_templates  # the first so many depend on a row's type alone

    cdef check(self, const Py_ssize_t[::1] rows)
    cdef void extract(self, Py_ssize_t row, int skipped, Lines lines, uint32_t* keys) noexcept nogil
