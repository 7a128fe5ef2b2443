"""The compiled loop of window templates."""

cimport cython
from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.stdint cimport uint32_t

import numpy as np

from depparse.features.hashing cimport Lines, make_keys

cdef object UINT32 = np.dtype(np.uint32), contiguous = np.ascontiguousarray


@cython.final
cdef class CompiledWindow:
    """A window's templates, as its extractors read them."""

    def __cinit__(self, window):
        self.names, self.size, self.groups = list(window.columns), window.size, window.groups
        self.offsets, self.columns = window.atom_offsets, window.atom_columns
        self.own_templates, self.own_groups_end = window.own_templates, window.own_groups_end
        self.shared_atoms = window.shared_atoms


@cython.final
cdef class WindowExtractor:
    """A window bound to columns of values. An offset that leaves its segment reads as 0.

    Rows with the same number in `types` are spelled alike.
    """

    def __cinit__(
        self, CompiledWindow window not None, columns, const int[::1] segments not None, types=None
    ):
        cdef Py_ssize_t index, atoms = len(window.columns), count = len(window.names)
        self.sources = <const uint32_t**>PyMem_Malloc((2 * atoms + count) * sizeof(void*))
        if not self.sources:
            raise MemoryError
        self.window, self.columns, self.segments = window, [], segments
        self.values = <uint32_t*>(self.sources + atoms + count)
        for index in range(count):
            self.sources[atoms + index] = self._keep(columns[window.names[index]], len(segments))
        for index in range(atoms):
            self.sources[index] = self.sources[atoms + window.columns[index]]
        self.size, self.shared_atoms = window.size, atoms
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

    def __dealloc__(self):
        PyMem_Free(self.sources)

    cdef const uint32_t* _keep(self, column, Py_ssize_t size) except? NULL:
        """Holds on to the column, as 32-bit numbers side by side, and gives their address."""
        cdef Py_buffer view
        self.columns.append(column := contiguous(column, UINT32))
        PyObject_GetBuffer(column, &view, PyBUF_SIMPLE)
        cdef const uint32_t* first = <const uint32_t*>view.buf
        cdef bint fits = view.len == size * <Py_ssize_t>sizeof(uint32_t)
        PyBuffer_Release(&view)
        if not fits:
            raise ValueError("the columns do not fit the window")
        return first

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
        cdef const int* offsets = &self.window.offsets[0]
        cdef const uint32_t** sources = self.sources
        cdef uint32_t* values = self.values
        cdef Py_ssize_t atom = 0, there, size = self.segments.shape[0]
        cdef Py_ssize_t count = self.window.offsets.shape[0] if with_own else self.shared_atoms
        cdef int offset
        cdef uint32_t mask
        while atom < count:  # a run of atoms with one offset at a time
            offset = offsets[atom]
            there = row + offset if <size_t>(row + offset) < <size_t>size else row
            mask = 0 - <uint32_t>((there == row + offset) & (segments[there] == segments[row]))
            while atom < count and offsets[atom] == offset:
                values[atom] = sources[atom][there] & mask
                atom += 1
        cdef const uint32_t* groups = &self.window.groups[0]
        cdef const uint32_t* end = groups + self.window.groups.shape[0]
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
