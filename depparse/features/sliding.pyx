"""The compiled loop of window templates."""

cimport cython
from cpython.buffer cimport PyBUF_RECORDS_RO, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport uint32_t, uintptr_t
from libc.string cimport strcmp

import numpy as np

from depparse.features.hashing cimport Lines, make_keys


@cython.final
cdef class WindowExtractor:
    """A window bound to columns of values. An offset that leaves its segment reads as 0.

    Rows with the same number in `types` are spelled alike.
    """

    def __cinit__(self, window, list columns, const int[::1] segments not None, types=None):
        if len(columns) != len(window.columns):
            raise ValueError("the columns do not fit the window")
        cdef const int[::1] read = window.atom_columns
        cdef uintptr_t[::1] addresses = np.empty(len(read) + len(columns), np.uintp)
        cdef Py_ssize_t index, atoms = len(read)
        self.columns = []
        for index in range(len(columns)):
            addresses[atoms + index] = self._keep(columns[index], len(segments))
        for index in range(atoms):
            addresses[index] = addresses[atoms + read[index]]
        self.offsets, self.sources = window.atom_offsets, addresses
        self.groups, self.size, self.segments = window.groups, window.size, segments
        self.values, self.shared_atoms = np.empty(atoms, np.uint32), atoms
        if types is not None:
            self.types = types
            if len(self.types) != len(segments):
                raise ValueError("the types do not fit the columns")
            for index in range(len(segments)):
                if self.types[index] < 0:
                    raise ValueError("the types do not fit the columns")
                self.type_count = max(self.type_count, self.types[index] + 1)
            self.own_templates, self.own_groups_end = window.own_templates, window.own_groups_end
            self.shared_atoms = window.shared_atoms

    cdef uintptr_t _keep(self, column, Py_ssize_t size) except? 0:
        """Holds on to the column, as 32-bit numbers side by side, and gives their address."""
        cdef Py_buffer view
        PyObject_GetBuffer(column, &view, PyBUF_RECORDS_RO)
        cdef bint fits = view.ndim == 1 and view.shape[0] == size
        cdef bint is_ready = fits and not strcmp(view.format, "I") and view.strides[0] == 4
        PyBuffer_Release(&view)
        if not fits:
            raise ValueError("the columns do not fit the window")
        if not is_ready:
            PyObject_GetBuffer(column := column.astype(np.uint32), &view, PyBUF_RECORDS_RO)
            PyBuffer_Release(&view)
        self.columns.append(column)
        return <uintptr_t>view.buf

    cdef check(self, const Py_ssize_t[::1] rows):
        cdef Py_ssize_t index
        for index in range(rows.shape[0]):
            if not 0 <= rows[index] < self.segments.shape[0]:
                raise IndexError("a row lies outside the columns")

    cdef void extract(
        self, Py_ssize_t row, bint with_own, Lines lines, uint32_t* keys
    ) noexcept nogil:
        """Fills `keys` for one row. Those of `own_templates` are made only `with_own`."""
        cdef const int* segments = &self.segments[0]
        cdef const int* offsets = &self.offsets[0]
        cdef const uintptr_t* sources = &self.sources[0]
        cdef uint32_t* values = &self.values[0]
        cdef Py_ssize_t atom = 0, there, size = self.segments.shape[0]
        cdef Py_ssize_t count = self.offsets.shape[0] if with_own else self.shared_atoms
        cdef int offset
        cdef uint32_t mask
        while atom < count:  # a run of atoms with one offset at a time
            offset = offsets[atom]
            there = row + offset if <size_t>(row + offset) < <size_t>size else row
            mask = 0 - <uint32_t>((there == row + offset) & (segments[there] == segments[row]))
            while atom < count and offsets[atom] == offset:
                values[atom] = (<const uint32_t*>sources[atom])[there] & mask
                atom += 1
        cdef const uint32_t* groups = &self.groups[0]
        cdef const uint32_t* end = groups + self.groups.shape[0]
        make_keys(groups + self.own_groups_end * (not with_own), end, values, 0, lines, keys)

    def keys(self, const Py_ssize_t[::1] rows not None):
        """A key for each of these rows and each template."""
        self.check(rows)
        result = np.empty((rows.shape[0], self.size), np.uint32)
        cdef uint32_t[:, ::1] keys = result
        cdef Py_ssize_t index
        for index in range(rows.shape[0]):
            self.extract(rows[index], True, Lines(NULL, 0), &keys[index, 0])
        return result
