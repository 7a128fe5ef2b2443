"""Hash tables from feature keys: to matrix columns for training, and to weights for scoring."""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport int16_t, uint8_t, uint16_t, uintptr_t
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy, memset

import numpy as np

from depparse.features.hashing cimport HAS_AVX2, LANES, LINE, PREFETCH, line_of
from depparse.features.sliding cimport WindowExtractor

cdef extern from "buckets.h" nogil:
    enum:
        SLOTS, NARROW, CHUNK, LISTED, START_SHIFT, IS_ROW, BLOCK

    ctypedef struct Bucket:
        uint32_t keys[SLOTS]
        uint32_t payloads[SLOTS]

    ctypedef struct Weights:
        Lines buckets
        const void* entries
        int width, in_bytes

    ctypedef struct Chunk:
        const uint32_t* keys
        int step, count, lanes

    Py_ssize_t byte_of_label(size_t label)
    uint32_t find_payload(const Bucket* bucket, uint32_t key)
    void add_chunk(const Weights* table, Chunk chunk, int32_t* scores)
    void add_chunk_avx2(const Weights* table, Chunk chunk, int32_t* scores)

INLINE_WEIGHTS = NARROW
cdef bint in_avx2 = HAS_AVX2
cdef Py_ssize_t HUGE_PAGE = 2 << 20
cdef object spare = np.zeros(0, np.uint8)


def allow_avx2(bint allowed):
    """Switches the AVX2 kernel on or off, so that a test can run the plain one too."""
    global in_avx2
    in_avx2 = allowed and HAS_AVX2


