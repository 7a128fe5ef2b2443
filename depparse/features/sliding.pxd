from libc.stdint cimport uint32_t


cdef class CompiledWindow:
    cdef list names  # of the columns
    cdef const int[::1] offsets, columns  # of each atom
    cdef const uint32_t[::1] packed
    cdef int size, own_templates  # the first so many depend on a row's type alone
    cdef int own_end, shared_atoms  # the atoms after those are the own templates' alone


cdef class WindowExtractor:
    cdef CompiledWindow window
    cdef list tables  # which hold the columns
    cdef const int[::1] segments
    cdef const uint32_t** sources  # each atom's column
    cdef uint32_t* values  # [atoms][LANES]
    cdef uint32_t* lanes_of_keys  # [templates][LANES]
    cdef const Py_ssize_t[::1] types
    cdef Py_ssize_t type_count
    cdef int size, own_templates, own_end, shared_atoms  # as there, if it has types

    cdef check(self, const Py_ssize_t[::1] rows)
    cdef const uint32_t* extract(self, const Py_ssize_t* rows, int lanes, bint own) noexcept nogil
    cdef void _read_atoms(self, const Py_ssize_t* rows, int lanes, bint own) noexcept nogil
