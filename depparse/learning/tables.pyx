"""Hash tables from feature keys: to matrix columns for training, and to weights for scoring."""

cimport cython
from libc.string cimport memcpy

import numpy as np

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define PREFETCH(address) __builtin_prefetch(address)
    #else
    #define PREFETCH(address) ((void)0)
    #endif
    """
    void PREFETCH(const void* address) nogil

cdef enum:
    CHUNK = 64

INLINE_WEIGHTS = NARROW


cdef class KeyTable:
    """Open addressing. A key's slot grows with the key, so sorted keys load in one sweep."""

    cdef _allocate(self, Py_ssize_t keys):
        self.capacity = 2 * keys + 1
        # Probes never wrap: the spare slots at the end hold the longest possible run.
        # numpy asks for huge pages, which spare a look-up most of its address translation.
        self.memory = np.zeros((self.capacity + keys + 2) * sizeof(Slot), np.uint8)
        cdef unsigned char[::1] memory = self.memory
        self.slots = self.last = <Slot*>&memory[0]

    cdef Slot* _insert(self, uint32_t key) noexcept nogil:
        """Keys must come in rising order."""
        self.last = max(self.last + 1, self.slots + 1 + (key * self.capacity >> 32))
        self.last.key = key
        return self.last


cdef inline Slot* _look_up(KeyTable table, uint32_t key) noexcept nogil:
    """The key's slot, or else the first, which stays all zeros.

    Less one, a free slot's key is the largest of all, so one comparison ends a probe. The usual
    steps are arithmetic: a wrongly guessed branch would cost more than the whole look-up.
    """
    cdef const Slot* slots = table.slots + 1
    cdef size_t place = key * table.capacity >> 32
    place += <uint32_t>(slots[place].key - 1) < <uint32_t>(key - 1)
    place += <uint32_t>(slots[place].key - 1) < <uint32_t>(key - 1)
    while <uint32_t>(slots[place].key - 1) < <uint32_t>(key - 1):
        place += 1
    return table.slots + (place + 1) * (slots[place].key == key)


@cython.final
cdef class ColumnTable(KeyTable):
    """Numbers the given keys from 0."""

    def __cinit__(self, const uint32_t[::1] keys not None):
        self._allocate(keys.shape[0])
        cdef Py_ssize_t column
        for column in np.argsort(keys).tolist():
            self._insert(keys[column]).payload.span = Span(column, 1)

    def compress(self, const uint32_t[:, ::1] keys not None):
        """The `indices` and `indptr` of a sparse matrix with a row for each row of keys."""
        if keys.shape[0] * keys.shape[1] >= 1 << 31:
            raise MemoryError("too many examples for scikit-learn's 32-bit indices")
        indices = np.empty(keys.shape[0] * keys.shape[1], np.int32)
        indptr = np.zeros(keys.shape[0] + 1, np.int32)
        cdef int32_t[::1] columns = indices, ends = indptr
        cdef Py_ssize_t row, index, filled = 0
        cdef Span span
        with nogil:
            for row in range(keys.shape[0]):
                for index in range(keys.shape[1]):
                    span = _look_up(self, keys[row, index]).payload.span
                    columns[filled] = span.start
                    filled += span.count
                ends[row + 1] = filled
        return indices[:filled], indptr


@cython.final
cdef class WeightTable(KeyTable):
    """A linear model in integers. The arrays may come from a file, so all are checked.

    With up to four classes, each key has four weights. Otherwise key i has the next `counts[i]`
    weights, for the classes listed beside them, or for every class if it has that many.
    """

    def __cinit__(
        self,
        const uint32_t[::1] keys not None,
        const int32_t[::1] bias not None,
        const int16_t[::1] weights not None,
        const uint16_t[::1] counts not None,
        const uint16_t[::1] classes not None,
    ):
        self.bias, self.weights, self.classes, self.width = bias, weights, classes, len(bias)
        _check_arrays(np.asarray(keys), self.width, len(weights), counts, classes)
        self._allocate(keys.shape[0])
        cdef Py_ssize_t index, start = 0
        cdef Slot* slot
        for index in range(keys.shape[0]):
            slot = self._insert(keys[index])
            if self.width <= NARROW:
                memcpy(slot.payload.weights, &weights[index * NARROW], sizeof(Payload))
            else:
                slot.payload.span = Span(start, counts[index])
                start += counts[index]

    cdef void score(self, const uint32_t* keys, int count, int32_t* scores) noexcept nogil:
        """Fill `scores[:width]`. All memory is requested before any is awaited."""
        cdef int index, first = 0
        for index in range(count):
            PREFETCH(self.slots + 1 + (keys[index] * self.capacity >> 32))
        for index in range(self.width):
            scores[index] = self.bias[index]
        if self.width <= NARROW:
            _add_narrow(self, keys, count, scores)
            return
        while first < count:
            _add_wide(self, keys + first, min(count - first, <int>CHUNK), scores)
            first += CHUNK

    def scores(self, const uint32_t[:, ::1] keys not None):
        result = np.empty((keys.shape[0], self.width), np.int32)
        cdef int32_t[:, ::1] scores = result
        cdef Py_ssize_t row
        with nogil:
            for row in range(keys.shape[0]):
                self.score(&keys[row, 0], keys.shape[1], &scores[row, 0])
        return result


cdef inline void _add_narrow(
    WeightTable table, const uint32_t* keys, int count, int32_t* scores
) noexcept nogil:
    cdef int32_t[NARROW] sums = [0, 0, 0, 0]
    cdef const int16_t* weights
    cdef int index, label
    for index in range(count):
        weights = _look_up(table, keys[index]).payload.weights
        for label in range(NARROW):
            sums[label] += weights[label]
    for label in range(table.width):
        scores[label] += sums[label]


cdef inline void _add_wide(
    WeightTable table, const uint32_t* keys, int count, int32_t* scores
) noexcept nogil:
    if not table.weights.shape[0]:
        return
    cdef const int16_t* all_weights = &table.weights[0]
    cdef const uint16_t* all_classes = &table.classes[0]
    cdef Span[CHUNK] spans
    cdef const int16_t* weights
    cdef const uint16_t* classes
    cdef int index, entry, entries, found = 0
    for index in range(count):
        spans[found] = _look_up(table, keys[index]).payload.span
        PREFETCH(all_weights + spans[found].start)
        PREFETCH(all_classes + spans[found].start)
        found += spans[found].count != 0
    for index in range(found):
        weights, entries = all_weights + spans[index].start, spans[index].count
        if entries == table.width:
            for entry in range(entries):
                scores[entry] += weights[entry]
        else:
            classes = all_classes + spans[index].start
            for entry in range(entries):
                scores[classes[entry]] += weights[entry]


def _check_arrays(keys, width, weights, counts, classes):
    counts, classes = np.asarray(counts), np.asarray(classes)
    if not 0 < width < 1 << 16:
        raise ValueError("a weight table has no classes, or too many")
    if not keys.all() or (keys[1:] <= keys[:len(keys) - 1]).any():
        raise ValueError("a weight table's keys are not in rising order")
    if width <= NARROW:
        fits = weights == len(keys) * NARROW
    else:
        fits = len(counts) == len(keys) and weights == len(classes) == counts.sum(dtype=np.int64)
    if not fits or classes.max(initial=0) >= width:
        raise ValueError("a weight table's arrays do not fit together")