cdef class KeyTable:
    """A hash table of feature keys.

    A key's bucket grows with the key, so sorted keys load in one sweep.
    """

    cdef _allocate(self, const uint32_t[::1] keys):
        """Makes room for sorted keys. Searches never wrap, so the last buckets may spill."""
        self.lines.count = 2 * keys.shape[0] // SLOTS + 1
        cdef size_t index, filled = 0
        for index in range(<size_t>keys.shape[0]):
            filled = max(filled, (keys[index] * self.lines.count >> 32) * SLOTS) + 1
        self.memory = _zeros((max(self.lines.count, filled // SLOTS) + 1) * LINE)
        self.lines.first = _address(self.memory)

    cdef void _insert(self, uint32_t key, uint32_t payload) noexcept nogil:
        """Adds a key. Keys must come in rising order."""
        cdef size_t slot = max(self.filled, (key * self.lines.count >> 32) * SLOTS)
        cdef Bucket* bucket = <Bucket*>self.lines.first + slot // SLOTS
        bucket.keys[slot % SLOTS], bucket.payloads[slot % SLOTS] = key, payload
        self.filled = slot + 1


cdef _zeros(Py_ssize_t size):
    """Zeroed memory for a table.

    Tables share blocks that are large enough for numpy to ask for huge pages, which spare a
    look-up most of its address translation.
    """
    global spare
    size = (size // LINE + 1) * LINE
    block = spare
    if size > len(block):
        block = np.zeros(max(size, 2 * HUGE_PAGE) + 2 * HUGE_PAGE, np.uint8)
        block = block[(0 - <uintptr_t>_address(block)) % HUGE_PAGE:]
    if block is spare or size < 2 * HUGE_PAGE:
        spare = block[size:]
    return block[:size]


cdef char* _address(uint8_t[::1] memory) except NULL:
    return <char*>&memory[0]


cdef inline uint32_t _payload(Lines lines, uint32_t key) noexcept nogil:
    return find_payload(<const Bucket*>line_of(lines, key), key)


@cython.final
cdef class ColumnTable(KeyTable):
    """Numbers the given keys from 0. A key that is listed twice keeps its first number."""

    cdef object keys

    def __cinit__(self, const uint32_t[::1] keys not None):
        self.keys, order = np.asarray(keys), np.argsort(keys, kind="stable")
        order = order[np.diff(self.keys[order], prepend=np.uint32(0)) != 0]  # 0 marks a free slot
        self._allocate(self.keys[order])
        cdef const Py_ssize_t[::1] columns = order
        cdef Py_ssize_t index
        for index in range(columns.shape[0]):
            self._insert(keys[columns[index]], columns[index] + 1)

    def __reduce__(self):
        return ColumnTable, (self.keys,)

    def number(self, uint32_t key):
        """A key's number, counted from 1, or 0 if it is not listed."""
        return _payload(self.lines, key)

    def numbers(self, const uint32_t[:] keys not None):
        result = np.empty(keys.shape[0], np.intp)
        cdef Py_ssize_t[::1] numbers = result
        cdef Py_ssize_t index
        for index in range(keys.shape[0]):
            numbers[index] = _payload(self.lines, keys[index])
        return result

    def compress(self, const uint32_t[:, ::1] keys not None):
        """The `indices` and `indptr` of a sparse matrix with a row for each row of keys."""
        if keys.shape[0] * keys.shape[1] >= 1 << 31:
            raise MemoryError("too many examples for scikit-learn's 32-bit indices")
        indices = np.empty(keys.shape[0] * keys.shape[1], np.int32)
        indptr = np.zeros(keys.shape[0] + 1, np.int32)
        cdef int32_t[::1] columns = indices, ends = indptr
        cdef Py_ssize_t row, index, filled = 0
        with nogil:
            for row in range(keys.shape[0]):
                for index in range(keys.shape[1]):
                    PREFETCH(line_of(self.lines, keys[row, index]))
                for index in range(keys.shape[1]):
                    columns[filled] = _payload(self.lines, keys[row, index]) - 1
                    filled += columns[filled] >= 0
                ends[row + 1] = filled
        return indices[:filled], indptr


@cython.final
cdef class WeightTable(KeyTable):
    """A linear model in integers. The arrays may come from a file, so all are checked.

    With up to four classes, each key has four weights. Otherwise key i has the next `counts[i]`
    weights, for the classes listed beside them.
    """

    def __cinit__(self, const uint32_t[::1] keys not None, bias, weights, counts, classes):
        self.bias, self.width = bias, len(bias)
        _check_arrays(np.asarray(keys), self.width, weights, counts, classes)
        self._allocate(keys)
        cdef const uint32_t[::1] payloads
        cdef Py_ssize_t index
        if self.width > NARROW:
            self._store_entries(keys, weights, counts, classes)
        elif weights.itemsize == 1:
            payloads = np.ascontiguousarray(weights).view("<u4").astype(np.uint32, copy=False)
            for index in range(keys.shape[0]):
                self._insert(keys[index], payloads[index])
        else:
            used = weights.reshape(-1, NARROW)[:, :self.width].ravel()
            labels = np.tile(np.arange(self.width, dtype=np.uint8), len(keys))
            self._store_entries(keys, used, np.full(len(keys), self.width), labels)

    cdef _store_entries(self, keys, weights, counts, classes):
        """Stores the rows, and then the lists. No list crosses from one cache line to the next."""
        cdef const uint32_t[::1] own_keys = keys
        cdef const uint16_t[::1] sizes = counts.astype(np.uint16)
        self.in_bytes = weights.itemsize == 1 and self.width <= 256
        pairs = np.zeros((len(weights) + LISTED, 2), np.int8 if self.in_bytes else np.int16)
        pairs[:len(weights), 0], pairs[:len(weights), 1] = classes, weights
        cdef const char* source = _address(pairs.ravel().view(np.uint8))
        cdef Py_ssize_t unit = 2 * pairs.itemsize, per_line = LINE // unit  # of an entry
        cdef Py_ssize_t row_size = (self.width + BLOCK - 1) // BLOCK * BLOCK // 2  # in entries
        cdef Py_ssize_t index, row = 0
        rows = counts[counts > LISTED]
        cdef Py_ssize_t start = row_size * len(rows)
        cdef Py_ssize_t listed = len(weights) - rows.sum(dtype=np.int64)
        cdef Py_ssize_t size = start + (listed // (per_line - LISTED + 1) + 3) * per_line
        if size >> (32 - START_SHIFT):
            raise ValueError("a weight table is too large")
        self.entry_memory = _zeros(size * unit)
        cdef char* entries = _address(self.entry_memory)
        self.entries = entries
        for index in range(own_keys.shape[0]):
            if sizes[index] > LISTED:
                self._insert(own_keys[index], row << START_SHIFT | IS_ROW)
                _fill_row(entries + row * unit, source, sizes[index], self.in_bytes)
                row += row_size
            else:
                if start & (per_line - 1) > per_line - LISTED:
                    start += -start & (per_line - 1)
                self._insert(own_keys[index], start << START_SHIFT | sizes[index])
                if self.in_bytes:  # a copy of a constant size is faster than a loop
                    memcpy(entries + start * unit, source, 2 * LISTED)
                else:
                    memcpy(entries + start * unit, source, 4 * LISTED)
                start += sizes[index]
            source += sizes[index] * unit

    cdef void score(self, const uint32_t* keys, int count, int32_t* scores) noexcept nogil:
        """Fills `scores[width]` from one example's keys, whose buckets have been requested."""
        memcpy(scores, &self.bias[0], self.width * sizeof(int32_t))
        self.add_weights(keys, 1, count, 1, scores)

    cdef void score_lanes(
        self, const uint32_t* keys, int count, int lanes, int32_t* scores
    ) noexcept nogil:
        """Fills `scores[lanes][width]` from `keys[count][LANES]`."""
        cdef int lane
        for lane in range(lanes):
            memcpy(scores + lane * self.width, &self.bias[0], self.width * sizeof(int32_t))
        self.add_weights(keys, LANES, count, lanes, scores)

    cdef void add_weights(
        self, const uint32_t* keys, int step, int count, int lanes, int32_t* scores
    ) noexcept nogil:
        """Adds to `scores[lanes][width]` from `keys[count][step]`. The step is 1 or LANES."""
        cdef Weights table = _weights_of(self)
        add = add_chunk_avx2 if in_avx2 else add_chunk
        while count > 0:
            add(&table, Chunk(keys, step, min(count, <int>CHUNK), lanes), scores)
            keys, count = keys + <int>CHUNK * step, count - CHUNK

    def scores(self, const uint32_t[:, ::1] keys not None):
        result = np.empty((keys.shape[0], self.width), np.int32)
        cdef int32_t[:, ::1] scores = result
        cdef Py_ssize_t row, index
        with nogil:
            for row in range(keys.shape[0]):
                for index in range(keys.shape[1] if row + 1 < keys.shape[0] else 0):
                    PREFETCH(line_of(self.lines, keys[row + 1, index]))
                self.score(&keys[row, 0], keys.shape[1], &scores[row, 0])
        return result

    def scores_along(self, WindowExtractor extractor not None, const Py_ssize_t[::1] rows not None):
        """The same as the scores of `extractor.keys(rows)`.

        The templates that read a word's spelling alone are summed once for each type of word.
        """
        extractor.check(rows)
        result = np.empty((rows.shape[0], self.width), np.int32)
        cdef int32_t[:, ::1] scores = result
        if len(rows):
            self._score_along(extractor, &rows[0], len(rows), &scores[0, 0])
        return result

    cdef _score_along(
        self, WindowExtractor extractor, const Py_ssize_t* rows, Py_ssize_t count, int32_t* scores
    ):
        cdef Py_ssize_t width = self.width, types = extractor.type_count
        cdef Py_ssize_t summed_size = (min(types, count) + 1) * width
        cdef int32_t* sums = <int32_t*>malloc(sizeof(int32_t) * (summed_size + types))
        if not sums:
            raise MemoryError
        cdef int32_t* places = sums + summed_size  # of each type in `sums`, or 0 for the bias alone
        memset(places, 0, types * sizeof(int32_t))
        memcpy(sums, &self.bias[0], width * sizeof(int32_t))
        cdef int own = extractor.own_templates, lanes = 0
        cdef Py_ssize_t[LANES] new_rows
        cdef Py_ssize_t index, kind, first = 0, taken = 0
        cdef const uint32_t* keys
        with nogil:
            for index in range(count if own else 0):
                kind = extractor.types[rows[index]]
                new_rows[lanes], lanes = rows[index], lanes + (places[kind] == 0)
                places[kind] = places[kind] or taken + lanes
                if lanes == LANES or (lanes and index + 1 == count):
                    keys = extractor.extract(new_rows, lanes, True)
                    self.score_lanes(keys, own, lanes, sums + (taken + 1) * width)
                    taken, lanes = taken + lanes, 0
            while first < count:
                lanes = min(count - first, <Py_ssize_t>LANES)
                for index in range(first, first + lanes):
                    kind = places[extractor.types[rows[index]]] if own else 0
                    memcpy(scores + index * width, sums + kind * width, width * sizeof(int32_t))
                keys = extractor.extract(rows + first, lanes, False)
                self.add_weights(keys, LANES, extractor.size - own, lanes, scores + first * width)
                first += lanes
        free(sums)


cdef void _fill_row(char* row, const char* pairs, int count, bint in_bytes) noexcept:
    cdef int entry
    for entry in range(0, 2 * count, 2):
        if in_bytes:
            row[byte_of_label(<uint8_t>pairs[entry])] = pairs[entry + 1]
        else:
            (<int16_t*>row)[(<uint16_t*>pairs)[entry]] = (<int16_t*>pairs)[entry + 1]


def best_in_groups(
    list tables not None,
    WindowExtractor extractor not None,
    const Py_ssize_t[::1] rows not None,
    const Py_ssize_t[::1] groups not None,
):
    """Each row's best class by the table of its group, numbered through all the tables' classes."""
    extractor.check(rows)
    if len(groups) != len(rows):
        raise ValueError("the groups do not fit the rows")
    result = np.zeros(len(rows), np.intp)
    cdef Py_ssize_t[::1] best = result, places = np.empty(2 * len(rows) + 1, np.intp)
    cdef Py_ssize_t* own = &places[len(rows)]
    cdef Py_ssize_t group, index, label, top, count, first = 0
    cdef WeightTable table
    cdef int32_t* scores
    for group in range(len(tables)):
        table, count = <WeightTable?>tables[group], 0
        for index in range(len(rows)):
            places[count], own[count] = index, rows[index]
            count += groups[index] == group
        if count:
            room = PyBytes_FromStringAndSize(NULL, count * table.width * sizeof(int32_t))
            scores = <int32_t*><char*>room
            table._score_along(extractor, own, count, scores)
            for index in range(count):
                top = 0
                for label in range(1, table.width):
                    top = label if scores[label] > scores[top] else top
                best[places[index]], scores = first + top, scores + table.width
        first += table.width
    return result


cdef inline Weights _weights_of(WeightTable own) noexcept nogil:
    return Weights(own.lines, own.entries, own.width, own.in_bytes)


def near_the_best(const float[:, :] scores not None, float margin, Py_ssize_t first_row):
    """A (2, found) array: each row's number, once for each class within the margin of its best.

    A row has at least one class, even if its scores are not numbers, and the better come first.
    """
    cdef Py_ssize_t width = scores.shape[1]
    if width > 1 and scores.strides[1] != sizeof(float):
        scores = np.ascontiguousarray(scores)
    result = np.empty((2, scores.shape[0] * width), np.intp)
    cdef Py_ssize_t[:, ::1] found = result
    cdef Py_ssize_t row, lane, label, place, start, count = 0
    cdef const float* own
    cdef float[MAXIMA] maxima
    cdef float top, floor
    for row in range(scores.shape[0] if width else 0):
        own, start = &scores[row, 0], count
        top = lane_maxima(own, width, maxima)
        floor = top - margin
        for lane in range(min(width, <Py_ssize_t>MAXIMA)):
            label = lane if maxima[lane] > floor or maxima[lane] == top else width
            while label < width:
                if own[label] > floor or (own[label] == top and count == start):
                    place, found[0, count] = count, first_row + row
                    while place > start and _precedes(own, label, found[1, place - 1]):
                        found[1, place], place = found[1, place - 1], place - 1
                    found[1, place], count = label, count + 1
                label += MAXIMA
        if count == start:
            found[0, count], found[1, count], count = first_row + row, 0, count + 1
    return result[:, :count].copy()


cdef inline bint _precedes(const float* scores, Py_ssize_t one, Py_ssize_t other) noexcept:
    return scores[one] > scores[other] or (scores[one] == scores[other] and one < other)


def _check_arrays(keys, width, weights, counts, classes):
    if not 0 < width < 1 << 16:
        raise ValueError("a weight table has no classes, or too many")
    for array, kind in (weights, "i"), (counts, "u"), (classes, "u"):
        if array.ndim != 1 or array.dtype.kind != kind or array.itemsize > 2:
            raise ValueError("a weight table's array has the wrong type")
    if not keys.all() or (keys[1:] <= keys[:len(keys) - 1]).any():
        raise ValueError("a weight table's keys are not in rising order")
    if width <= NARROW:
        fits = len(weights) == len(keys) * NARROW
    else:
        fits = len(counts) == len(keys)
        fits = fits and len(weights) == len(classes) == counts.sum(dtype=np.int64)
    if not fits or classes.max(initial=0) >= width:
        raise ValueError("a weight table's arrays do not fit together")
