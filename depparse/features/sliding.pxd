from libc.stdint cimport uint32_t

from depparse.features.hashing cimport Lines


cdef class CompiledWindow:
    cdef list names  # of the columns
    cdef const int[::1] offsets, columns  # of each atom
    cdef const uint32_t[::1] groups
    cdef int size, own_templates  # the first so many depend on a row's type alone
    cdef int own_groups_end, shared_atoms  # the atoms after those are the own templates' alone


cdef class WindowExtractor:
    cdef CompiledWindow window
    cdef list columns
    cdef const int[::1] segments
    cdef const uint32_t** sources  # each atom's column
    cdef uint32_t* values
    cdef const Py_ssize_t[::1] types
    cdef Py_ssize_t type_count
    cdef int size, own_templates, own_groups_end, shared_atoms  # as there, if it has types

    cdef const uint32_t* _keep(self, column, Py_ssize_t size) except? NULL
    cdef check(self, const Py_ssize_t[::1] rows)
    cdef void extract(
        self, Py_ssize_t row, bint with_own, Lines lines, uint32_t* keys
    ) noexcept nogil
