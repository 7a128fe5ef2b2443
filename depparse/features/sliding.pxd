from libc.stdint cimport uint32_t, uintptr_t

from depparse.features.hashing cimport Lines


cdef class WindowExtractor:
    cdef list columns
    cdef const int[::1] segments
    cdef const int[::1] offsets  # of each atom
    cdef const uintptr_t[::1] sources  # the address of each atom's column
    cdef uint32_t[::1] values
    cdef const uint32_t[::1] groups
    cdef const Py_ssize_t[::1] types
    cdef Py_ssize_t type_count
    cdef int size, own_templates  # the first so many depend on a row's type alone
    cdef int own_groups_end, shared_atoms  # the atoms after those are the own templates' alone

    cdef uintptr_t _keep(self, column, Py_ssize_t size) except? 0
    cdef check(self, const Py_ssize_t[::1] rows)
    cdef void extract(
        self, Py_ssize_t row, bint with_own, Lines lines, uint32_t* keys
    ) noexcept nogil
