"""The compiled loop of window templates."""

cimport cython
from cpython.buffer cimport PyBUF_SIMPLE, PyBuffer_Release, PyObject_GetBuffer
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from libc.stdint cimport uint32_t

import numpy as np

from depparse.features.hashing cimport LANES, NO_SALTS, make_lanes_of_keys

cdef object UINT32 = np.dtype(np.uint32), contiguous = np.ascontiguousarray


cdef enum:
    MAX_TABLES = 128  # of columns
    MAX_ROWS = 32  # in one table


@cython.final
cdef class FeatureColumns:
    """A mapping from names to columns of `size` 32-bit values, over which a window can slide.

    Columns that come as one table stay so, since most are never read as arrays of their own.
    """

    cdef Py_ssize_t size
    cdef list tables
    cdef const uint32_t* firsts[MAX_TABLES]
    cdef dict places  # MAX_ROWS times a column's table, plus its row

    def __cinit__(self, Py_ssize_t size):
        self.size, self.tables, self.places = size, [], {}

    cpdef add(self, names, table):
        """Adds each row of a table under its name."""
        cdef Py_buffer view
        cdef Py_ssize_t row, number = len(self.tables), count = len(names)
        if number == MAX_TABLES or count > MAX_ROWS:
            raise ValueError("there are too many columns")
        table = contiguous(table, UINT32)
        PyObject_GetBuffer(table, &view, PyBUF_SIMPLE)
        cdef bint fits = view.len == count * self.size * <Py_ssize_t>sizeof(uint32_t)
        self.firsts[number] = <const uint32_t*>view.buf
        PyBuffer_Release(&view)
        if not fits:
            raise ValueError("the columns differ in length")
        self.tables.append(table)
        for row in range(count):
            self.places[names[row]] = number * MAX_ROWS + row

    cpdef update(self, columns):
        for name in columns:
            self.add((name,), columns[name])

    def __setitem__(self, name, column):
        self.add((name,), column)

    def __getitem__(self, name):
        cdef size_t place = self.places[name]
        table = self.tables[place // MAX_ROWS]
        return table if table.ndim == 1 else table[place % MAX_ROWS]

    def __iter__(self):
        return iter(self.places)

    def __len__(self):
        return len(self.places)

    def keys(self):
        return self.places.keys()

    cdef const uint32_t* address(self, name) except? NULL:
        cdef size_t place = self.places[name]
        return self.firsts[place // MAX_ROWS] + place % MAX_ROWS * self.size


cdef FeatureColumns _feature_columns(columns, list names, Py_ssize_t size):
    """The columns themselves, or those of a plain mapping that have these names."""
    if isinstance(columns, FeatureColumns) and (<FeatureColumns>columns).size == size:
        return columns
    cdef FeatureColumns chosen = FeatureColumns(size)
    for name in names:
        chosen.add((name,), columns[name])
    return chosen


@cython.final
cdef class CompiledWindow:
    """A window's templates, as its extractors read them."""

    def __cinit__(self, window):
        self.names, self.size, self.packed = list(window.columns), window.size, window.packed
        self.offsets, self.columns = window.atom_offsets, window.atom_columns
        self.own_templates, self.own_end = window.own_templates, window.own_end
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
        cdef Py_ssize_t room = (atoms + window.size) * LANES * sizeof(uint32_t)
        self.sources = <const uint32_t**>PyMem_Calloc((atoms + count) * sizeof(void*) + room, 1)
        if not self.sources:
            raise MemoryError
        cdef FeatureColumns given = _feature_columns(columns, window.names, len(segments))
        self.window, self.tables, self.segments = window, given.tables, segments
        self.values = <uint32_t*>(self.sources + atoms + count)
        self.lanes_of_keys = self.values + atoms * LANES
        for index in range(count):
            self.sources[atoms + index] = given.address(window.names[index])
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
            self.own_templates, self.own_end = window.own_templates, window.own_end
            self.shared_atoms = window.shared_atoms

    def __dealloc__(self):
        PyMem_Free(self.sources)

    cdef check(self, const Py_ssize_t[::1] rows):
        cdef Py_ssize_t index
        for index in range(rows.shape[0]):
            if not 0 <= rows[index] < self.segments.shape[0]:
                raise IndexError("a row lies outside the columns")

    cdef const uint32_t* extract(self, const Py_ssize_t* rows, int lanes, bint own) noexcept nogil:
        """The keys of up to LANES rows: those of the `own_templates`, or else of the others."""
        self._read_atoms(rows, lanes, own)
        cdef const uint32_t* first = &self.window.packed[0]
        cdef const uint32_t* end = first + (self.own_end if own else self.window.packed.shape[0])
        first += 0 if own else self.own_end
        make_lanes_of_keys(first, end, self.values, NO_SALTS, lanes, self.lanes_of_keys)
        return self.lanes_of_keys

    cdef void _read_atoms(self, const Py_ssize_t* rows, int lanes, bint own) noexcept nogil:
        cdef const int* segments = &self.segments[0]
        cdef const int* offsets = &self.window.offsets[0]
        cdef const uint32_t* source
        cdef uint32_t* values
        cdef Py_ssize_t atom, row, size = self.segments.shape[0]
        cdef Py_ssize_t[LANES] places
        cdef uint32_t[LANES] masks
        cdef int lane, offset = 0
        cdef bint is_placed = False
        for atom in range(self.window.offsets.shape[0] if own else self.shared_atoms):
            if own and offsets[atom]:
                continue
            if not is_placed or offset != offsets[atom]:  # atoms with one offset come in a run
                offset, is_placed = offsets[atom], True
                for lane in range(lanes):
                    row = rows[lane]
                    places[lane] = row + offset if <size_t>(row + offset) < <size_t>size else row
                    masks[lane] = 0 - <uint32_t>(
                        (places[lane] == row + offset) & (segments[places[lane]] == segments[row])
                    )
            source, values = self.sources[atom], self.values + atom * LANES
            for lane in range(lanes):
                values[lane] = source[places[lane]] & masks[lane]

    def keys(self, const Py_ssize_t[::1] rows not None):
        """A key for each of these rows and each template."""
        self.check(rows)
        result = np.empty((rows.shape[0], self.size), np.uint32)
        cdef uint32_t[:, ::1] keys = result
        cdef const uint32_t* found
        cdef Py_ssize_t first = 0, template, start, stop
        cdef int lane, lanes, own
        while (lanes := min(rows.shape[0] - first, <Py_ssize_t>LANES)) > 0:
            for own in range(2):
                start = 0 if own else self.own_templates
                stop = self.own_templates if own else self.size
                found = self.extract(&rows[first], lanes, own)
                for lane in range(lanes):
                    for template in range(start, stop):
                        keys[first + lane, template] = found[(template - start) * LANES + lane]
            first += lanes
        return result
