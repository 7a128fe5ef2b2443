"""The loops that make, read and count dictionary-encoded columns."""

cimport cython
from cpython.dict cimport PyDict_GetItemWithError
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from cpython.object cimport PyObject
from cpython.unicode cimport PyUnicode_DATA, PyUnicode_KIND
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy

from types import GenericAlias

import numpy as np

cdef uint64_t _SCATTER = 0x9E3779B97F4A7C15ULL


cdef class Cache(dict):
    """What `column.Memo` does, compiled."""

    cdef readonly object function
    cdef readonly Py_ssize_t capacity

    def __init__(self, function, Py_ssize_t capacity):
        self.function, self.capacity = function, capacity

    @classmethod
    def __class_getitem__(cls, types):
        return GenericAlias(cls, types)

    def __missing__(self, key):
        if len(self) >= self.capacity:
            self.clear()
        value = self[key] = self.function(key)
        return value


def rows_with(list texts not None, str piece not None):
    """The places of the texts that contain this piece."""
    cdef Py_ssize_t row
    cdef Py_UCS4 first = piece[0]
    cdef list rows = []
    cdef str text
    for row in range(len(texts)):
        text = texts[row]
        if first in text and piece in text:  # the first test is far cheaper
            rows.append(row)
    return rows


def numbered(list items not None):
    """The distinct items in order of appearance, and each item's place among them."""
    result = np.empty(len(items), np.intp)
    cdef Py_ssize_t[::1] codes = result
    cdef dict numbers = {}
    cdef PyObject* known
    cdef Py_ssize_t index
    for index in range(codes.shape[0]):
        if known := PyDict_GetItemWithError(numbers, items[index]):
            codes[index] = <object>known
        else:
            codes[index] = len(numbers)
            numbers[items[index]] = codes[index]
    return list(numbers), result


def word_types(forms, tags, const int[:] segments not None):
    """The distinct triples of form, tag and whether a word opens its segment; and each row's."""
    cdef list form_values = forms.values, tag_values = tags.values, types = []
    cdef const Py_ssize_t[:] form_codes = forms.codes, tag_codes = tags.codes
    cdef Py_ssize_t row, other, kind, count = len(segments)
    _check_codes(form_values, form_codes)
    _check_codes(tag_values, tag_codes)
    if len(form_codes) != count or len(tag_codes) != count:
        raise ValueError("the columns differ in length")
    result = np.empty(count, np.intp)
    cdef Py_ssize_t[::1] codes = result
    # A form has few types, so they are listed: its latest row, each row's kind, and the one before.
    cdef Py_ssize_t[::1] links = np.zeros(2 * count + len(form_values), np.intp)
    for row in range(count):
        kind = 2 * tag_codes[row] + (row == 0 or segments[row] != segments[row - 1])
        other = links[2 * count + form_codes[row]] - 1
        while other >= 0 and links[2 * other] != kind:
            other = links[2 * other + 1] - 1
        if other >= 0:
            codes[row] = codes[other]
            continue
        links[2 * row], links[2 * row + 1] = kind, links[2 * count + form_codes[row]]
        links[2 * count + form_codes[row]], codes[row] = row + 1, len(types)
        types.append((form_values[form_codes[row]], tag_values[tag_codes[row]], kind % 2 == 1))
    return types, result


def numbered_pairs(
    list firsts not None, const Py_ssize_t[:] first_codes not None,
    list seconds not None, const Py_ssize_t[:] second_codes not None,
):
    """The distinct pairs of two columns in order of appearance, and each row's place among them."""
    cdef Py_ssize_t row, other, first, second, count = len(first_codes)
    _check_codes(firsts, first_codes)
    _check_codes(seconds, second_codes)
    if len(second_codes) != count:
        raise ValueError("the columns differ in length")
    cdef size_t slot, mask = (2 << int(count).bit_length()) - 1
    result = np.empty(count, np.intp)
    cdef Py_ssize_t[::1] codes = result, seen = np.zeros(mask + 1, np.intp)  # a row, plus one
    cdef list pairs = []
    for row in range(count):
        first, second = first_codes[row], second_codes[row]
        slot = <size_t>(first * len(seconds) + second) * _SCATTER >> 32 & mask
        while (other := seen[slot] - 1) >= 0 and (
            first_codes[other] != first or second_codes[other] != second
        ):
            slot = (slot + 1) & mask
        if other < 0:
            seen[slot], codes[row] = row + 1, len(pairs)
            pairs.append((firsts[first], seconds[second]))
        else:
            codes[row] = codes[other]
    return pairs, result


def used_values(list values not None, const Py_ssize_t[:] codes not None):
    """The values that some code stands for, and each code's place among those."""
    _check_codes(values, codes)
    result = np.empty(len(codes), np.intp)
    cdef Py_ssize_t[::1] renumbered = result, places = np.zeros(len(values), np.intp)
    cdef Py_ssize_t index
    cdef list used = []
    for index in range(len(codes)):
        places[codes[index]] = 1
    for index in range(len(values)):
        if places[index]:
            places[index] = len(used)
            used.append(values[index])
    for index in range(len(codes)):
        renumbered[index] = places[codes[index]]
    return used, result


def flags_of(predicate, list values not None, const Py_ssize_t[:] codes not None):
    """Whether the value of each code satisfies the predicate, which is asked once for a value."""
    _check_codes(values, codes)
    cdef bytes answers = bytes([bool(predicate(value)) for value in values])
    result = np.empty(len(codes), bool)
    cdef uint8_t[::1] flags = result
    cdef Py_ssize_t row
    if len(answers) != len(values):
        raise ValueError("the values have changed")
    for row in range(len(codes)):
        flags[row] = (<const char*>answers)[codes[row]]
    return result


def starts_and_segments(const Py_ssize_t[:] lengths not None):
    """The first row of each run of these lengths, and the run of each row."""
    first = np.empty(len(lengths), np.intp)
    cdef Py_ssize_t[::1] starts = first
    cdef Py_ssize_t run, row, size = 0
    for run in range(len(lengths)):
        if not 0 <= lengths[run] < 1 << 31:
            raise ValueError("a length is out of range")
        starts[run], size = size, size + lengths[run]
    second = np.empty(size, np.int32)
    cdef int[::1] segments = second
    for run in range(len(lengths)):
        for row in range(starts[run], starts[run] + lengths[run]):
            segments[row] = run
    return first, second


def lengths_up_to(const Py_ssize_t[:] lasts not None):
    """The lengths of the runs that end at these rows."""
    result = np.empty(len(lasts), np.intp)
    cdef Py_ssize_t[::1] lengths = result
    cdef Py_ssize_t run
    for run in range(len(lasts)):
        lengths[run] = lasts[run] - (lasts[run - 1] if run else -1)
    return result


def counts_in_runs(const uint8_t[:] flags not None, const Py_ssize_t[:] lengths not None):
    """The number of flagged rows in each run of these lengths."""
    result = np.empty(len(lengths), np.intp)
    cdef Py_ssize_t[::1] counts = result
    cdef Py_ssize_t run, row, count, start = 0
    for run in range(len(lengths)):
        if not 0 <= lengths[run] <= len(flags) - start:
            raise ValueError("the flags do not fit the runs")
        count = 0
        for row in range(start, start + lengths[run]):
            count += flags[row] != 0
        counts[run], start = count, start + lengths[run]
    return result


def numbered_spans(str text not None, const Py_ssize_t[:] starts, const Py_ssize_t[:] ends):
    """The distinct texts of these spans, and each span's place among them."""
    cdef Py_ssize_t index, count = min(len(starts), len(ends))
    cdef _SpanTable table = _SpanTable(text)
    result = np.empty(count, np.intp)
    cdef Py_ssize_t[::1] codes = result
    for index in range(count):
        codes[index] = table.number(starts[index], ends[index])
    return table.values, result


def numbered_cells(
    str text not None, const int[:] edges, const Py_ssize_t[:] rows, size_t first, size_t last
):
    """The same for the cells from `first` to `last` of each row, given by its first edge."""
    cdef Py_ssize_t index
    cdef size_t row, room = max(len(edges) - 1, 0)
    cdef _SpanTable table = _SpanTable(text)
    result = np.empty(len(rows), np.intp)
    cdef Py_ssize_t[::1] codes = result
    for index in range(len(rows)):
        row = rows[index]
        if not (row < room and first <= last < room - row):
            raise IndexError("a cell lies outside the edges")
        codes[index] = table.number(<Py_ssize_t>edges[row + first] + 1, edges[row + last + 1])
    return table.values, result


cdef struct _Span:
    uint64_t key  # the bytes themselves if they fit, or else their hash
    int size, number  # in bytes; counted from 1, and 0 in a free slot
    const uint8_t* data


@cython.final
cdef class _SpanTable:
    """Numbers the distinct spans of a text. It grows with them, so that few stay in the cache."""

    cdef str text
    cdef list values
    cdef _Span* slots
    cdef size_t mask

    def __cinit__(self, str text):
        self.text, self.values = text, []
        self._grow(64)

    def __dealloc__(self):
        PyMem_Free(self.slots)

    cdef inline Py_ssize_t number(self, Py_ssize_t start, Py_ssize_t end) except -1:
        cdef Py_ssize_t width = PyUnicode_KIND(self.text), length = len(self.text)
        if not 0 <= start <= end <= length or end - start >= 1 << 28:
            raise IndexError("a span lies outside the text")
        cdef const uint8_t* data = <uint8_t*>PyUnicode_DATA(self.text) + start * width
        cdef int size = (end - start) * width
        cdef uint64_t key = _key_of(data, size, (length - start) * width)
        cdef size_t place = key * _SCATTER >> 40
        cdef _Span* slot = self.slots + (place & self.mask)
        while slot.number:
            if slot.key == key and slot.size == size:
                if size <= 8 or not memcmp(data, slot.data, size):
                    return slot.number - 1
            place += 1
            slot = self.slots + (place & self.mask)
        self.values.append(self.text[start:end])
        slot[0] = _Span(key, size, len(self.values), data)
        if 2 * <size_t>len(self.values) > self.mask:
            self._grow(4 * (self.mask + 1))
        return len(self.values) - 1

    cdef _grow(self, size_t count):
        cdef _Span* slots = <_Span*>PyMem_Calloc(count, sizeof(_Span))
        cdef size_t old, place
        if not slots:
            raise MemoryError
        for old in range(self.mask + 1 if self.slots else 0):
            if self.slots[old].number:
                place = self.slots[old].key * _SCATTER >> 40
                while slots[place & count - 1].number:
                    place += 1
                slots[place & count - 1] = self.slots[old]
        PyMem_Free(self.slots)
        self.slots, self.mask = slots, count - 1


cdef inline uint64_t _key_of(const uint8_t* data, Py_ssize_t size, Py_ssize_t room) noexcept:
    """`room` counts the bytes that may be read. Eight at a time spares a loop of unknown length."""
    cdef uint64_t eight = 0, mask, state = 0
    while size > 8:
        memcpy(&eight, data, 8)
        state = (state ^ state >> 32 ^ eight) * _SCATTER
        data, size, room = data + 8, size - 8, room - 8
    if room >= 8:
        memcpy(&eight, data, 8)
    else:
        memcpy(&eight, data, size)
    memcpy(&mask, <const char*>b"\xff\xff\xff\xff\xff\xff\xff\xff\0\0\0\0\0\0\0\0" + 8 - size, 8)
    return state ^ state >> 32 ^ eight & mask


def are_trees(const Py_ssize_t[:] heads not None, const Py_ssize_t[:] lengths not None):
    """Whether each sentence has either no heads at all, or heads that lead to the root."""
    cdef Py_ssize_t run, word, above, missing, length, start = -1
    cdef Py_ssize_t[::1] visits = np.zeros(len(heads), np.intp)  # the word that came by first
    for run in range(len(lengths)):
        length, missing = lengths[run], 0
        if not 0 <= length < len(heads) - start:
            raise ValueError("the heads do not fit the sentences")
        for word in range(1, length + 1):
            missing += heads[start + word] < 0
            above = word
            while 0 < above <= length and not visits[start + above]:
                visits[start + above], above = word, heads[start + above]
            if above > length or (above > 0 and visits[start + above] == word):
                return False
        if 0 < missing < length:
            return False
        start += length
    return True


def joined_bytes(rows, keys, Py_ssize_t size):
    """The row of each key, end to end. All are of that size."""
    cdef list listed = list(keys)
    cdef bytearray result = bytearray(len(listed) * size)
    cdef char* end = result
    cdef bytes row
    for key in listed:
        if len(row := rows[key]) != size:
            raise ValueError("the rows differ in size")
        memcpy(end, <const char*>row, size)
        end += size
    return result


def copy_cells(
    const uint32_t[:, ::1] table not None,
    const Py_ssize_t[:] codes not None,
    uint32_t[:, ::1] rows not None,
    list places not None,
):
    """Fills each row from the table's row for its code. `places` pairs their columns."""
    cdef Py_ssize_t row, source, target
    if len(codes) != rows.shape[0]:
        raise ValueError("the columns differ in length")
    for row in range(len(codes)):
        if not 0 <= codes[row] < table.shape[0]:
            raise IndexError("a code has no value")
    for source, target in places:
        if not (0 <= source < table.shape[1] and 0 <= target < rows.shape[1]):
            raise IndexError("there is no such column")
        for row in range(len(codes)):
            rows[row, target] = table[codes[row], source]


def decoded(list values not None, const Py_ssize_t[:] codes not None):
    cdef Py_ssize_t index
    _check_codes(values, codes)
    return [values[codes[index]] for index in range(codes.shape[0])]


cdef _check_codes(list values, const Py_ssize_t[:] codes):
    cdef Py_ssize_t index
    for index in range(codes.shape[0]):
        if not 0 <= codes[index] < len(values):
            raise IndexError("a code has no value")
